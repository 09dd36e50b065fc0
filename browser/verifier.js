// Opens the verifier from a file in an offline Chromium, and holds it against `stadera verify`. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { BODIES, SOUND, SPOILT, WHOLE, bundle, file, keyOf, weighing } from "./bundles.js";
import { errors, inspect, newVisitor } from "./inspect.js";
import { launchChromium, root, scratch } from "./rig.js";

const LARGE = 100_000;
const stadera = join(root, "target/debug/stadera");
const released = join(scratch, "released");
cpSync(join(root, "server/tests/operations/stored/4c46a13"), released, { recursive: true });
const exporting = ["export", "--config", "plant.toml", "--format", "bundle", "-o", "today.bundle"];
execFileSync(stadera, exporting, { cwd: released, stdio: "pipe" });

const browser = await launchChromium();
const page = await newVisitor(browser, { offline: true, timezoneId: "Europe/Rome" });
/** @type {string[]} */
const requests = [];
page.on("request", (request) => requests.push(request.url()));
await page.goto(pathToFileURL(join(released, "today.verifier.html")).href);

let filesSaved = 0;
function saved(/** @type {string | Buffer} */ contents) {
  const path = join(scratch, `${filesSaved++}.bundle`);
  writeFileSync(path, contents);
  return path;
}

/** Waits for the verdict, and gives its tone and its reason. */
async function verdict() {
  const shown = await page.waitForFunction(() => {
    const { hidden, dataset } = /** @type {HTMLElement} */ (document.getElementById("verdict"));
    return !hidden && { tone: dataset.tone, reason: document.getElementById("verdict-reason")?.textContent };
  });
  return /** @type {{tone: string, reason: string}} */ (await shown.jsonValue());
}

/** Demands that the page and the command both accept the file, with the same hash and key, or refuse it alike. */
async function agreedVerdict(/** @type {string} */ name, /** @type {string} */ path) {
  await page.setInputFiles("#bundle", path);
  const { tone, reason } = await verdict();
  const command = spawnSync(stadera, ["verify", "--bundle", path], { encoding: "utf8" });
  assert.equal(tone, command.status === 0 ? "warn" : "bad", `${name}: ${reason} ${command.stderr}`);
  const shown = command.status === 0 ? await page.locator("dd.mono").allTextContents() : [reason.slice(1, -1)];
  for (const words of shown)
    assert.ok((command.stdout + command.stderr).includes(words), `${name}: ${words} ${command.stderr}`);
  return { isWhole: command.status === 0, reason };
}

async function search(/** @type {string} */ id) {
  await page.getByLabel("Alibi ID").fill(id);
  await page.keyboard.press("Enter");
  return page.locator("#search").innerText();
}

const tests = {
  async "its hashes equal Node's, at every length around a block's end"() {
    const lengths = Array.from({ length: 260 }, (_, length) => length);
    for (const hash of ["sha256", "sha512"]) {
      const own = await page.evaluate(
        `[${lengths}].map((length) => toHex(${hash}(new Uint8Array(length).fill(length))))`,
      );
      assert.deepEqual(
        own,
        lengths.map((length) => createHash(hash).update(Buffer.alloc(length, length)).digest("hex")),
      );
    }
  },

  async "it accepts what the command accepts, from this release and from 4c46a13"() {
    for (const name of ["bundle.jsonl", "today.bundle"])
      assert.ok((await agreedVerdict(name, join(released, name))).isWhole, name);
    for (const [name, contents] of Object.entries(WHOLE))
      assert.ok((await agreedVerdict(name, saved(contents))).isWhole, name);
    for (const name of "abcdefgh") {
      assert.ok((await agreedVerdict(name, saved(file(bundle(BODIES, { key: keyOf(name) }))))).isWhole, `key ${name}`);
    }
  },

  async "it refuses each kind of tampering, in the command's words"() {
    const edited = readFileSync(join(released, "bundle.jsonl"), "utf8").replace('"net":"', '"net":"1');
    for (const [name, [contents, words]] of Object.entries({
      ...SPOILT,
      "4c46a13's, edited": [edited, "was changed"],
    })) {
      const { isWhole, reason } = await agreedVerdict(name, saved(contents));
      assert.ok(!isWhole && reason.toLowerCase().includes(words), `${name}: ${reason}`);
      assert.equal(await page.locator("#facts:visible, #search:visible").count(), 0, name);
    }
  },

  async "only the key that the auditor holds makes it good"() {
    const held = page.getByLabel("fingerprint that you noted");
    await held.fill(
      keyOf("site")
        .fingerprint.toUpperCase()
        .replace(/(....)/g, "$1 "),
    );
    await page.setInputFiles("#bundle", saved(file(bundle(BODIES, { key: keyOf("forger") }))));
    assert.match(JSON.stringify(await verdict()), /"bad".*signed again/);
    assert.equal(await page.locator("#search").isVisible(), false);
    await page.setInputFiles("#bundle", saved(SOUND));
    assert.equal((await verdict()).tone, "good");
    await held.fill(keyOf("site").fingerprint.slice(0, 16));
    assert.equal((await verdict()).tone, "bad");
    await held.fill(keyOf("site").fingerprint);
  },

  async "it finds an alibi ID with its void or its gap, and shows text as text"() {
    assert.match(await search("000"), /2026-03-01,? 07:00:00.*0\.5 kg.*by maria in record 6: wrong lorry/s);
    assert.match(await search("3"), /No weighing.*never saw the alibi ID 3 of bridge: record 3/s);
    assert.doesNotMatch(await search("2"), /No weighing|never saw/);
    assert.match(await search("AB1"), /whole number/);
    assert.match(await search("1"), /<img src=x/);
    await inspect(page);
  },

  async "a file that is dropped on the page is checked too"() {
    await page.evaluate((contents) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([contents], "dropped.bundle"));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, SOUND);
    await page.locator("#facts").getByText("dropped.bundle").waitFor();
  },

  async "it checks 100,000 records with a bar that moves, and gives way to a newer choice"() {
    const large = file(bundle(Array.from({ length: LARGE }, (_, id) => weighing(id))));
    const path = saved(large);
    await page.setInputFiles("#bundle", path);
    await page.setInputFiles("#bundle", saved(""));
    assert.match((await verdict()).reason, /not a bundle/);

    await page.setInputFiles("#bundle", path);
    const began = performance.now();
    const isUnderWay = () => {
      const bar = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
      return bar.checkVisibility() && bar.value > 0.1 && bar.value < 0.9;
    };
    await page.waitForFunction(isUnderWay);
    assert.equal((await verdict()).tone, "good");
    console.log(
      `${LARGE} records, ${Math.round(large.length / 1e6)} MB: ${((performance.now() - began) / 1000).toFixed(1)} s`,
    );
    assert.match(await search(String(LARGE - 1)), /99999\.5 kg/);
  },
};

for (const [name, test] of Object.entries(tests)) {
  const began = performance.now();
  await test();
  assert.deepEqual(errors, [], "errors in the console");
  console.log(`ok: ${name} (${((performance.now() - began) / 1000).toFixed(0)} s)`);
}
assert.equal(requests.length, 1, `it asked for more than itself: ${requests}`);
await browser.close();
