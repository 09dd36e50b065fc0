// Finds out what happened in the demo's past week, and checks what only a browser can tell of the live pages.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DESKTOP, errors, inspect, newVisitor } from "./inspect.js";
import { eventually, launchChromium, root, start } from "./rig.js";

/** @typedef {import("playwright-core").Page} Page */

const demo = start(join(root, "target/debug/stadera"), ["demo", "--listen", "127.0.0.1:0"]);
const baseURL = await demo.printed(/The demo is at (\S+)/);
const browser = await launchChromium();
const page = await newVisitor(browser, { baseURL });

const loading = (/** @type {Page} */ on, /** @type {() => Promise<unknown>} */ act) =>
  Promise.all([on.waitForEvent("load"), act()]);
const press = (/** @type {Page} */ on, /** @type {"link" | "button"} */ role, /** @type {string} */ name) =>
  loading(on, () => on.getByRole(role, { name, exact: true }).first().click());
const readings = (/** @type {Page} */ on) => on.locator(".reading").allTextContents();

/** The length in seconds of the period that the page draws. */
async function length(/** @type {Page} */ on) {
  const { from, to } = JSON.parse((await on.locator(".drawing").getAttribute("data-readings")) ?? "");
  return to - from;
}

/** @type {Record<string, () => Promise<void>>} */
const journeys = {
  async "an alarm leads to its moment, where the keys read values and a drag zooms"() {
    await page.goto("/alarms/history?subject=crane-1&change=raised");
    await loading(page, () => page.locator('a[href*="trends?show=crane-1"]').first().click());
    await page.getByText("Choose instruments").click();
    for (const name of ["Hoist A", "Mains voltage"]) await page.getByLabel(name, { exact: true }).check();
    await press(page, "button", "Show");
    assert.equal(await page.locator(".plot").count(), 2);

    const plot = page.locator(".plot > svg").first();
    await plot.press("Home");
    await plot.press("Shift+ArrowRight");
    assert.match(await page.locator(".happened").innerText(), /Gantry crane: Crane over its limit/);
    const [mains, , crane] = await readings(page);
    assert.match(mains, /\d V$/);
    assert.ok(Number(/(\d+) kg$/.exec(crane)?.[1]) > 12000, crane);
    assert.match((await page.locator(".spoken").textContent()) ?? "", /Hoist A: .* kg/);
    await inspect(page);

    const before = await length(page);
    await plot.scrollIntoViewIfNeeded();
    const box = await plot.boundingBox();
    assert.ok(box);
    await page.mouse.move(box.x + box.width / 4, box.y + 20);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width / 2, box.y + 20);
    await loading(page, () => page.mouse.up());
    assert.ok(Math.abs((await length(page)) - before / 4) <= before / 100);
  },

  async "with no JavaScript, a lost contact reads as no value, and the CSV is of the period that is typed"() {
    const plain = await newVisitor(browser, { baseURL, javaScriptEnabled: false });
    await plain.goto("/trends?show=tank,silo-1&span=day");
    const row = plain.getByRole("row").filter({ hasText: "Contact lost" });
    const lostAt = Date.parse((await row.locator("time").getAttribute("datetime")) ?? "");
    const minutesLater = (/** @type {number} */ minutes) =>
      new Date(lostAt + minutes * 60_000).toISOString().slice(0, 16);
    await plain.getByLabel("Moment").fill(minutesLater(20));
    await press(plain, "button", "Read the values");
    await press(plain, "link", "Zoom in");
    assert.equal(await length(plain), 8 * 3600);
    assert.match((await readings(plain)).join("|"), /^No value here\.\|.*\d kg$/);

    await plain.getByLabel("From").fill(minutesLater(10));
    await plain.getByLabel("To", { exact: true }).fill(minutesLater(15));
    const csv = plain.getByRole("button", { name: "CSV", exact: true });
    const [file] = await Promise.all([plain.waitForEvent("download"), csv.click()]);
    const text = readFileSync(await file.path(), "utf8");
    const [heading, ...rows] = text.trim().split("\r\n");
    assert.match(heading, /"max silo-1 \(kg\)","min tank \(kg\)"/);
    assert.ok(rows.length === 5 && rows.every((each) => /\d,,,$/.test(each)), text);
    await plain.context().close();
  },

  async "the wall view fits its screen, and fills it"() {
    for (const [query, width, height] of /** @type {const} */ ([
      ["", 1366, 768],
      ["", 1080, 1920],
      ["&q=silo-", 1920, 1080],
      ["&q=lab", 1024, 600],
    ])) {
      await page.setViewportSize({ width, height });
      await page.goto(`/?view=wall${query}`);
      const { tiles, isClipped } = await page.evaluate(() => ({
        tiles: [...document.querySelectorAll(".tile")].map((tile) => tile.getBoundingClientRect().toJSON()),
        isClipped: [...document.querySelectorAll(".value")].some((value) => value.scrollWidth > value.clientWidth),
      }));
      const covered = tiles.reduce((sum, tile) => sum + tile.width * tile.height, 0) / (width * height);
      const fits = tiles.every((tile) => tile.bottom <= height && tile.right <= width);
      assert.ok(fits && covered > 0.65 && !isClipped, `${query} at ${width} × ${height} covers ${covered}`);
    }
    await page.setViewportSize(DESKTOP);
  },

  async "what was typed outlasts another command, and a region recovers under its dialog"() {
    await page.goto("/instruments/lab");
    await page.getByLabel("Reference").fill("lot 7");
    await page.getByRole("button", { name: "Tare", exact: true }).first().click();
    await loading(page, () => page.locator(".dialog:popover-open .primary").click());
    assert.equal(await page.getByLabel("Reference").inputValue(), "lot 7");

    await page.goto("/bench");
    await page.locator("#unit-lab").getByRole("button", { name: "Break cell" }).click();
    await page.locator('#unit-lab [aria-pressed="true"]').waitFor();
    await page.goto("/alarms");
    await page.getByRole("button", { name: "Shelve", exact: true }).first().click();
    const isGrey = () => page.locator("#alarms").evaluate((region) => region.hasAttribute("data-stale"));
    demo.child.kill("SIGSTOP");
    await eventually("a refresh to fail", isGrey);
    demo.child.kill("SIGCONT");
    await eventually("the region to recover", async () => !(await isGrey()));
    assert.equal(await page.locator(".dialog:popover-open").count(), 1);
  },

  async "live values come with the reader's decimal sign"() {
    const german = await newVisitor(browser, { baseURL, locale: "de-DE" });
    await german.goto("/?q=tank");
    const value = german.locator('[data-face="tank"] [data-text="value"]');
    const first = await value.textContent();
    await eventually("the tank to move", async () => ![first, ""].includes(await value.textContent()));
    assert.match((await value.textContent()) ?? "", /^(\d+,\d)?$/);
  },
};

for (const [name, walk] of Object.entries(journeys)) {
  await walk();
  assert.deepEqual(errors, [], "errors in the console");
  console.log(`ok: ${name}`);
}
await browser.close();
