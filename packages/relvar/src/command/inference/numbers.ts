import type { Cell } from '@relvar/core/columns';
import { isBigInt, isDecimal, isFixnum, isInteger } from '@relvar/types';
import { sampleOf } from './column.js';
import { namesDigits, namesId, namesMeasure, namesNumbering } from './names.js';
import { decimalMark, readAs, type Spelling } from './spelling.js';
import type { Typed } from './typed.js';

/** A double gives back this many digits. */
const EXACT_DIGITS = 15;

export const ANY_NUMBER = isDecimal({ precision: 400 });

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const EXPONENT = /\de[+-]?\d/i;

function exactly(places: number, values: readonly Cell[]): Typed {
  return places === 0
    ? { type: isInteger(), kind: 'integer', label: 'integer', values }
    : { type: isFixnum(places), kind: 'fraction', label: `fixnum(${places})`, values };
}

/** A list with no gaps is made apart from the others, so that it holds its doubles with no object for each. */
function cellsOf(numbers: Float64Array): Cell[] {
  const cells = new Array<number>(numbers.length);
  for (let at = 0; at < numbers.length; at++) cells[at] = numbers[at]!;
  return cells;
}

/** Most numbers need no respelling and fit a double, and then one pass tells all. */
export function plainNumbers(texts: readonly string[], spelling: Spelling): Typed | undefined {
  const numbers = new Float64Array(texts.length);
  let whole = 0;
  let places = 0;
  let fewestPlaces = Infinity;
  let hasMinusZero = false;
  let hasGaps = false;
  for (let at = 0; at < texts.length; at++) {
    const text = texts[at]!;
    const { length } = text;
    hasGaps ||= length === 0;
    if (length === 0) continue;
    const start = text.charCodeAt(0) === MINUS ? 1 : 0;
    let digits = 0;
    let point = length;
    for (let place = start; place < length; place++) {
      const digit = text.charCodeAt(place) - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === POINT - ZERO && point === length && place < point - 1) point = place;
      else return undefined;
    }
    const own = Math.max(length - point - 1, 0);
    whole = Math.max(whole, point - start);
    const hasLeadingZero = point > start + 1 && text.charCodeAt(start) === ZERO;
    if (point === start || hasLeadingZero || whole + own > EXACT_DIGITS) return undefined;
    numbers[at] = (start === 0 ? digits : 0 - digits) / POWERS_OF_TEN[own]!;
    places = Math.max(places, own);
    if (own < fewestPlaces) fewestPlaces = own;
    hasMinusZero ||= digits === 0 && start > 0;
  }
  const isRespelt = places > 0 && decimalMark(spelling) !== '.';
  if (isRespelt || whole + places > EXACT_DIGITS) return undefined;
  const values = hasGaps ? texts.map((text, at) => text && numbers[at]!) : cellsOf(numbers);
  return { ...exactly(places, values), isUniform: places === fewestPlaces && !hasMinusZero };
}

/** The narrowest type that holds these texts exactly, with as many places as any is written with. */
export async function asNumbers(
  texts: readonly string[],
  spelling: Spelling,
): Promise<Typed | undefined> {
  // Most columns of another kind fail at once, which a few texts show as well as all of them.
  if (!Array.isArray(await readAs(ANY_NUMBER, sampleOf(texts), spelling))) return undefined;
  const decimals = await readAs(ANY_NUMBER, texts, spelling);
  if (!Array.isArray(decimals)) return undefined;
  const written = RegExp(`(?<!\\p{L})[${decimalMark(spelling)}](\\d+)`, 'u');
  let [whole, places, hasExponent] = [0, 0, false];
  for (const [at, decimal] of decimals.entries()) {
    const [before = '', after = ''] = `${decimal}`.replace('-', '').split('.');
    const isScaled = EXPONENT.test(texts[at]!);
    const shown = isScaled ? '' : (written.exec(texts[at]!)?.[1] ?? '');
    hasExponent ||= isScaled;
    whole = Math.max(whole, before.length);
    places = Math.max(places, after.length, shown.length);
  }
  if (whole + places <= EXACT_DIGITS)
    return exactly(
      places,
      decimals.map((each) => (each === '' ? '' : Number(each))),
    );
  return places === 0 && !hasExponent
    ? { type: isBigInt(), kind: 'integer', label: 'bigint', values: decimals }
    : { type: isDecimal(), kind: 'fraction', label: 'decimal', values: decimals };
}

/** `1.9` and then `1.10`, or both `1.1` and `1.10`, where no part after a point starts with a zero. */
function countsAfterPoint(texts: readonly string[]): boolean {
  const tenths = texts.filter((text) => text.endsWith('.10'));
  if (tenths.length === 0 || texts.some((text) => /\.0\d|^-/.test(text))) return false;
  const wholes = new Set(tenths.map((text) => text.slice(0, -3)));
  return texts.some((text) => /\.[19]$/.test(text) && wholes.has(text.slice(0, -2)));
}

/** Whether texts that can be read as numbers are rather codes, phone numbers, sections or versions. */
export function areCodes(name: string, texts: readonly string[], typed: Typed): boolean {
  const { kind, values, isUniform } = typed;
  if (namesDigits(name)) return true;
  const some = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  if (namesNumbering(name) && some(/\./)) return true;
  if (kind === 'fraction') {
    if (namesId(name) && some(/^\d+\.\d*[1-9]\d*$/) && !namesMeasure(name)) return true;
    if (!namesMeasure(name) && countsAfterPoint(texts)) return true;
  }
  if (isUniform || !some(/^\s*(?:\+|-?0\d|\d+e\d)/i)) return false;
  if (some(/^\s*[+-]?0\d/)) return true;
  if (values.some((value) => Number(value) < 0)) return false;
  const signed = texts.filter((text) => /^\s*\+/.test(text));
  if (signed.length > 0 && signed.every((text) => /^\s*\+\d{1,3}\.\d{7,}\s*$/.test(text)))
    return !namesMeasure(name);
  if (kind === 'fraction' && !some(/^\s*\d+e\d+\s*$/i)) return false;
  if (namesMeasure(name) || some(/[.,%\p{Sc}]|e[+-]/iu)) return false;
  // What is left has a bare plus, as in +44, or a bare exponent, as in 12E4 and 5e3.
  return signed.length > 0 || namesId(name) || some(/E|\d\de|e\d\d/);
}
