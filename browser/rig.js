// Starts the programs that the journeys and the benchmark need, and ends them with this process.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "stadera-"));

/** @type {import("node:child_process").ChildProcess[]} */
const children = [];
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
});

/**
 * @param {string} program
 * @param {(string | number)[]} args
 * @param {string} [cwd]
 */
export function start(program, args, cwd) {
  const child = spawn(program, args.map(String), { cwd, env: { ...process.env, TMPDIR: scratch } });
  children.push(child);
  child.unref();
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => (output += text));
    /** @type {import("node:net").Socket} */ (stream).unref();
  }
  /**
   * Waits until the program has printed a match.
   * @param {RegExp} pattern
   */
  const printed = (pattern) =>
    eventually(`${program} to print ${pattern}`, () => {
      if (child.exitCode !== null) throw new Error(`${program} ended:\n${output}`);
      return pattern.exec(output)?.[1];
    });
  return { child, printed, output: () => output };
}

/** Only a failing check waits this long, so it can suit the slowest machine. */
export const PATIENCE_MS = 45_000;

/**
 * @template T
 * @param {string} what
 * @param {() => T | Promise<T>} look
 */
export async function eventually(what, look) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
    const seen = await look();
    if (seen) return seen;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`waited in vain for ${what}`);
}

/** @param {import("node:net").Server} server */
export async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return /** @type {import("node:net").AddressInfo} */ (server.address()).port;
}

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return port;
}

export function launchChromium() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: ["--disable-gpu"] });
}
