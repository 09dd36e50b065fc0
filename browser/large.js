// Watches a plant that has more units than a page holds. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { errors, inspect, newVisitor } from "./inspect.js";
import { launchChromium, listen, root, scratch, start } from "./rig.js";

const UNITS = 170;
let load = 100;
let overloaded = 0;

const gateway = createServer((socket) => {
  socket.setNoDelay().on("error", () => {});
  socket.on("data", (request) => {
    const bytes = 2 * request[11];
    const words = [0, load, 0, Number(request[6] === overloaded)].slice(0, bytes);
    socket.write(Buffer.from([...request.subarray(0, 5), 3 + bytes, request[6], 3, bytes, ...words]));
  });
});
const unit = (/** @type {number} */ n) => `[[instrument]]\nid = "unit-${n}"\nname = "Silo ${n}"\narea = "Hall ${n % 3}"
model = "modbus"\nprofile = "p"\nbus = "line"\nprotocol = "modbus-tcp"\naddress = ${n}\npoll_ms = 2000\n`;
const config = join(scratch, "plant.toml");
writeFileSync(
  config,
  `[server]\nlisten = "127.0.0.1:0"\n[[bus]]\nid = "line"\ntcp = "127.0.0.1:${await listen(gateway)}"
[[profile]]\nid = "p"\nregister = 0\ntype = "u16"\nstatus_register = 1\noverload_bit = 0
${Array.from({ length: UNITS }, (_, n) => unit(n + 1)).join("")}`,
);
const stadera = join(root, "target/debug/stadera");
const password = "a long password";
execFileSync(stadera, ["user", "add", "anna", "--role", "admin", "--config", config], { input: `${password}\n` });
const baseURL = await start(stadera, ["serve", "--config", config]).printed(/listening on (\S+)/);

const browser = await launchChromium();
const first = await newVisitor(browser, { baseURL });
await first.goto("/");
await first.locator('[name="name"]').fill("anna");
await first.locator('[name="password"]').fill(password);
await first.keyboard.press("Enter");
await first.getByRole("link", { name: `With a value ${UNITS}` }).waitFor();

// Two tabs share one stream, which must carry the units of both.
const second = await first.context().newPage();
await second.goto("/");
await second.getByRole("link", { name: "Next page" }).click();
await second.getByText(`81 to 160 of ${UNITS}`).waitFor();
load = 123;
for (const page of [first, second]) await page.locator(".tile .value").first().getByText("123").waitFor();

// This unit is on the third page.
overloaded = 168;
await second.getByRole("link", { name: "Latest trouble: Silo 168, Overload" }).waitFor();
await second.getByRole("link", { name: "In trouble 1" }).waitFor();
await second.close();
await first.locator(".tile").first().getByText("Silo 168").waitFor();
await inspect(first);
overloaded = 0;
load = 77;
await first.locator(".tile .value").first().getByText("77").waitFor();

await first.locator('[name="area"]').selectOption("Hall 2");
await first.getByRole("button", { name: "Filter" }).click();
await first.getByText(`57 of ${UNITS} match the filter.`).waitFor();
await first.goto("/plant");
await inspect(first);

assert.deepEqual(errors, []);
await browser.close();
console.log("large: passed");
process.exit();
