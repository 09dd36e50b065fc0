// An operator's day at a gate with two weighbridges, from the keyboard alone. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { errors, inspect, newVisitor } from "./inspect.js";
import { eventually, freePort, launchChromium, listen, root, scratch, start } from "./rig.js";

/** @typedef {import("playwright-core").Page} Page */

const PASSWORD = "a long enough password";
const stadera = join(root, "target/debug/stadera");
const config = join(scratch, "plant.toml");
const run = (/** @type {string} */ program, /** @type {string[]} */ args, input = "") =>
  execFileSync(program, args, { input, encoding: "utf8", stdio: "pipe" }).trim();

/** All that the receipt printer has been sent. It answers each question for its status with `status`. */
const printer = { received: "", status: 0x12 };
const printerPort = await listen(
  createServer((socket) =>
    socket.on("data", (bytes) => {
      printer.received += bytes.toString("latin1");
      if (printer.received.endsWith("\x10\x04\x02")) socket.write(Buffer.of(printer.status));
    }),
  ).unref(),
);

/** A simulated weighbridge, and its tables for the plant file. */
async function weighbridge(/** @type {string} */ id, /** @type {string} */ name) {
  const tcp = `127.0.0.1:${await freePort()}`;
  const { child } = start(stadera, ["sim", "dat1400", "--protocol", "modbus-tcp", "--trade", "--tcp", tcp]);
  child.stdin?.write("scale 60000 20\nload 0\n");
  const unit = `id = "${id}"\nname = "${name}"\nbus = "${id}"\nmodel = "dat1400"\nprotocol = "modbus-tcp"`;
  const tables = `[[bus]]\nid = "${id}"\ntcp = "${tcp}"\n[[instrument]]\n${unit}\ntrade = true\nticket = true\n`;
  return { id, tables, load: (/** @type {number} */ weight) => child.stdin?.write(`load ${weight}\n`) };
}

const entry = await weighbridge("in", "Entry bridge");
const exit = await weighbridge("out", "Exit bridge");
writeFileSync(
  config,
  `[server]\nlisten = "127.0.0.1:0"\n${entry.tables}${exit.tables}
  [gate]\nheading = ["Cava Sant'Andrea S.r.l.", "Località Ponte 4, Città di Prova"]\npaper = "a5"
  [[printer]]\nid = "booth"\ntcp = "127.0.0.1:${printerPort}"\ninstruments = ["out"]`,
);
for (const role of ["operator", "supervisor"]) {
  run(stadera, ["user", "add", role, "--role", role, "--config", config], `${PASSWORD}\n`);
}
const baseURL = await start(stadera, ["serve", "--config", config]).printed(/listening on (\S+)/);
const browser = await launchChromium();

/** @param {import("playwright-core").BrowserContextOptions} options */
async function signIn(/** @type {string} */ name, options = {}) {
  const page = await newVisitor(browser, { baseURL, ...options });
  // Chromium refuses to make a PDF of a page that has begun to print itself, so no page may.
  await page.addInitScript(() => void (window.print = () => undefined));
  await page.goto("/sign-in");
  await page.locator("[name=name]").fill(name);
  await page.locator("[name=password]").fill(PASSWORD);
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  return page;
}

const supervisor = await signIn("supervisor");
const operator = await signIn("operator");
const says = (/** @type {string} */ text, page = operator) => page.locator("main").getByText(text).first().waitFor();
const isAt = (/** @type {string} */ id, page = operator) => page.locator(`#${id}:focus`).waitFor();
/** @returns {Promise<any[]>} */
const items = async (/** @type {string} */ list) => (await (await supervisor.request.get(`/api/v1/${list}`)).json()).items;

/** Keeps a picture of the page, if `SCREENSHOTS` names a folder. */
async function look(/** @type {Page} */ page, /** @type {string} */ name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

async function driveOn(/** @type {typeof entry} */ bridge, /** @type {number} */ weight) {
  bridge.load(weight);
  const scale = operator.locator(`[data-face="${bridge.id}"]`);
  await scale.getByText(`${weight}`, { exact: true }).waitFor();
  await scale.getByText("Ready to weigh").waitFor();
}

async function driveOff(/** @type {typeof entry} */ bridge) {
  const left = async () => (await items("audit?action=load.left")).length;
  const before = await left();
  bridge.load(0);
  await eventually("the load to leave", async () => (await left()) > before);
  await operator.locator(`#state-${bridge.id}`).getByText("under the minimum").waitFor();
}

/** Prints the page, and checks with outside programs that this gives one sheet whose QR code leads to the ticket. */
async function checkPrint(/** @type {Page} */ page, /** @type {number} */ number, /** @type {number} */ widthMm) {
  const name = join(process.env.SCREENSHOTS ?? scratch, `ticket-${number}-${widthMm}`);
  await page.pdf({ path: `${name}.pdf`, preferCSSPageSize: true });
  const facts = run("pdfinfo", [`${name}.pdf`]);
  assert.match(facts, /Pages: +1\n/);
  assert.equal(Math.round((Number(/Page size: +([\d.]+)/.exec(facts)?.[1]) / 72) * 25.4), widthMm);
  run("pdftoppm", ["-png", "-r", "150", "-singlefile", `${name}.pdf`, name]);
  const { hash } = (await items("tickets"))[number - 1];
  assert.equal(run("zbarimg", ["--quiet", "--raw", `${name}.png`]), `${baseURL}/tickets/${number}?hash=${hash.slice(0, 16)}`);
  return run("pdftotext", [`${name}.pdf`, "-"]);
}

/** @type {Record<string, () => Promise<void>>} */
const day = {
  async "the supervisor imports the lists"() {
    for (const [list, file] of [
      ["customers", "Kd.-Nr.;Firma;Ort\r\n12;Müller & Söhne;Ulm\r\n14;Caffè Rossi;Roma\r\n"],
      ["products", "Ghiaia 0/16\r\nSabbia 0/4\r\n"],
      ["vehicles", "Targa;Cliente;Prodotto\r\nEF 456 GH;Caffè Rossi;Sabbia 0/4\r\nAB 129 ZZ;;\r\n"],
    ]) {
      await supervisor.goto(`/lists/${list}`);
      const upload = { name: "list.csv", mimeType: "text/csv", buffer: Buffer.from(file, "latin1") };
      await supervisor.getByLabel("CSV file").setInputFiles(upload);
      await supervisor.getByRole("button", { name: "Import" }).click();
      await says("Added: 2.", supervisor);
    }
    await supervisor.getByRole("link", { name: "AB 129 ZZ" }).click();
    await supervisor.getByRole("textbox", { name: "Note" }).fill("Ask for the permit");
    await supervisor.keyboard.press("Enter");
    await says("AB 129 ZZ is saved", supervisor);
    await inspect(supervisor);
    await look(supervisor, "lists");
  },

  async "a new vehicle is typed without a pause, and a double Enter makes one ticket"() {
    assert.equal(operator.url(), `${baseURL}/gate`);
    await operator.reload();
    await driveOn(entry, 12_400);
    await operator.keyboard.type("AB 123 CD\nmull\nghi\n\n\n");
    await says("Ticket 1 is open");
    await operator.locator("#on-site").getByText("AB 123 CD").waitFor();
    const tickets = (await items("tickets")).map(({ customer, product, passes }) => [customer, product, passes[0].instrument]);
    assert.deepEqual(tickets, [["Müller & Söhne", "Ghiaia 0/16", "in"]]);
  },

  async "a refusal keeps what was typed, and Enter tries again"() {
    await driveOff(entry);
    await operator.keyboard.type("ab12");
    assert.deepEqual(await operator.getByRole("option", { name: "AB" }).allTextContents(), ["AB 123 CDon site", "AB 129 ZZ"]);
    await inspect(operator);
    await look(operator, "completion");
    await operator.keyboard.press("Enter");
    await says("On site with ticket 1");
    await operator.keyboard.press("F2");
    await operator.keyboard.press("F2");
    await operator.keyboard.press("F4");
    await operator.keyboard.type("2%\nmoisture\n\n");
    await operator.locator("#notice").getByText("under the minimum").waitFor();
    assert.equal(await operator.locator("#reason").inputValue(), "moisture");
    await look(operator, "refusal");
    await driveOn(exit, 32_600);
    await operator.keyboard.press("Enter");
    await says("Ticket 1 was sent to the printer booth");
    assert.match(printer.received, /Müller & Söhne[^]*19796 kg C[^]*moisture/);
    if (process.env.SCREENSHOTS) writeFileSync(join(process.env.SCREENSHOTS, "receipt.bin"), printer.received, "latin1");
    await inspect(operator);
    await look(operator, "closed");
  },

  async "with the printer out of paper, the browser prints on each size"() {
    printer.status = 0x32;
    await operator.keyboard.press("F8");
    await says("it is out of paper");
    const page = await signIn("operator", { javaScriptEnabled: false, locale: "de" });
    await page.goto("/gate?done=1");
    await page.locator("[name=in_browser]").click();
    for (const [paper, width] of Object.entries({ a4: 210, a5: 148, "80mm": 80 })) {
      await page.locator(`[value="${paper}"]`).check();
      assert.match(await checkPrint(page, 1, width), /Müller & Söhne[^]*19796 kg/);
    }
    await driveOff(exit);
  },

  async "a tare is stored, and the next load takes three letters and Enter twice"() {
    await driveOn(entry, 9_000);
    await operator.keyboard.type("456\n");
    await isAt("first-pass");
    for (const key of ["ArrowRight", "ArrowRight", "Enter"]) await operator.keyboard.press(key);
    await says("The tare of EF 456 GH is stored");
    await driveOff(entry);
    await driveOn(entry, 21_500);
    await operator.keyboard.type("456\n\n");
    await says("Ticket 2 is closed");
    // This scale has no receipt printer, so the browser prints the ticket unasked.
    await operator.locator("body > .slip").waitFor({ state: "attached" });
    const text = await checkPrint(operator, 2, 148);
    assert.match(text, /Caffè Rossi[^]*12500 kg[^]*PT = stored tare/);
    assert.doesNotMatch(text, /REPRINT|On site/);
    await operator.locator("body > .slip").waitFor({ state: "detached" });
    await driveOff(entry);
  },

  async "the same keys work with no JavaScript"() {
    const page = await signIn("operator", { javaScriptEnabled: false, viewport: { width: 1366, height: 700 } });
    await driveOn(entry, 20_000);
    await page.goto("/gate?scale=in");
    await isAt("vehicle", page);
    await page.keyboard.type("ef456gh\n");
    await isAt("with-tare", page);
    await look(page, "plain");
    await page.keyboard.press("Enter");
    await says("Ticket 3 is closed", page);
    await supervisor.goto("/gate?done=3");
    await supervisor.locator("#done form").evaluate((form) => HTMLFormElement.prototype.submit.call(form));
    await says("This print is on record", supervisor);
    await inspect(supervisor);
    await look(supervisor, "slip");
  },
};

for (const [name, walk] of Object.entries(day)) {
  await walk().catch(async (error) => {
    await look(operator, "failure");
    throw error;
  });
  console.log(`ok: ${name}`);
}
assert.deepEqual(errors.filter((error) => !error.includes("409 (Conflict)")), []);
await browser.close();
process.exit(0);
