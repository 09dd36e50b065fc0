// Trusts and removes an OPC UA client's certificate on the demo's page. `.ci/browser` runs it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { errors, inspect, newVisitor } from "./inspect.js";
import { launchChromium, root, start } from "./rig.js";

const demo = start(join(root, "target/debug/stadera"), ["demo", "--listen", "127.0.0.1:0"]);
const baseURL = await demo.printed(/The demo is at (\S+)/);
const endpoint = await demo.printed(/serving OPC UA at (\S+)/);
const browser = await launchChromium();
const page = await newVisitor(browser, { baseURL });
await page.goto(await demo.printed(/Sign in: (\S+)/));

/** @param {number[]} values */
const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer);
/** @param {Buffer} bytes */
const counted = (bytes) => Buffer.concat([numbers(bytes.length), bytes]);
/**
 * @param {string} kind
 * @param {Buffer[]} parts
 */
function message(kind, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(kind), numbers(body.length + 8), body]);
}

/**
 * Begins a handshake, which is as far as an untrusted client gets.
 * @param {Buffer} certificate
 */
async function present(certificate) {
  const socket = connect(Number(new URL(endpoint).port), "127.0.0.1");
  socket.write(message("HELF", numbers(0, 8192, 8192, 0, 0), counted(Buffer.from(endpoint))));
  await once(socket, "data");
  const policy = Buffer.from("http://opcfoundation.org/UA/SecurityPolicy#Basic256Sha256");
  socket.write(message("OPNF", numbers(0), counted(policy), counted(certificate), numbers(0)));
  assert.match(String(await once(socket, "data")), /is not trusted/);
  socket.destroy();
}

/** @param {string} name */
async function confirm(name) {
  await page.getByRole("button", { name, exact: true }).click();
  const answer = page.getByRole("dialog", { name }).getByRole("button", { name });
  await Promise.all([page.waitForEvent("load"), answer.click()]);
}

await page.goto("/opcua");
const [file] = await Promise.all([
  page.waitForEvent("download"),
  page.getByRole("link", { name: "Download the certificate" }).click(),
]);
// Any certificate will do as the client's.
await present(readFileSync(await file.path()));
await page.getByRole("region", { name: "Waiting to be trusted" }).waitFor();
await inspect(page);
await confirm("Trust");
await page.getByRole("region", { name: "Trusted clients" }).getByText("by demo").waitFor();
await inspect(page);
await confirm("Remove");
await page.getByText("No client is trusted yet.").waitFor();
await confirm("Renew now");
await page.getByText("The server is making its new certificate.").waitFor();

assert.deepEqual(errors, []);
await browser.close();
console.log("opcua: passed");
