// Does the steps of the walk-throughs in docs/guides in Chromium, so that a renamed button fails. `.ci/browser` runs it.
// `node browser/guides.js --pictures [NAME]` also writes their pictures, or those of one.
// server/tests/guides checks what their commands print.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { errors } from "./inspect.js";
import { PASSWORD, Reader, SCALE, SERVER } from "./reader.js";
import { launchChromium } from "./rig.js";

const MONTH_MS = 30 * 86_400_000;

/** @type {Record<string, (reader: Reader) => Promise<void>>} */
const guides = {
  async "first-scale"(reader) {
    const { page } = reader;
    await reader.through(2);
    await page.goto(await reader.terminals.serve.printed(/(http\S+welcome\S+)\n/));
    await reader.type("Name", "anna");
    for (const field of await page.getByLabel("Password").all()) await field.fill(PASSWORD);
    await reader.follow("Create the admin");

    await reader.type("Or a network address", reader.swapped(SCALE));
    await reader.follow("Scan");
    await reader.sees("756.8");
    await reader.type("Name", "Dock scale");
    await reader.picture("scan");
    await reader.follow("Add the ticked instruments");

    await reader.follow("Overview");
    await reader.through(4);
    await page.getByText("Stable", { exact: true }).waitFor();
    await reader.picture("overview", { withMenu: true, height: 400 });

    await reader.follow("Dock scale");
    await reader.confirm("Weigh");
    await reader.sees("Weighed 900.0 kg");
    await reader.follow("Weighings");
    await reader.sees("900.0");
    await reader.picture("weighing");
  },

  async weighbridge(reader) {
    const { page } = reader;
    await reader.through(2);
    await page.goto(`http://${reader.swapped(SERVER)}`);
    await page.getByLabel("Name").fill("sara");
    await page.getByLabel("Password").fill(PASSWORD);
    await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);

    await reader.through(3);
    await reader.follow("Checks");
    await reader.follow("Weighbridge");
    await reader.type("Their weight together", "2000");
    await reader.type("Serial numbers", "Set 17");
    await reader.confirm("Record the check");
    await reader.sees("The scale passed");

    await reader.follow("Gate");
    await reader.through(4);
    await reader.sees("Ready to weigh");
    await page.keyboard.type("AB 123 CD\nExample Builders\nSand\n");
    await page.locator("#first-pass:focus").waitFor();
    await reader.picture("gate", { until: "#desk" });
    await reader.control("Weigh first pass").click();
    await reader.sees("Ticket 1 is open");
    await page.locator("#on-site").getByText("AB 123 CD").waitFor();

    await reader.through(5);
    await page.keyboard.type("123\n");
    await reader.control("Weigh second pass").click();
    await reader.sees("Ticket 1 is closed");

    await page.locator("#done").getByRole("button", { name: reader.named("Print") }).click();
    await page.locator("body > .slip").waitFor({ state: "attached" });
    await page.emulateMedia({ media: "print" });
    // On paper, the width and the margin come from the sheet.
    const sheet = "width: 720px !important; padding: 24px !important";
    await page.locator("body > .slip").evaluate((slip, style) => void (slip.style.cssText = style), sheet);
    await reader.picture("ticket", { of: "body > .slip" });
    await page.emulateMedia({ media: null });

    await reader.through(7);
    await reader.follow("Tickets");
    await reader.follow("1");
    await page.getByText(reader.named("Correct this ticket"), { exact: true }).click();
    await reader.type("Product", "Gravel");
    await reader.type("Reason for the correction", "Wrong product");
    await reader.confirm("Correct");
    await reader.sees("Ticket 1 is void, and ticket 2 takes its place");

    await reader.follow("Tickets");
    await reader.follow("Totals", "main");
    await page.locator("tr", { hasText: "Gravel" }).getByText("20200").waitFor();
    await reader.picture("totals");
    await reader.follow("No ticket");
    await page.getByText("The test load").waitFor();
    assert.equal(await page.locator("tbody tr").count(), 1);
  },

  async audit(reader) {
    const { page } = reader;
    await reader.through(1);
    await page.goto(await reader.terminals.demo.printed(/The demo is at (\S+)\n/));
    await reader.follow("Verify records");
    await reader.follow("Verify now");
    await reader.sees("Nothing changed or lost");
    for (const words of ["Key fingerprint", "Open gaps", "Parameter changes"]) await reader.sees(words);
    await reader.picture("verify", { of: "section:has(#verification)" });
    const fingerprint = await page.locator("#fingerprint").innerText();
    await reader.download("Download the signed checkpoint");

    await reader.follow("Show the report");
    await reader.type("From", new Date(Date.now() - MONTH_MS).toISOString().slice(0, 10));
    await reader.follow("Show the report");
    await page.locator("tr.bad", { hasText: "Drum filler" }).first().waitFor();
    await reader.picture("report", { until: "section:has(#hash)" });
    const hash = await page.locator("#hash").innerText();
    const bundle = await reader.download("Download bundle", "month.bundle");
    const verifier = await reader.download("Download the verifier");
    reader.terminals.demo.child.kill();

    await page.goto(pathToFileURL(join(reader.folder, verifier)).href);
    await page.setInputFiles("#bundle", join(reader.folder, bundle));
    await page.getByLabel("fingerprint that you noted").fill(fingerprint);
    await reader.sees("Intact, and signed by the key that you hold");
    await reader.sees("Last hash");
    await page.getByText(hash).waitFor();
    await reader.picture("verifier", { until: "#facts" });
    await reader.type("Alibi ID", "1");
    await page.keyboard.press("Enter");
    await page.locator("#rows tr").first().waitFor();
  },
};

const browser = await launchChromium();
const writesPictures = process.argv.includes("--pictures");
const named = process.argv.filter((argument) => argument in guides);
const walks = (named.length > 0 ? named : Object.keys(guides)).map(async (name) => {
  const reader = await Reader.of(name, browser, writesPictures);
  await guides[name](reader);
  reader.assertPicturesAreAllMade();
  assert.deepEqual(errors, [], "errors in the console");
  await reader.page.context().close();
  console.log(`ok: docs/guides/${name}.md (${(performance.now() / 1000).toFixed(0)} s)`);
});
await Promise.all(walks);
await browser.close();
