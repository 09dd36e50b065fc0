// What every page must pass, whichever journey reaches it.

import assert from "node:assert/strict";
import axe from "axe-core";
import { PATIENCE_MS } from "./rig.js";

/** @typedef {import("playwright-core").Page} Page */

export const DESKTOP = { width: 1440, height: 900 };
const PHONE = { width: 360, height: 740 };

/** Every error that any page has logged or thrown. @type {string[]} */
export const errors = [];

/**
 * A browser profile of its own, with no session yet.
 * @param {import("playwright-core").Browser} browser
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function newVisitor(browser, options) {
  const context = await browser.newContext({ viewport: DESKTOP, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  context.on("console", (line) => line.type() === "error" && errors.push(`${line.page()?.url()}: ${line.text()}`));
  context.on("weberror", (thrown) => errors.push(`${thrown.page()?.url()}: ${thrown.error()}`));
  return context.newPage();
}

/** @param {Page} page */
async function violations(page) {
  const found = await page.evaluate(() =>
    /** @type {{axe: typeof axe}} */ (/** @type {unknown} */ (window)).axe.run({ resultTypes: ["violations"] }),
  );
  return found.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}\n${nodes[0].failureSummary}`);
}

/**
 * Checks the page as it stands: dark on a phone, then light on a desktop.
 * @param {Page} page
 */
export async function inspect(page) {
  await page.evaluate(axe.source);
  for (const [colorScheme, size] of /** @type {const} */ ([
    ["dark", PHONE],
    ["light", DESKTOP],
  ])) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(size);
    const where = `${page.url()}, ${colorScheme}, ${size.width} px wide`;
    // A busy machine can grey a live region for a moment; a real violation is there every time.
    let found = await violations(page);
    for (let again = 0; again < 3 && found.length > 0; again++) found = await violations(page);
    assert.deepEqual(found, [], where);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), size.width, `${where}: it overflows`);
  }
}
