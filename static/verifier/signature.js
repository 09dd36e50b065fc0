// Checks an Ed25519 signature, after RFC 8032. Older browsers cannot, and newer ones differ on weak keys, which
// `stadera verify` refuses. Nothing here is secret, so nothing needs to take constant time.
/* global sha512 */
/* exported isSignedBy */

/** @typedef {{x: bigint, y: bigint, z: bigint}} Point The curve's point (x / z, y / z). */

const FIELD = 2n ** 255n - 19n;
const GROUP_ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;
const COFACTOR = 8n;

const reduced = (/** @type {bigint} */ number) => ((number % FIELD) + FIELD) % FIELD;

/**
 * @param {bigint} base
 * @param {bigint} exponent
 */
function power(base, exponent) {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = reduced(result * result * (bit === "1" ? base : 1n));
  return result;
}

const inverse = (/** @type {bigint} */ number) => power(number, FIELD - 2n);
const littleEndian = (/** @type {Uint8Array} */ bytes) =>
  bytes.reduceRight((sum, byte) => sum * 256n + BigInt(byte), 0n);

const CURVE_D = reduced(-121665n * inverse(121666n));
const ROOT_OF_MINUS_ONE = power(2n, (FIELD - 1n) / 4n);
const NEUTRAL = { x: 0n, y: 1n, z: 1n };
const BASE_POINT = /** @type {Point} */ (decompress(reduced(4n * inverse(5n))));

/**
 * The point whose y is in the low 255 bits, and whose x is odd if the top bit is set. Not every y has one.
 * @param {bigint} packed
 */
function decompress(packed) {
  const y = reduced(BigInt.asUintN(255, packed));
  const square = reduced((y * y - 1n) * inverse(CURVE_D * y * y + 1n));
  const candidate = power(square, (FIELD + 3n) / 8n);
  const x = [candidate, reduced(candidate * ROOT_OF_MINUS_ONE)].find((root) => reduced(root * root) === square);
  if (x === undefined) return null;
  return { x: x % 2n === packed >> 255n ? x : reduced(-x), y, z: 1n };
}

/** @param {Point} point */
function compress({ x, y, z }) {
  const scale = inverse(z);
  return reduced(y * scale) | ((reduced(x * scale) % 2n) << 255n);
}

/**
 * The curve's addition, which also holds for a point and itself.
 * @param {Point} p
 * @param {Point} q
 */
function add(p, q) {
  const xx = reduced(p.x * q.x);
  const yy = reduced(p.y * q.y);
  const zz = reduced(p.z * q.z);
  const below = reduced(zz * zz - CURVE_D * xx * yy);
  const above = reduced(zz * zz + CURVE_D * xx * yy);
  return {
    x: reduced(zz * below * (p.x * q.y + p.y * q.x)),
    y: reduced(zz * above * (yy + xx)),
    z: reduced(below * above),
  };
}

/**
 * @param {Point} point
 * @param {bigint} times
 */
function multiply(point, times) {
  let sum = NEUTRAL;
  for (const bit of times.toString(2)) {
    sum = add(sum, sum);
    if (bit === "1") sum = add(sum, point);
  }
  return sum;
}

/**
 * With a point of small order as its key, one signature would fit many messages.
 * @param {Point} point
 */
function isWeak(point) {
  return compress(multiply(point, COFACTOR)) === compress(NEUTRAL);
}

/**
 * @param {Uint8Array} key
 * @param {Uint8Array} message
 * @param {Uint8Array} signature
 */
function isSignedBy(key, message, signature) {
  const commitment = signature.subarray(0, 32);
  const response = littleEndian(signature.subarray(32));
  const signer = decompress(littleEndian(key));
  const committed = decompress(littleEndian(commitment));
  if (!signer || !committed || response >= GROUP_ORDER) return false;
  if (isWeak(signer) || isWeak(committed)) return false;
  const challenge = littleEndian(sha512(Uint8Array.from([...commitment, ...key, ...message]))) % GROUP_ORDER;
  const negated = { ...signer, x: reduced(-signer.x) };
  return compress(add(multiply(BASE_POINT, response), multiply(negated, challenge))) === littleEndian(commitment);
}
