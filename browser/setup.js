// The main journey: from an empty folder to a live scale, and on to a weighing, an alarm and the proof of the records.
// It is walked in Chromium and in Firefox, and its first part with no JavaScript too. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { launchFirefox } from "./firefox.js";
import { errors, inspect, newVisitor } from "./inspect.js";
import { eventually, launchChromium, root, scratch, start } from "./rig.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").Locator} Locator */
/** @typedef {(name: string) => Promise<void>} Look */

const PASSWORD = "a long enough password";
const stadera = join(root, "target/debug/stadera");

/** Clicks a button or a link, and waits for the page that it leads to. */
async function follow(/** @type {Locator} */ target) {
  await Promise.all([target.page().waitForEvent("load"), target.first().click()]);
}

const button = (/** @type {Page} */ page, /** @type {string} */ name) => page.getByRole("button", { name, exact: true });
const link = (/** @type {Page} */ page, /** @type {string} */ name) => page.getByRole("link", { name, exact: true });
const shows = (/** @type {Page} */ page, /** @type {string} */ weight) =>
  page.locator(".value").getByText(weight).first().waitFor();

/**
 * Starts a server in an empty folder, and has it find a scale.
 * @param {Page} page
 * @param {Look} look
 * @param {boolean} isTimed Whether it is told nothing but the port. Otherwise the search is narrowed, to save time.
 */
async function setUp(page, look, isTimed) {
  const folder = mkdtempSync(join(scratch, "plant-"));
  const port = join(folder, "scale");
  const scale = start(stadera, ["sim", "dat1400", "--protocol", "modbus-rtu", "--address", 3, "--pty", port]);
  const load = (/** @type {number} */ weight) => scale.child.stdin.write(`load ${weight}\n`);
  load(756.8);
  await scale.printed(/listening on (\S+)/);

  const began = performance.now();
  const file = join(folder, "plant.toml");
  const server = start(stadera, ["serve", "--config", file, "--listen", "127.0.0.1:0"]);
  await page.goto(await server.printed(/(http\S+welcome\S+)\n/));
  await look("welcome");
  await page.getByLabel("Name").fill("anna");
  for (const field of await page.getByLabel("Password").all()) await field.fill(PASSWORD);
  await follow(button(page, "Create the admin"));
  await look("empty");
  await page.locator('[name="serial"]').selectOption(port);
  if (!isTimed) {
    await page.getByText("More settings").click();
    await page.locator('[name="baud"]').selectOption("9600");
    await page.locator('[name="addresses"]').fill("3");
  }
  await follow(button(page, "Scan"));
  if (isTimed) await page.getByRole("progressbar").waitFor();
  await page.getByText("DAT 1400 on modbus-rtu, at address 3").waitFor();
  await page.locator('[name="0.name"]').fill("Dock scale");
  await look("found");
  await follow(button(page, "Add the ticked instruments"));
  await eventually("the weight", async () => (await page.reload()) && page.getByText("756.8").first().isVisible());
  const seconds = (performance.now() - began) / 1000;
  assert.match(readFileSync(file, "utf8"), /id = "dock-scale"/);
  const stop = () => [server, scale].forEach(({ child }) => child.kill());
  return { load, seconds, stop };
}

/**
 * @param {Page} page
 * @param {Look} look
 * @param {(weight: number) => unknown} load
 */
async function work(page, look, load) {
  const home = new URL("/", page.url()).href;
  load(900);
  await shows(page, "900.0");
  await look("overview");
  await follow(link(page, "Dock scale"));
  await page.getByText("Stable", { exact: true }).waitFor();
  await look("instrument");
  await button(page, "Weigh").first().click();
  await follow(page.locator(".dialog:popover-open .primary"));
  await page.locator("#notice").getByText("Weighed 900.0 kg").waitFor();

  await page.goto(`${home}plant`);
  await follow(link(page, "Dock scale"));
  await page.getByText("Alarm levels").click();
  await page.locator('[name="high"]').fill("1.000");
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  await page.locator("#notice").getByText("type 1000").waitFor();
  // A browser may log the status of a refused form.
  for (const logged of errors.splice(0)) assert.match(logged, /status of 400/);
  await look("form");
  await page.locator('[name="high"]').fill("850,5");
  await follow(button(page, "Save"));

  for (const kind of ["bus", "instrument", "adder"]) {
    await page.goto(`${home}plant/${kind}`);
    await look(kind);
  }

  await page.goto(`${home}alarms`);
  await button(page, "Acknowledge").first().click();
  await page.keyboard.type("known");
  await page.keyboard.press("Enter");
  await page.getByText("by anna: known").first().waitFor();
  await page.goto(`${home}weighings`);
  await page.locator("tbody").getByText("900.0").first().waitFor();
  await page.goto(`${home}integrity`);
  await button(page, "Verify now").click();
  await page.locator("#verification .good").first().waitFor();

  await page.goto(`${home}api`);
  const operation = page.locator("#post_instruments_id_commands");
  await operation.locator("summary").click();
  await operation.getByRole("button", { name: "Copy" }).click();
  await operation.getByRole("button", { name: "Copied" }).waitFor();
  await look("api");
}

/** @type {Record<string, [() => Promise<import("playwright-core").Browser>, boolean]>} */
const runs = {
  "Chromium with no JavaScript": [launchChromium, false],
  Chromium: [launchChromium, true],
  Firefox: [launchFirefox, true],
};

for (const [name, [launch, hasScripts]] of Object.entries(runs)) {
  if (process.argv[2] && process.argv[2] !== name) continue;
  const browser = await launch();
  const page = await newVisitor(browser, hasScripts ? {} : { javaScriptEnabled: false });
  /** Checks the page. `SCREENSHOTS` names a folder in which to keep a picture of it. @type {Look} */
  const look = async (step) => {
    if (name === "Chromium") await inspect(page);
    const path = process.env.SCREENSHOTS && join(process.env.SCREENSHOTS, `${name}-${step}.png`);
    // In Firefox, Playwright adds a style for each picture, which the pages' policy reports as an error.
    if (path && name === "Chromium") await page.screenshot({ path, fullPage: true, caret: "initial" });
  };
  const { load, seconds, stop } = await setUp(page, look, !hasScripts);
  if (hasScripts) await work(page, look, load);
  assert.deepEqual(errors, [], "errors in the console");
  await browser.close();
  stop();
  const what = hasScripts ? "the main journey" : `from an empty folder to a live scale in ${seconds.toFixed(0)} s`;
  console.log(`ok: ${what}, in ${name}`);
}
