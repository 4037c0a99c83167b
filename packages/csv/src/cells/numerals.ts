import type { AttributeDomain } from '@relvar/core/columns';
import type { Selection } from '../rows/cutter.js';

/** The plain numbers that a column's type takes as they are, with the file's decimal mark. */
export interface Numerals extends NonNullable<AttributeDomain['numerals']> {
  readonly point: number;
  /** The numbers that may mark a gap, such as -999. */
  readonly gaps: readonly number[];
}

/** A double gives back this many digits. */
const MAX_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: MAX_DIGITS + 1 }, (_, at) => Number(`1e${at}`));
const MINUS = 45;
const ZERO = 48;

/**
 * Fills `numbers` from the cells whose bounds are `shift` past each row's, with NaN where only the
 * cell's text can tell. Gives whether there is such a cell that is not empty, and one that is.
 */
export function readNumerals(
  { records: { bytes, bounds }, starts }: Selection,
  shift: number,
  { point: mark, places, min, max, gaps }: Numerals,
  numbers: Float64Array,
): { hasOthers: boolean; hasEmpty: boolean } {
  let hasOthers = false;
  let hasEmpty = false;
  for (let row = 0; row < starts.length; row++) {
    const bound = starts[row]! + shift;
    const from = bounds[bound]!;
    const end = bounds[bound + 1]!;
    if (from === end || end - from > MAX_DIGITS + 2) {
      numbers[row] = NaN;
      if (from === end) hasEmpty = true;
      else hasOthers = true;
      continue;
    }
    const start = bytes[from] === MINUS ? from + 1 : from;
    let digits = 0;
    let point = end;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === mark - ZERO && point === end && at < end - 1) point = at;
      else break;
    }
    const whole = point - start;
    const fraction = Math.max(end - point - 1, 0);
    let number = NaN;
    if (at === end && whole > 0 && whole + fraction <= MAX_DIGITS && fraction <= places) {
      // Both are exact, so the quotient is the double nearest to the text.
      const size = digits / POWERS_OF_TEN[fraction]!;
      if (bytes[start] !== ZERO || whole === 1) number = start === from ? size : -size || NaN;
    }
    if (!(number >= min && number <= max) || (gaps.length > 0 && gaps.includes(number))) {
      number = NaN;
      hasOthers = true;
    }
    numbers[row] = number;
  }
  return { hasOthers, hasEmpty };
}
