// Walks each user's journey through the demo, behind nginx, in a real Chromium. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { errors, inspect, newVisitor } from "./inspect.js";
import { eventually, freePort, launchChromium, root, scratch, start } from "./rig.js";

/** @typedef {import("playwright-core").Page} Page */

const PASSWORD = "a long enough password";
const stadera = join(root, "target/debug/stadera");
const demo = start(stadera, ["demo", "--listen", "127.0.0.1:0"]);
const baseURL = await behindNginx(await demo.printed(/The demo is at (\S+)/));
const browser = await launchChromium();

/** nginx with its defaults, buffering included, and with the server under a path of its own. */
async function behindNginx(/** @type {string} */ upstream) {
  const [port, config] = [await freePort(), join(scratch, "nginx.conf")];
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  const server = `server { listen 127.0.0.1:${port}; location /scales/ { proxy_pass ${upstream}/; } }`;
  const process = "daemon off; master_process off; pid nginx.pid; events {}";
  writeFileSync(config, `${process} http { access_log off; ${folders.join(" ")} ${server} }`);
  start("nginx", ["-p", scratch, "-c", config, "-e", "stderr"]);
  const url = `http://127.0.0.1:${port}/scales/`;
  await eventually("nginx", () =>
    fetch(`${url}healthz`).then(
      (reply) => reply.ok,
      () => false,
    ),
  );
  return url;
}

const link = (/** @type {Page} */ page, /** @type {string} */ name) =>
  page.getByRole("link", { name, exact: true }).first();
const button = (/** @type {Page} */ page, /** @type {string} */ name) =>
  page.getByRole("button", { name, exact: true }).first();
const notice = (/** @type {Page} */ page, /** @type {string | RegExp} */ text) =>
  page.locator("#notice").getByText(text).waitFor();
const value = (/** @type {Page} */ page, /** @type {string} */ id) =>
  page.locator(`[data-face="${id}"] [data-text="value"]`);

/** Follows a link, and inspects the page that it leads to. */
async function open(/** @type {Page} */ page, /** @type {string} */ name) {
  await Promise.all([page.waitForEvent("load"), link(page, name).click()]);
  await inspect(page);
}

/** Presses a button, and answers yes to its question. */
async function confirm(/** @type {Page} */ page, /** @type {string} */ name) {
  await button(page, name).click();
  await Promise.all([page.waitForEvent("load"), page.locator(".dialog:popover-open .primary").click()]);
}

async function download(/** @type {Page} */ page, /** @type {import("playwright-core").Locator} */ trigger) {
  const [file] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  return file.path();
}

async function moves(/** @type {Page} */ page, /** @type {string} */ id) {
  const first = await value(page, id).textContent();
  await eventually(`${id} to move`, async () => ![first, ""].includes(await value(page, id).textContent()));
}

/** @param {import("playwright-core").BrowserContextOptions} options */
async function signIn(/** @type {string} */ name, options = {}) {
  const page = await newVisitor(browser, { baseURL, ...options });
  await page.goto("./sign-in");
  if (options.javaScriptEnabled !== false && name === "supervisor") await inspect(page);
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Password").fill(PASSWORD);
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  return page;
}

const admin = await newVisitor(browser, { baseURL });

/** @type {Record<string, () => Promise<void>>} */
const journeys = {
  async "the admin adds users, and a token for a kiosk"() {
    await admin.goto("./users");
    for (const role of ["supervisor", "auditor"]) {
      const adding = admin.locator('form:has([value="add-user"])');
      await adding.getByLabel("Name").fill(role);
      await adding.getByLabel("Role").selectOption(role);
      await adding.getByLabel("Password").fill(PASSWORD);
      await Promise.all([admin.waitForEvent("load"), button(admin, "Add user").click()]);
    }
    await admin.locator('form:has([value="create-token"])').getByLabel("Name").fill("kiosk");
    await Promise.all([admin.waitForEvent("load"), button(admin, "Create token").click()]);
    const headers = { Authorization: `Bearer ${await admin.locator("#new-token").inputValue()}` };
    await inspect(admin);
    const kiosk = await newVisitor(browser, { baseURL, extraHTTPHeaders: headers });
    await kiosk.goto("./?view=wall");
    await moves(kiosk, "dispatch");
    await kiosk.context().close();
  },

  async "the admin takes a backup, and sees it verified"() {
    await open(admin, "Backups");
    const verified = admin.getByText("Verified", { exact: true });
    await verified.first().waitFor();
    await Promise.all([admin.waitForEvent("load"), button(admin, "Back up now").click()]);
    await verified.nth(1).waitFor();
  },

  async "the integrator reads a bus, changes a parameter and saves the settings"() {
    await open(admin, "Buses");
    await open(admin, "silo-line");
    await admin.goto("./instruments/lab");
    await open(admin, "Setup and calibration");
    await admin.locator('[name="zero_band"]').fill("150");
    await admin.keyboard.press("Enter");
    await Promise.all([admin.waitForEvent("load"), admin.locator(".dialog:popover-open .primary").click()]);
    assert.equal(await admin.locator('[name="zero_band"]').inputValue(), "150");
    await open(admin, "Calibration");
    await open(admin, "Backup");
    assert.match(
      readFileSync(await download(admin, link(admin, "Download the settings")), "utf8"),
      /"zero_band": "150"/,
    );
    await open(admin, "Simulator");
  },

  async "the supervisor finds trouble, acknowledges it and reads the trend"() {
    const page = await signIn("supervisor");
    await moves(page, "dispatch");
    const breakCell = admin.locator("#unit-lab").getByRole("button", { name: "Break cell" });
    await admin.goto("./bench");
    await breakCell.click();
    await page.locator('.tile[data-face="lab"]:first-child').getByText("Fault", { exact: true }).waitFor();
    assert.equal(await value(page, "lab").textContent(), "");
    await inspect(page);
    await open(page, "Compact");
    await open(page, "Wall");
    await page.goto("./alarms");
    const row = page.getByRole("listitem").filter({ hasText: "Instrument fault" });
    await row.getByRole("button", { name: "Acknowledge" }).click();
    await page.keyboard.type("cable is being mended");
    await inspect(page);
    await page.keyboard.press("Enter");
    await row.getByText("by supervisor: cable is being mended").waitFor();
    await breakCell.click();
    await row.waitFor({ state: "detached" });
    await admin.goto("about:blank");

    await open(page, "Cranes");
    await page.goto("./adders/crane-1");
    await inspect(page);
    await open(page, "Inspection report");
    await page.goto("./instruments/dispatch");
    await inspect(page);
    await open(page, "1 min");
    await page.locator(".plot > svg").press("ArrowLeft");
    await page
      .locator(".readout")
      .getByText(/^\d{4}-\d\d-\d\d [\d:]{8} · .*kg$/)
      .waitFor();
    assert.match(readFileSync(await download(page, link(page, "CSV")), "utf8"), /max \(kg\)"\r\n\d{4}-/);
    await open(page, "Totals");
    await page.context().close();
  },

  async "the supervisor tares and weighs with no JavaScript, and is told of a refusal"() {
    const page = await signIn("supervisor", { javaScriptEnabled: false });
    await link(page, "Lab scale").click();
    await eventually("the load to settle", async () => (await page.reload()) && page.getByText("Stable").isVisible());
    await confirm(page, "Zero");
    await notice(page, /Zero was refused: \w+/);
    await page.getByLabel("Reference").fill("lot 42");
    await confirm(page, "Weigh");
    await notice(page, "Weighed 120.0 kg: a process weighing, not for trade.");
    await confirm(page, "Tare");
    assert.equal(await value(page, "lab").textContent(), "0.0");
    await page.context().close();
  },

  async "the auditor finds a weighing, checks it and takes proof home"() {
    const page = await signIn("auditor");
    await link(page, "Weighings").click();
    await page.getByLabel("Alibi ID").fill("0");
    await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
    assert.match(page.url(), /alibi_id=0/);
    await inspect(page);
    await page.locator("tbody a").first().click();
    await Promise.all([page.waitForEvent("load"), button(page, "Compare with the instrument").click()]);
    await page.locator("#notice .good").waitFor();
    await inspect(page);
    await open(page, "Audit log");
    await page.getByText("cable is being mended").waitFor();
    await open(page, "Verify records");
    await button(page, "Verify now").click();
    await page.locator("#verification").getByText("Nothing changed or lost", { exact: true }).waitFor();
    execFileSync(stadera, ["verify", "--bundle", await download(page, button(page, "Download bundle"))], {
      stdio: "pipe",
    });
    await page.context().close();
  },

  async "eight tabs stay live, and all say so when the server freezes"() {
    const tabs = [admin];
    while (tabs.length < 8) tabs.push(await admin.context().newPage());
    for (const tab of tabs) await tab.goto("./?q=dispatch");
    await Promise.all(tabs.map((tab) => moves(tab, "dispatch")));
    demo.child.kill("SIGSTOP");
    for (const tab of tabs) {
      await tab.getByRole("alert").getByText("No connection to the server").waitFor();
      assert.equal(await value(tab, "dispatch").isVisible(), false);
    }
    demo.child.kill("SIGCONT");
    await Promise.all(tabs.map((tab) => value(tab, "dispatch").waitFor()));
  },
};

for (const [name, walk] of Object.entries(journeys)) {
  const began = performance.now();
  await walk();
  assert.deepEqual(errors, [], "errors in the console");
  console.log(`ok: ${name} (${((performance.now() - began) / 1000).toFixed(0)} s)`);
}
await browser.close();
