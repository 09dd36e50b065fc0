// Measures what live viewers cost the polling, and how long a reading takes to reach a screen.
// docs/performance.md has the figures. Needs Linux, a C compiler, Chromium, and `npm ci` in this folder.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { launchChromium, listen, root, scratch, start } from "./rig.js";

const FIRST_PORT = 20000;
const WARMUP_S = 5;
/** Out of step with the stream's ticks, so that the probe's readings fall evenly between them. */
const PROBE_POLL_MS = 310;
/** The probe's value is the time in milliseconds, wrapped to fit its registers. */
const CLOCK_WRAP = 1e9;

const defaults = {
  stadera: join(root, "target/release/stadera"),
  units: "1000",
  viewers: "100",
  seconds: "20",
  "poll-ms": "100",
};
const options = Object.fromEntries(
  Object.keys(defaults).map((name) => [name, { type: /** @type {const} */ ("string") }]),
);
const asked = { ...defaults, ...parseArgs({ options }).values };
const [units, viewers, seconds] = [asked.units, asked.viewers, asked.seconds].map(Number);

/** A Modbus TCP device whose one value is the moment of the poll. */
const probe = createServer((socket) => {
  socket.setNoDelay().on("error", () => {});
  socket.on("data", (request) => {
    const reply = Buffer.from([...request.subarray(0, 5), 7, request[6], 3, 4, 0, 0, 0, 0]);
    reply.writeInt32BE(Date.now() % CLOCK_WRAP, 9);
    socket.write(reply);
  });
});

const config = join(scratch, "plant.toml");
const unit = (/** @type {number} */ n) => `[[bus]]\nid = "port-${n}"\ntcp = "127.0.0.1:${FIRST_PORT + n}"
[[instrument]]\nid = "unit-${n}"\nmodel = "dat1400"\ntrade = true\nbus = "port-${n}"\nprotocol = "modbus-tcp"
poll_ms = ${asked["poll-ms"]}\n`;
writeFileSync(
  config,
  `[server]\nlisten = "127.0.0.1:0"\n[[bus]]\nid = "probe"\ntcp = "127.0.0.1:${await listen(probe)}"
[[profile]]\nid = "clock"\nregister = 0\ntype = "i32"
[[instrument]]\nid = "probe"\nmodel = "modbus"\nprofile = "clock"\nbus = "probe"\nprotocol = "modbus-tcp"
poll_ms = ${PROBE_POLL_MS}\n${Array.from({ length: units }, (_, n) => unit(n)).join("")}`,
);

execFileSync("cc", ["-O2", "-o", join(scratch, "fleet"), join(root, "server/benches/rig/fleet.c")]);
const fleet = start(join(scratch, "fleet"), [FIRST_PORT, units, 3600]);
await fleet.printed(/(\d+)\n/);
const create = ["token", "create", "bench", "--role", "viewer", "--config", config];
const authorization = `Bearer ${execFileSync(asked.stadera, create, { encoding: "utf8" }).trim()}`;
const server = start(asked.stadera, ["serve", "--config", config]);
const url = await server.printed(/listening on (\S+)/);

let received = 0;
function watch() {
  const buffer = Buffer.allocUnsafe(1 << 18);
  const callback = (/** @type {number} */ length) => Boolean((received += length));
  const socket = connect({ host: "127.0.0.1", port: Number(new URL(url).port), onread: { buffer, callback } });
  socket.write(`GET /api/v1/live HTTP/1.1\r\nHost: localhost\r\nAuthorization: ${authorization}\r\n\r\n`);
}

/** The fleet prints its count of polls once a second, and those lines are the clock. */
async function mark(/** @type {number} */ lines) {
  for (let line = 0; line < lines; line++) await new Promise((resolve) => fleet.child.stdout.once("data", resolve));
  const [user, system] = readFileSync(`/proc/${server.child.pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13);
  const polls = Number(fleet.output().trim().split("\n").at(-1));
  return { polls, received, cpu_s: (Number(user) + Number(system)) / 100, at_s: performance.now() / 1000 };
}

async function measure(/** @type {string} */ label) {
  const [before, after] = [await mark(WARMUP_S), await mark(seconds)];
  const rate = (/** @type {keyof typeof before} */ name) => (after[name] - before[name]) / (after.at_s - before.at_s);
  const load = `server ${(rate("cpu_s") * 100).toFixed(0)} % of a core, ${(rate("received") / 1e6).toFixed(1)} MB/s streamed`;
  console.log(`${label}: ${rate("polls").toFixed(0)} polls/s, ${load}`);
  return rate("polls");
}

const alone = await measure(`${units} units, no viewer`);
Array.from({ length: viewers }, watch);
const watched = await measure(`${units} units, ${viewers} viewers`);
console.log(`cost of the viewers: ${((1 - watched / alone) * 100).toFixed(1)} % of the poll rate`);

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.setExtraHTTPHeaders({ authorization });
await page.goto(url);
await sleep(WARMUP_S * 1000);
const delays = await page.evaluate(
  async ([wrap, duration_ms]) => {
    const value = /** @type {Element} */ (document.querySelector('[data-face="probe"] [data-text="value"]'));
    /** @type {number[]} */
    const found = [];
    const observer = new MutationObserver(() => {
      const polled = Number(value.textContent);
      // A task queued from an animation frame runs once that frame is painted.
      if (polled) requestAnimationFrame(() => setTimeout(() => found.push((Date.now() % wrap) - polled)));
    });
    observer.observe(value, { childList: true, characterData: true, subtree: true });
    await new Promise((resolve) => setTimeout(resolve, duration_ms));
    return found.sort((a, b) => a - b);
  },
  [CLOCK_WRAP, seconds * 1000],
);
const [median, most] = [delays[delays.length >> 1], delays.at(-1)];
const seen = `${delays.length} of about ${Math.round((seconds * 1000) / PROBE_POLL_MS)} readings`;
console.log(`poll to screen, with those viewers on: median ${median} ms, worst ${most} ms, over ${seen}`);
server.child.kill("SIGSTOP");
const frozen = performance.now();
await page.waitForFunction(() => document.documentElement.hasAttribute("data-lost"));
console.log(`frozen server to banner: ${(performance.now() - frozen).toFixed(0)} ms`);
await browser.close();
process.exit();
