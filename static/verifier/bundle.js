// Checks a bundle by the rules in docs/ledger-format.md, in the same order as `stadera verify`.
/* global sha256, toHex, fromHex, isSignedBy */
/* exported verifyBundle, Finding */

/** @typedef {Record<string, string | null>} Columns A number stays text, so that no digit of it is ever rounded. */

/** What is wrong with a bundle: the name of a sentence in the page, and the values for its blanks. */
class Finding extends Error {
  constructor(/** @type {string} */ name, /** @type {Record<string, unknown>} */ values = {}) {
    super(name);
    this.values = values;
  }
}

const BUNDLE_FORMAT = "stadera-bundle-1";

// A line must be exactly as the server writes it. If a field were added, given twice or spelt in another way, another
// JSON parser might read values that were never checked. So each kind of line is a pattern, with one way to write it.
const PLAIN = String.raw`[^"\\\x00-\x1f]*`;
const ESCAPE = String.raw`\\(?:["\\bfnrt]|u00(?:0[0-7bef]|1[0-9a-f]))`;
const TEXT = `"${PLAIN}(?:${ESCAPE}${PLAIN})*"`;
const NUMBER = "0|-?[1-9][0-9]{0,18}";
const TEXT_OR_NULL = `null|${TEXT}`;
const NUMBER_OR_NULL = `null|${NUMBER}`;
const HASH = `"[0-9a-f]{64}"`;

/** @type {Record<string, Record<string, string>>} */
const TABLES = {
  weighings: {
    kind: TEXT,
    instrument: TEXT,
    epoch: NUMBER_OR_NULL,
    alibi_id: NUMBER_OR_NULL,
    net: TEXT_OR_NULL,
    gross: TEXT_OR_NULL,
    tare: TEXT_OR_NULL,
    unit: TEXT,
    happened_after: TEXT_OR_NULL,
    happened_by: TEXT,
    source: TEXT,
    actor: TEXT_OR_NULL,
    reference: TEXT_OR_NULL,
    command_seq: NUMBER_OR_NULL,
    settings_seq: NUMBER_OR_NULL,
    gap_seq: NUMBER_OR_NULL,
  },
  audit: {
    actor: TEXT,
    action: TEXT,
    subject: TEXT_OR_NULL,
    message: TEXT,
    details: TEXT,
    refers_seq: NUMBER_OR_NULL,
    key: TEXT_OR_NULL,
  },
  gaps: {
    instrument: TEXT,
    epoch: NUMBER,
    first_id: NUMBER,
    last_id: NUMBER,
    happened_after: TEXT_OR_NULL,
    happened_by: TEXT,
    follows_seq: NUMBER,
  },
};

/** The value of a field as it is written, or `undefined` for a number that does not fit in 64 bits. */
function fieldValue(/** @type {string} */ written) {
  if (written === "null") return null;
  if (written.startsWith('"')) return written.includes("\\") ? String(JSON.parse(written)) : written.slice(1, -1);
  return written.length < 19 || BigInt.asIntN(64, BigInt(written)) === BigInt(written) ? written : undefined;
}

/** Makes a reader of lines that have just these fields, in this order. It gives null for any other line. */
function lineReader(/** @type {Record<string, string>} */ patterns) {
  const names = Object.keys(patterns);
  const whole = new RegExp(`^\\{${names.map((name) => `"${name}":(${patterns[name]})`).join(",")}\\}$`);
  return (/** @type {string} */ line) => {
    const match = whole.exec(line);
    if (!match) return null;
    /** @type {Columns} */
    const fields = {};
    for (let at = 0; at < names.length; at++) {
      const value = fieldValue(match[at + 1]);
      if (value === undefined) return null;
      fields[names[at]] = value;
    }
    return fields;
  };
}

const readOpening = lineReader({
  format: TEXT,
  site: TEXT,
  from: TEXT_OR_NULL,
  to: TEXT_OR_NULL,
  first_seq: NUMBER,
  last_seq: NUMBER,
  prev: HASH,
});
const readClosing = lineReader({ hash: HASH, key: HASH, signature: `"[0-9a-f]{128}"` });
const recordReaders = Object.entries(TABLES).map(([table, columns]) =>
  lineReader({ seq: NUMBER, recorded_at: TEXT, table: `"${table}"`, ...columns, prev: HASH, hash: HASH }),
);

const utf8 = new TextEncoder();

/** Each value as `LENGTH:TEXT,`, where the length counts bytes, and each null as `-,`. */
function encode(/** @type {(string | null)[]} */ values) {
  const byteCount = (/** @type {string} */ text) => (/[^ -~]/.test(text) ? utf8.encode(text) : text).length;
  return utf8.encode(values.map((value) => (value === null ? "-," : `${byteCount(value)}:${value},`)).join(""));
}

/** The hash that a record's columns give. */
function digest(/** @type {string | null} */ site, /** @type {Columns} */ record) {
  const { table, prev, seq, recorded_at } = record;
  const own = Object.keys(TABLES[String(table)]).map((column) => record[column]);
  return toHex(sha256(encode(["stadera-record-1", site, table, prev, seq, recorded_at, ...own])));
}

/**
 * Reads the record that is due, and gives it if it is as written and follows the hash `prev`.
 * @param {string} line
 * @param {string | null} site
 * @param {bigint} due
 * @param {string | null} prev
 */
function checkedRecord(line, site, due, prev) {
  const record = recordReaders.reduce((found, read) => found ?? read(line), /** @type {Columns | null} */ (null));
  if (!record) throw new Finding("record-unreadable", { seq: due });
  const seq = BigInt(String(record.seq));
  if (seq < due) throw new Finding("number-taken", { seq });
  if (seq > due) throw new Finding("record-missing", { seq: due });
  if (digest(site, record) !== record.hash) throw new Finding("record-changed", { seq });
  if (record.prev !== prev) throw new Finding("does-not-follow", { seq, before: seq - 1n });
  return record;
}

/**
 * Gives the first line's fields, the last hash and the key's fingerprint, or throws a `Finding`.
 * @param {Lines} lines
 * @param {(record: Columns) => void} keep Hears each record. None may be trusted until the whole check has passed.
 */
async function verifyBundle(lines, keep) {
  const opening = readOpening(await lines.next());
  if (!opening) throw new Finding("not-a-bundle");
  const { format, site, from, to, first_seq, last_seq, prev } = opening;
  if (format !== BUNDLE_FORMAT) throw new Finding("newer-format", { format: JSON.stringify(format) });
  const first = BigInt(String(first_seq));
  const last = BigInt(String(last_seq));
  if (first < 1n || first > last) throw new Finding("first-line-changed");

  let hash = prev;
  for (let due = first; due <= last; due++) {
    const record = checkedRecord(await lines.next(), site, due, hash);
    hash = record.hash;
    keep(record);
  }

  const closing = readClosing(await lines.next());
  if (!closing) throw new Finding("not-signed", { seq: last });
  const key = fromHex(String(closing.key));
  const signed = encode([format, site, from, to, first_seq, last_seq, prev, hash]);
  const isSigned = closing.hash === hash && isSignedBy(key, signed, fromHex(String(closing.signature)));
  if (!isSigned) throw new Finding("wrong-signature", { seq: first });
  if (!(await lines.isAtEnd())) throw new Finding("text-added");
  return { site, from, to, first, last, hash, fingerprint: toHex(sha256(key)) };
}
