// Bundles for the verifier's tests: sound ones, and one for each way of spoiling them. Node's own crypto signs them.

import { createHash, createPrivateKey, createPublicKey, sign } from "node:crypto";

/** @typedef {Record<string, string | number | bigint | null>} Fields */

const sha256 = (/** @type {string | Buffer} */ data) => createHash("sha256").update(data).digest("hex");
const ZEROS = "0".repeat(64);
const GROUP_ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;

/** A key that is the same in every run. */
export function keyOf(/** @type {string} */ name) {
  const key = Buffer.from(`302e020100300506032b657004220420${sha256(name)}`, "hex");
  const secret = createPrivateKey({ key, format: "der", type: "pkcs8" });
  const open = createPublicKey(secret).export({ format: "der", type: "spki" }).subarray(-32);
  return { secret, hex: open.toString("hex"), fingerprint: sha256(open) };
}

function encode(/** @type {Fields[string][]} */ values) {
  return values.map((value) => (value === null ? "-," : `${Buffer.byteLength(String(value))}:${value},`)).join("");
}

function line(/** @type {Fields} */ fields) {
  const written = (/** @type {Fields[string]} */ value) => (typeof value === "bigint" ? value : JSON.stringify(value));
  return `{${Object.entries(fields).map(([name, value]) => `"${name}":${written(value)}`)}}`;
}

const AT = "2026-03-01T06:00:00.000Z";

export const weighing = (/** @type {number} */ id, /** @type {Fields} */ changes = {}) => ({
  table: "weighings",
  kind: "alibi",
  instrument: "bridge",
  epoch: 1,
  alibi_id: id,
  net: `${id}.5`,
  gross: null,
  tare: null,
  unit: "kg",
  happened_after: null,
  happened_by: AT,
  source: "observed",
  actor: null,
  reference: `lot ${id}`,
  command_seq: null,
  settings_seq: null,
  gap_seq: null,
  ...changes,
});

/** Records 1 to 6. @type {Fields[]} */
export const BODIES = [
  weighing(0),
  weighing(1, { reference: '<img src=x onerror="alert(1)">' }),
  {
    table: "gaps",
    instrument: "bridge",
    epoch: 1,
    first_id: 2,
    last_id: 3,
    happened_after: null,
    happened_by: AT,
    follows_seq: 2,
  },
  weighing(4, { reference: 'più 😀 \ufffd \u2028 \x7f \x00\x1f\b\t\n\f\r "\\/', settings_seq: 2n ** 63n - 1n }),
  weighing(2, { gap_seq: 3, source: "recalled" }),
  {
    table: "audit",
    actor: "maria",
    action: "weighing.voided",
    subject: "bridge",
    message: "wrong lorry",
    details: "{}",
    refers_seq: 1,
    key: null,
  },
];

/** The lines of a bundle of these records. */
export function bundle(
  /** @type {Fields[]} */ bodies,
  { key = keyOf("site"), site = "Città", first = 1, prev = ZEROS } = {},
) {
  const opening = {
    format: "stadera-bundle-1",
    site,
    from: null,
    to: null,
    first_seq: first,
    last_seq: first + bodies.length - 1,
    prev,
  };
  let hash = prev;
  const records = bodies.map((body, at) => {
    const { table, ...own } = body;
    const record = { seq: first + at, recorded_at: AT, ...body, prev: hash };
    hash = sha256(encode(["stadera-record-1", site, table, hash, record.seq, AT, ...Object.values(own)]));
    return line({ ...record, hash });
  });
  const signature = sign(null, Buffer.from(encode([...Object.values(opening), hash])), key.secret).toString("hex");
  return [line(opening), ...records, line({ hash, key: key.hex, signature })];
}

export const file = (/** @type {string[]} */ lines) => `${lines.join("\n")}\n`;

const LINES = bundle(BODIES);
export const SOUND = file(LINES);
const REWRITTEN = bundle(BODIES.map((body, at) => (at === 1 ? weighing(1, { net: "9.5" }) : body)));
const reordered = (/** @type {number[]} */ ...places) => file(places.map((at) => LINES[at]));
const closedWith = (/** @type {Fields} */ changes) =>
  file([...LINES.slice(0, 7), line({ ...JSON.parse(LINES[7]), ...changes })]);

/** The same signature with the group's order added to its second half, which a lax verifier accepts. */
function stretchedSignature() {
  const { signature } = JSON.parse(LINES[7]);
  const reversed = (/** @type {string} */ hex) => Buffer.from(hex, "hex").reverse().toString("hex");
  const response = BigInt(`0x${reversed(signature.slice(64))}`) + GROUP_ORDER;
  return signature.slice(0, 64) + reversed(response.toString(16).padStart(64, "0"));
}

function withBrokenUtf8() {
  const [before, after] = SOUND.split("\ufffd").map((part) => Buffer.from(part));
  return Buffer.concat([before, Buffer.from([0xff]), after]);
}

const NEUTRAL_POINT = "01".padEnd(64, "0");

/** Files that both verifiers must accept. @type {Record<string, string | Buffer>} */
export const WHOLE = {
  "as written": SOUND,
  "with no last line feed": SOUND.trimEnd(),
  "with CRLF, a mark and blank lines at its end": `\ufeff${SOUND.replaceAll("\n", "\r\n")}\r\n \r\n`,
  "as UTF-16LE": Buffer.from(`\ufeff${SOUND}`, "utf16le"),
  "as UTF-16BE": Buffer.from(`\ufeff${SOUND}`, "utf16le").swap16(),
  "as UTF-16 in several pieces": Buffer.from(
    `\ufeff${file(bundle([weighing(1, { reference: "😀\n".repeat(300_000) })]))}`,
    "utf16le",
  ),
  "from the middle of a chain": file(bundle(BODIES, { first: 4000, prev: sha256("earlier") })),
};

/** Files that both must refuse, each with words of the reason. @type {Record<string, [string | Buffer, string]>} */
export const SPOILT = {
  "a weight changed": [SOUND.replace('"1.5"', '"9.5"'), "record 2 was changed"],
  "a time changed": [SOUND.replace(`"recorded_at":"2026`, `"recorded_at":"2025`), "record 1 was changed"],
  "a null made empty": [SOUND.replace('"gross":null', '"gross":""'), "record 1 was changed"],
  "a gap narrowed": [SOUND.replace('"last_id":3', '"last_id":2'), "record 3 was changed"],
  "a void turned into a note": [SOUND.replace("weighing.voided", "note.made"), "record 6 was changed"],
  "a number changed below a float's precision": [SOUND.replace("775807", "775806"), "record 4 was changed"],
  "a record removed": [reordered(0, 1, 3, 4, 5, 6, 7), "record 2 is missing"],
  "the last record removed": [reordered(0, 1, 2, 3, 4, 5, 7), "record 6 is missing"],
  "a record doubled": [reordered(0, 1, 2, 2, 3, 4, 5, 6, 7), "record 2 was inserted"],
  "two records swapped": [reordered(0, 1, 3, 2, 4, 5, 6, 7), "record 2 is missing"],
  "a record added at the end": [reordered(0, 1, 2, 3, 4, 5, 6, 6, 7), "no signature follows record 6"],
  "a record replaced, with a fitting hash": [SOUND.replace(LINES[2], () => REWRITTEN[2]), "record 3 does not follow"],
  "all hashes made again": [file([...REWRITTEN.slice(0, 7), LINES[7]]), "signature does not fit"],
  "the same, with the last line's hash": [
    file([...REWRITTEN.slice(0, 7), line({ ...JSON.parse(LINES[7]), hash: JSON.parse(REWRITTEN[7]).hash })]),
    "signature does not fit",
  ],
  "the end cut off, and the first line made to fit": [
    reordered(0, 1, 2, 3, 4, 5, 7).replace('"last_seq":6', '"last_seq":5'),
    "signature does not fit",
  ],
  "the period changed": [SOUND.replace('"from":null', `"from":"${AT}"`), "signature does not fit"],
  "the site changed": [SOUND.replace("Città", "Citta"), "record 1 was changed"],
  "no records": [SOUND.replace('"last_seq":6', '"last_seq":0'), "first line was changed"],
  "another key named": [closedWith({ key: keyOf("forger").hex }), "signature does not fit"],
  "a key that is no point": [closedWith({ key: "02".padEnd(64, "0") }), "signature does not fit"],
  "a weak key, which fits any message": [
    closedWith({ key: NEUTRAL_POINT, signature: NEUTRAL_POINT + ZEROS }),
    "signature does not fit",
  ],
  "a stretched signature": [closedWith({ signature: stretchedSignature() }), "signature does not fit"],
  "the signature removed": [reordered(0, 1, 2, 3, 4, 5, 6), "no signature follows"],
  "cut short in a line": [SOUND.slice(0, SOUND.indexOf("lot 2")), "record 5 is missing"],
  "a second bundle after it": [SOUND + SOUND, "added after the signature"],
  "a blank line inside": [SOUND.replace("\n", "\n\n"), "record 1 is missing"],
  "a field given twice": [SOUND.replace('"net":"1.5"', '"net":"9.5","net":"1.5"'), "record 2 is missing"],
  "a field added": [SOUND.replace('"net":"1.5"', '"net":"1.5","Net":"9.5"'), "record 2 is missing"],
  "a number made text": [SOUND.replace('"alibi_id":1', '"alibi_id":"1"'), "record 2 is missing"],
  "a letter escaped": [SOUND.replace("lot 0", "\\u006cot 0"), "record 1 is missing"],
  "a lone surrogate for a replacement sign": [SOUND.replace("\ufffd", "\\ud800"), "record 4 is missing"],
  "a bad byte for a replacement sign": [withBrokenUtf8(), "record 4 is missing"],
  "a signed number beyond 64 bits": [file(bundle([weighing(1, { epoch: 2n ** 63n })])), "record 1 is missing"],
  "a signed line that is too long": [
    file(bundle([weighing(1, { actor: "a".repeat(5 << 20) })])),
    "record 1 is missing",
  ],
  "a newer format": [SOUND.replace("bundle-1", "bundle-2"), "newer version"],
  "a CSV file": ["seq,net\r\n1,0.5\r\n", "not a bundle"],
  "an empty file": ["", "not a bundle"],
};
