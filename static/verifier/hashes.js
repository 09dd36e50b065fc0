// SHA-256 and SHA-512, after FIPS 180-4. A browser's own are missing on some pages, and answer only by a promise each.
/* exported sha256, sha512, toHex, fromHex */

/** @type {bigint[]} */
const PRIMES = [];
for (let number = 2n; PRIMES.length < 80; number++) {
  if (PRIMES.every((prime) => number % prime !== 0n)) PRIMES.push(number);
}

/**
 * The first 64 bits after the point of a prime's root. All the constants of both hashes are made so.
 * @param {bigint} prime
 * @param {bigint} degree
 */
function rootBits(prime, degree) {
  const scaled = prime << (64n * degree);
  let root = 0n;
  for (let bit = 1n << 68n; bit > 0n; bit >>= 1n) {
    if ((root | bit) ** degree <= scaled) root |= bit;
  }
  return BigInt.asUintN(64, root);
}

const START_512 = PRIMES.slice(0, 8).map((prime) => rootBits(prime, 2n));
const ROUNDS_512 = PRIMES.map((prime) => rootBits(prime, 3n));
const START_256 = Int32Array.from(START_512, (word) => Number(word >> 32n));
const ROUNDS_256 = Int32Array.from(ROUNDS_512.slice(0, 64), (word) => Number(word >> 32n));
const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** @param {Uint8Array} bytes */
function toHex(bytes) {
  let hex = "";
  for (const byte of bytes) hex += HEX_PAIRS[byte];
  return hex;
}

/** @param {string} hex */
function fromHex(hex) {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/**
 * The message, a one bit, zeros, and the message's length in bits, which together fill whole blocks.
 * @param {Uint8Array} message
 * @param {number} blockBytes
 */
function padded(message, blockBytes) {
  const lengthBytes = blockBytes / 8;
  const bytes = new Uint8Array(Math.ceil((message.length + 1 + lengthBytes) / blockBytes) * blockBytes);
  bytes.set(message);
  bytes[message.length] = 0x80;
  const view = new DataView(bytes.buffer);
  view.setBigUint64(bytes.length - 8, BigInt(message.length * 8));
  return view;
}

/** Every call uses it afresh, which spares an allocation for each record. */
const schedule256 = new Int32Array(64);
const rotate32 = (/** @type {number} */ word, /** @type {number} */ by) => (word >>> by) | (word << (32 - by));

/**
 * @param {Int32Array} state
 * @param {DataView} blocks
 * @param {number} start
 */
function compress256(state, blocks, start) {
  const words = schedule256;
  for (let at = 0; at < 16; at++) words[at] = blocks.getInt32(start + 4 * at);
  for (let at = 16; at < 64; at++) {
    const far = words[at - 15];
    const near = words[at - 2];
    const sigma0 = rotate32(far, 7) ^ rotate32(far, 18) ^ (far >>> 3);
    const sigma1 = rotate32(near, 17) ^ rotate32(near, 19) ^ (near >>> 10);
    words[at] = words[at - 16] + sigma0 + words[at - 7] + sigma1;
  }
  let { 0: a, 1: b, 2: c, 3: d, 4: e, 5: f, 6: g, 7: h } = state;
  for (let at = 0; at < 64; at++) {
    const sum1 = rotate32(e, 6) ^ rotate32(e, 11) ^ rotate32(e, 25);
    const sum0 = rotate32(a, 2) ^ rotate32(a, 13) ^ rotate32(a, 22);
    const first = (h + sum1 + ((e & f) ^ (~e & g)) + ROUNDS_256[at] + words[at]) | 0;
    const second = (sum0 + ((a & b) ^ (a & c) ^ (b & c))) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  [a, b, c, d, e, f, g, h].forEach((word, at) => (state[at] += word));
}

/** @param {Uint8Array} message */
function sha256(message) {
  const state = START_256.slice();
  const blocks = padded(message, 64);
  for (let start = 0; start < blocks.byteLength; start += 64) compress256(state, blocks, start);
  return new Uint8Array(32).map((_, at) => state[at >> 2] >>> (24 - 8 * (at & 3)));
}

/**
 * It hashes one short message for each bundle, so it need not be quick.
 * @param {Uint8Array} message
 */
function sha512(message) {
  const cut = (/** @type {bigint} */ word) => BigInt.asUintN(64, word);
  const rotate = (/** @type {bigint} */ word, /** @type {bigint} */ by) => cut((word >> by) | (word << (64n - by)));
  const blocks = padded(message, 128);
  let state = START_512;
  for (let start = 0; start < blocks.byteLength; start += 128) {
    const words = Array.from({ length: 16 }, (_, at) => blocks.getBigUint64(start + 8 * at));
    for (let at = 16; at < 80; at++) {
      const far = words[at - 15];
      const near = words[at - 2];
      const sigma0 = rotate(far, 1n) ^ rotate(far, 8n) ^ (far >> 7n);
      const sigma1 = rotate(near, 19n) ^ rotate(near, 61n) ^ (near >> 6n);
      words[at] = cut(words[at - 16] + sigma0 + words[at - 7] + sigma1);
    }
    const mixed = words.reduce(([a, b, c, d, e, f, g, h], word, at) => {
      const sum1 = rotate(e, 14n) ^ rotate(e, 18n) ^ rotate(e, 41n);
      const sum0 = rotate(a, 28n) ^ rotate(a, 34n) ^ rotate(a, 39n);
      const first = h + sum1 + ((e & f) ^ (~e & g)) + ROUNDS_512[at] + word;
      const second = sum0 + ((a & b) ^ (a & c) ^ (b & c));
      return [cut(first + second), a, b, c, cut(d + first), e, f, g];
    }, state);
    state = state.map((word, at) => cut(word + mixed[at]));
  }
  return fromHex(state.map((word) => word.toString(16).padStart(16, "0")).join(""));
}
