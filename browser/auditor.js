// Walks a scale check and the auditor's visit through the demo, in a real Chromium. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { errors, inspect, newVisitor } from "./inspect.js";
import { launchChromium, root, scratch, start } from "./rig.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").Locator} Locator */

const PASSWORD = "a long enough password";
const DAY_MS = 86_400_000;
const demo = start(join(root, "target/debug/stadera"), ["demo", "--listen", "127.0.0.1:0"]);
const baseURL = await demo.printed(/The demo is at (\S+)/);
const browser = await launchChromium();

const link = (/** @type {Page} */ page, /** @type {string} */ name) =>
  page.getByRole("link", { name, exact: true }).first();
const button = (/** @type {Page} */ page, /** @type {string} */ name) =>
  page.getByRole("button", { name, exact: true }).first();
const follow = (/** @type {Locator} */ trigger) => Promise.all([trigger.page().waitForEvent("load"), trigger.click()]);

async function download(/** @type {Locator} */ trigger) {
  const [file] = await Promise.all([trigger.page().waitForEvent("download"), trigger.click()]);
  const path = join(scratch, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

/** @param {import("playwright-core").BrowserContextOptions} options */
async function signIn(/** @type {string} */ name, options = {}) {
  const page = await newVisitor(browser, { baseURL, ...options });
  await page.goto("/sign-in");
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Password").fill(PASSWORD);
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  return page;
}

async function recordCheck(/** @type {Page} */ page, /** @type {string} */ nominal) {
  await page.goto("/instruments/lab/checks");
  await page.getByLabel("Their weight together").fill(nominal);
  await page.getByLabel("Serial numbers").fill("M1 set 17, certificate 2041");
  await button(page, "Record the check").click();
  await follow(page.locator(".dialog:popover-open .primary"));
}

const journeys = {
  async "the admin adds a supervisor and an auditor"() {
    const page = await newVisitor(browser, { baseURL });
    await page.goto("/users");
    for (const role of ["supervisor", "auditor"]) {
      const form = page.locator('form:has([value="add-user"])');
      await form.getByLabel("Name").fill(role);
      await form.getByLabel("Password").fill(PASSWORD);
      await form.getByLabel("Role").selectOption(role);
      await follow(form.getByRole("button"));
    }
    await page.goto("/instruments/lab/checks");
    await page.getByText("The scale is drifting").waitFor();
    await inspect(page);
    await page.context().close();
  },

  async "with no JavaScript, the supervisor's check fails, lists what was weighed, and passes when repeated"() {
    const page = await signIn("supervisor", { javaScriptEnabled: false });
    await recordCheck(page, "100");
    await page.locator("#notice").getByText("The scale failed").waitFor();
    await page.getByText("+20.0 kg").waitFor();
    await page.goto("/alarms");
    await page.getByText("100 kg read as 120.0 kg").first().waitFor();
    await recordCheck(page, "120");
    await page.locator("#notice").getByText("The scale passed").waitFor();
    await page.context().close();
  },

  async "the auditor asks for a scale's status, and follows a failed check to its weighings"() {
    const page = await signIn("auditor");
    await page.goto("/checks");
    await inspect(page);
    await follow(link(page, "Drum filler"));
    assert.equal(await button(page, "Record the check").count(), 0);
    assert.equal(await page.locator(".control-chart path.bad").count(), 1);
    await follow(page.locator("tr.bad a"));
    const listed = await page.locator("#weighings tbody tr").count();
    const csv = readFileSync(await download(link(page, "Plain CSV")), "utf8");
    assert.ok(listed > 0);
    assert.equal(csv.match(/,Drum filler,/g)?.length, listed);
    await inspect(page);
    await page.context().close();
  },

  async "the auditor prints the week's report, and proves it at home with no network"() {
    const page = await signIn("auditor");
    await page.goto("/weighings?instrument=dispatch&order=oldest&limit=1");
    const [, , alibiId, net] = await page.locator("tbody td").allInnerTexts();
    await page.goto("/integrity");
    const fingerprint = await page.locator("#fingerprint").innerText();
    await follow(link(page, "Show the report"));
    await page.getByLabel("From", { exact: true }).fill(new Date(Date.now() - 9 * DAY_MS).toISOString().slice(0, 10));
    await follow(button(page, "Show the report"));
    await page.getByText("all are intact").waitFor();
    await inspect(page);
    const hash = await page.locator("#hash").innerText();
    const bundle = await download(link(page, "Download bundle"));
    const verifier = await download(link(page, "Download the verifier"));
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 718, height: 1000 });
    const isCutOff = (/** @type {Element[]} */ tables) =>
      tables.some((table) => table.getBoundingClientRect().right > 718);
    assert.equal(await page.locator("table").evaluateAll(isCutOff), false, "a table is wider than A4");

    const home = await newVisitor(browser, { offline: true });
    await home.goto(pathToFileURL(verifier).href);
    await home.setInputFiles("#bundle", bundle);
    await home.getByLabel("fingerprint that you noted").fill(fingerprint);
    await home.getByText("Intact, and signed by the key that you hold").waitFor();
    await home.getByText(hash).waitFor();
    await home.getByLabel("Alibi ID").fill(alibiId);
    await home.keyboard.press("Enter");
    await home.locator("tr", { hasText: "dispatch" }).getByText(net).first().waitFor();

    const german = await newVisitor(browser, {
      baseURL,
      locale: "de-DE",
      storageState: await page.context().storageState(),
    });
    await german.goto("/integrity");
    await home.goto(pathToFileURL(await download(german.locator('a[href$="exports/verifier"]'))).href);
    await home.setInputFiles("#bundle", verifier);
    await home.locator('html[lang="de"] #verdict-reason', { hasNotText: "not a bundle", hasText: /\w/ }).waitFor();
  },
};

for (const [name, walk] of Object.entries(journeys)) {
  const began = performance.now();
  await walk();
  assert.deepEqual(errors, [], "errors in the console");
  console.log(`ok: ${name} (${((performance.now() - began) / 1000).toFixed(0)} s)`);
}
await browser.close();
