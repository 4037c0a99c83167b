import type { Traits } from './type.js';

/** A double gives back this many digits. */
const MAX_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MAX_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** The plain numbers that a type has promised to take as they are. */
export interface Numerals {
  /** The most decimal places. It is `Infinity` where every double will do. */
  readonly places: number;
  readonly min: number;
  readonly max: number;
}

/** The promise holds for one `parse`, and not for a type that has copied the traits and replaced it. */
export function numeralsOf({ numerals }: Traits, parse: unknown): Numerals | undefined {
  if (!parse || numerals?.parse !== parse) return undefined;
  const { places = Infinity, min = -Infinity, max = Infinity } = numerals;
  return { places, min, max };
}

/** The number that a text spells, or NaN if only the type can tell. */
export function readNumeral(text: string, { places, min, max }: Numerals): number {
  const { length } = text;
  if (length > MAX_DIGITS + 2) return NaN;
  const start = length > 1 && text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let point = length;
  for (let at = start; at < length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === POINT - ZERO && point === length && at < length - 1) point = at;
    else return NaN;
  }
  const whole = point - start;
  const fraction = point < length ? length - point - 1 : 0;
  if (whole === 0 || whole + fraction > MAX_DIGITS || fraction > places) return NaN;
  if (whole > 1 && text.charCodeAt(start) === ZERO) return NaN;
  // Both are exact, so the quotient is the double nearest to the text.
  const size = fraction === 0 ? digits : digits / POWERS_OF_TEN[fraction]!;
  const value = start === 0 ? size : -size || NaN;
  return value >= min && value <= max ? value : NaN;
}

/** Whether a number is surely a value, so that it need not be spelt and read back. */
export function isNumeral(value: number, { places, min, max }: Numerals): boolean {
  if (!(value >= min && value <= max)) return false;
  if ((value | 0) === value) return !Object.is(value, -0);
  if (places === Infinity) return Math.abs(value) < 1e15;
  const scale = POWERS_OF_TEN[Math.min(places, MAX_DIGITS)]!;
  return Math.abs(value * scale) < 1e15 && Math.round(value * scale) / scale === value;
}
