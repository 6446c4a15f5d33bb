/**
 * Exact conversion between doubles and decimal digits, without making a string. Both ways multiply by a power of ten
 * held to 106 bits (Dekker 1971), and give up in the rare case where that does not settle the last bit.
 */
const WIDEST = 270;
const SPLITTER = 2 ** 27 + 1;
const DOUBT = 2 ** -90;
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Each power of ten as a rounded value and what the rounding lost; filled in when first needed. */
const powers = new Float64Array(2 * (2 * WIDEST + 1));

function powerIndex(exponent: number): number {
  const at = 2 * (exponent + WIDEST);
  if (powers[at] === 0) tabulate(exponent, at);
  return at;
}

function tabulate(exponent: number, at: number): void {
  const shift = 120 - Math.floor(exponent * Math.log2(10));
  const [up, down] = [exponent, -exponent].map((power) => 10n ** BigInt(Math.max(power, 0)));
  const scaled = (up << BigInt(shift)) / down;
  const rounded = Number(scaled);
  powers[at] = rounded * 2 ** -shift;
  powers[at + 1] = Number(scaled - BigInt(rounded)) * 2 ** -shift;
}

/** What rounding took from `product`, which is `a * b`. */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to the digits of `head`, then the `tailDigits` digits of `tail`, times ten to the `exponent`;
 * NaN if in doubt. Each part has at most 15 digits.
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tail === 0) {
    const power = exponent + tailDigits;
    if (power >= -22 && power <= 22) return power < 0 ? head / EXACT_POWERS[-power] : head * EXACT_POWERS[power];
  }
  if (exponent < -WIDEST || exponent > WIDEST - 30) return NaN;
  const shifted = head * EXACT_POWERS[tailDigits];
  const whole = shifted + tail;
  const wholeRest = shifted - whole + tail + productError(head, EXACT_POWERS[tailDigits], shifted);
  const at = powerIndex(exponent);
  const product = whole * powers[at];
  const rest = productError(whole, powers[at], product) + whole * powers[at + 1] + wholeRest * powers[at];
  const above = product + (rest + product * DOUBT);
  return above === product + (rest - product * DOUBT) ? above : NaN;
}

const asDouble = new Float64Array(1);
const asWords = new Int32Array(asDouble.buffer);

/** The first 9 digits, the next 8, and the power of ten of the first digit. */
export type Digits = Int32Array;

/** Finds 17 digits that read back as this positive value, ending in all the zeros that they can. False if in doubt. */
export function findDigits(value: number, digits: Digits): boolean {
  if (!(value > 1e-240 && value < 1e240)) return false;
  asDouble[0] = value;
  const highWord = asWords[1];
  const isPowerOfTwo = asWords[0] === 0 && (highWord & 0xfffff) === 0;
  let exponent = (((highWord >> 20) - 1023) * 78913) >> 18;
  if (value >= powers[powerIndex(exponent + 1)]) exponent++;
  const at = powerIndex(16 - exponent);
  const product = value * powers[at];
  let head = Math.floor(product / 1e8);
  const tail = product - head * 1e8 + (productError(value, powers[at], product) + value * powers[at + 1]);

  // Digits stand for the value if they are nearer to it than half the gap to the next double.
  asWords[1] = (highWord & 0x7ff00000) - ((isPowerOfTwo ? 54 : 53) << 20);
  asWords[0] = 0;
  const reach = asDouble[0] * powers[at] - 1e-6;
  let rounded = Math.floor(tail / 100 + 0.5) * 100;
  if (Math.abs(rounded - tail) > reach) rounded = Math.floor(tail / 10 + 0.5) * 10;
  if (Math.abs(rounded - tail) > reach) rounded = Math.floor(tail + 0.5);
  if (Math.abs(rounded - tail) > reach) return false;

  const carry = Math.floor(rounded / 1e8);
  head += carry;
  digits[0] = head;
  digits[1] = rounded - carry * 1e8;
  digits[2] = exponent;
  return head >= 1e8 && head < 1e9;
}
