// A reader of one page of docs/guides, with a folder, terminals and a browser.
// server/tests/guides/walk.rs says what each kind of code block means.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { newVisitor } from "./inspect.js";
import { eventually, freePort, root, scratch, start } from "./rig.js";

export const PASSWORD = "a long enough password";
export const SERVER = "127.0.0.1:8080";
export const SCALE = "127.0.0.1:1800";

const GUIDES = join(root, "docs/guides");
const LASTING = ["sim", "serve", "demo"];
const VIEWPORT = { width: 1180, height: 900 };
const MARGIN = 12;
const stadera = process.env.STADERA ?? join(root, "target/debug/stadera");

export class Reader {
  /** By subcommand. @type {Record<string, ReturnType<typeof start>>} */
  terminals = {};
  folder = mkdtempSync(join(scratch, "guide-"));
  /** @type {string[]} */
  pictures = [];

  /**
   * @param {string} name
   * @param {import("playwright-core").Browser} browser
   * @param {boolean} writesPictures
   */
  static async of(name, browser, writesPictures) {
    const page = await newVisitor(browser, { viewport: VIEWPORT });
    await page.addInitScript(() => void (window.print = () => undefined));
    // A picture shows the first scale's address, which must then be the one in the text.
    const keepsAddress = writesPictures && name === "first-scale";
    const scale = keepsAddress ? SCALE : `127.0.0.1:${await freePort()}`;
    return new Reader(name, page, writesPictures, { [SERVER]: `127.0.0.1:${await freePort()}`, [SCALE]: scale });
  }

  /**
   * @param {string} name
   * @param {import("playwright-core").Page} page
   * @param {boolean} writesPictures
   * @param {Record<string, string>} swaps
   */
  constructor(name, page, writesPictures, swaps) {
    this.name = name;
    this.page = page;
    this.writesPictures = writesPictures;
    this.swaps = swaps;
    this.text = readFileSync(join(GUIDES, `${name}.md`), "utf8");
    this.blocks = this.text.split("\n## ").flatMap((section) =>
      [...section.matchAll(/^```(.+)\n([^]*?)\n```$/gm)].map(([, fence, body]) => ({
        step: parseInt(section),
        fence,
        body: this.swapped(body),
      })),
    );
  }

  swapped(/** @type {string} */ text) {
    return Object.entries(this.swaps).reduce((so, [from, to]) => so.replaceAll(from, to), text);
  }

  /** Does what the code blocks say, up to the end of `last`. */
  async through(/** @type {number} */ last) {
    const blocks = this.blocks.filter(({ step }) => step <= last);
    this.blocks = this.blocks.slice(blocks.length);
    for (const { fence, body } of blocks) {
      if (fence === "sh") await this.run(body.split(" ").slice(1));
      if (fence === "text simulator") await this.tellSimulator(body);
      if (fence.startsWith("toml ")) writeFileSync(join(this.folder, fence.split(" ")[1]), body);
    }
  }

  async run(/** @type {string[]} */ args) {
    if (!LASTING.includes(args[0])) {
      execFileSync(stadera, args, { cwd: this.folder, input: `${PASSWORD}\n`, stdio: "pipe" });
      return;
    }
    const listen = args.length === 1 ? ["--listen", this.swapped(SERVER)] : [];
    this.terminals[args[0]] = start(stadera, [...args, ...listen], this.folder);
    await this.terminals[args[0]].printed(/listening on (\S+)/);
  }

  /** Once the server runs, it also waits for the page to show a new load. */
  async tellSimulator(/** @type {string} */ line) {
    this.terminals.sim.child.stdin.write(`${line}\n`);
    if (!this.terminals.serve) return;
    const weight = Number(line.replace("load ", ""));
    const shown = this.page.locator(".value").first();
    await eventually(`the page to show ${weight}`, async () => parseFloat(await shown.innerText()) === weight);
  }

  /** Gives `words` back, if the guide has them. */
  named(/** @type {string} */ words) {
    assert.ok(this.text.replaceAll("\n", " ").includes(words), `${this.name}.md does not say "${words}"`);
    return words;
  }

  control(/** @type {string} */ words, within = "body") {
    const name = { name: this.named(words), exact: true };
    const part = this.page.locator(within);
    return part.getByRole("button", name).or(part.getByRole("link", name)).first();
  }

  async follow(/** @type {string} */ words, within = "body") {
    await Promise.all([this.page.waitForEvent("load"), this.control(words, within).click()]);
  }

  async confirm(/** @type {string} */ words) {
    await this.control(words, "main").click();
    await Promise.all([this.page.waitForEvent("load"), this.page.locator(".dialog:popover-open .primary").click()]);
  }

  async type(/** @type {string} */ label, /** @type {string} */ text) {
    await this.page.getByRole("textbox", { name: new RegExp(`^${this.named(label)}`) }).first().fill(text);
  }

  async sees(/** @type {string} */ words) {
    await this.page.locator("main").getByText(this.named(words)).first().waitFor();
  }

  /** Saves the file in the folder, and gives its name there. The guide must use that name. */
  async download(/** @type {string} */ words, renamed = "") {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.control(words).click()]);
    const name = this.named(renamed || file.suggestedFilename());
    await file.saveAs(join(this.folder, name));
    return name;
  }

  /**
   * Takes a picture of the element `of`, from its top to the end of its contents, or to the end of the element `until`.
   * @param {string} name
   * @param {{ of?: string, until?: string, withMenu?: boolean, height?: number }} crop
   */
  async picture(name, { of = "main", until = `${of} > *`, withMenu = false, height } = {}) {
    const file = `${this.name}-${name}.png`;
    this.pictures.push(file);
    if (!this.writesPictures) return;
    const box = await this.page.locator(withMenu ? "body" : of).boundingBox();
    assert.ok(box);
    const bottoms = await this.page.locator(until).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().bottom));
    const clip = { ...box, height: height ?? Math.max(...bottoms) - box.y + MARGIN };
    await this.page.screenshot({ path: join(GUIDES, file), clip, fullPage: true, caret: "initial" });
  }

  assertPicturesAreAllMade() {
    assert.deepEqual([...this.text.matchAll(/\]\((\S+\.png)\)/g)].map(([, file]) => file), this.pictures);
  }
}
