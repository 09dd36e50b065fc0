// Walks a supervisor through the demo's week of tickets, in a real Chromium. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { errors, inspect, newVisitor } from "./inspect.js";
import { launchChromium, root, start } from "./rig.js";

/** @typedef {import("playwright-core").Locator} Locator */

const demo = start(join(root, "target/debug/stadera"), ["demo", "--listen", "127.0.0.1:0"]);
const baseURL = await demo.printed(/The demo is at (\S+)/);
const browser = await launchChromium();
const page = await newVisitor(browser, { baseURL });
const main = page.getByRole("main");

const link = (/** @type {string} */ name) => main.getByRole("link", { name, exact: true }).first();
const button = (/** @type {string} */ name) => main.getByRole("button", { name, exact: true }).first();
const follow = (/** @type {Locator} */ trigger) => Promise.all([page.waitForEvent("load"), trigger.click()]);

async function confirm(/** @type {string} */ name) {
  await button(name).click();
  await follow(page.locator(".dialog:popover-open .primary"));
}

const began = performance.now();
await page.goto("/tickets");
await inspect(page);
await page.getByLabel("Only flagged").check();
await follow(button("Search"));
assert.equal(await main.locator("tbody tr").count(), 1);
await follow(main.locator("tbody a"));
assert.match(await main.innerText(), /The tare is far from this vehicle's usual/);

await main.getByText("Correct this ticket", { exact: true }).click();
await page.getByLabel("Customer").fill("Example Bridges");
await page.getByLabel("Deduction", { exact: true }).fill("1400");
await page.getByLabel("Reason for the deduction").fill("Soil left in the truck");
await page.getByLabel("Reason for the correction").fill("Checked with the driver");
await inspect(page);
await confirm("Correct");
assert.match(await main.innerText(), /takes its place.*Deduction\s+1400 kg\s+M.*Soil left in the truck/s);

await page.goto("/tickets/totals?by=customer");
await inspect(page);
const [file] = await Promise.all([page.waitForEvent("download"), button("CSV").click()]);
assert.match(readFileSync(await file.path(), "utf8"), /^Example Bridges,1,\d+,1400,/m);
await follow(link("Example Bridges"));
await follow(main.locator("tbody a"));
await main.getByText("Void this ticket", { exact: true }).click();
await page.getByLabel("Reason for the void").fill("The load was sent back");
await confirm("Void");
assert.match(await main.innerText(), /Voided by .*The load was sent back/);

await page.goto("/tickets/unticketed");
await inspect(page);
assert.equal(await main.getByText(/Ticket \d+ is void/).count(), 4);
await follow(link("Stored tares"));
await inspect(page);
assert.match(await main.innerText(), /SIM 101\s+11240 kg/);

assert.deepEqual(errors, [], "errors in the console");
console.log(`ok: tickets (${((performance.now() - began) / 1000).toFixed(0)} s)`);
await browser.close();
