// Walks through the demo's alarm history, shift report and notifications. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { errors, inspect, newVisitor } from "./inspect.js";
import { launchChromium, root, start } from "./rig.js";

const demo = start(join(root, "target/debug/stadera"), ["demo", "--listen", "127.0.0.1:0"]);
const baseURL = await demo.printed(/The demo is at (\S+)/);
const browser = await launchChromium();
const page = await newVisitor(browser, { baseURL });
await page.goto(await demo.printed(/Sign in: (\S+)/));

/** @param {import("playwright-core").Locator} control */
const follow = (control) => Promise.all([page.waitForEvent("load"), control.first().click()]);

await page.goto("/alarms");
await follow(page.getByRole("link", { name: "Alarm history" }));
await page.getByRole("heading", { name: "Most frequent" }).waitFor();
await follow(page.locator("#frequent td a"));
await inspect(page);
const chattering = await page.getByLabel("Where").inputValue();
await page.locator('[name="change"]').selectOption("raised");
const [file] = await Promise.all([
  page.waitForEvent("download"),
  page.getByRole("button", { name: "CSV", exact: true }).click(),
]);
const [, ...lines] = readFileSync(await file.path(), "utf8")
  .trim()
  .split("\r\n");
assert.ok(lines.length > 1 && lines.every((line) => line.includes(",raised,") && line.includes(`,${chattering},`)));

await page.goto("/shift-report");
await follow(page.getByRole("link", { name: "Earlier" }));
await page.locator("#totals table").waitFor();
await inspect(page);

await page.goto("/notifications");
await follow(page.getByRole("button", { name: "Send a test" }));
await page.locator("#channel-shift-chat summary").getByText("[demo] Test").waitFor();
await inspect(page);

assert.deepEqual(errors, []);
await browser.close();
console.log("alarms: passed");
