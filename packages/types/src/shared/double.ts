import type { splitDecimal } from './decimal.js';
import type { refuse } from './refuse.js';

interface Shared {
  refuse: typeof refuse;
  splitDecimal: typeof splitDecimal;
  givesBack: typeof givesBack;
}

/** Whether the double nearest to a decimal text has its digits, in its shortest or exact form. */
export function givesBack(this: Pick<Shared, 'refuse' | 'splitDecimal'>, text: string): boolean {
  const value = Number(text);
  if (!Number.isFinite(value)) return false;
  const spellings = Number.isInteger(value) ? [value, BigInt(value)] : [value];
  const given = `${this.splitDecimal(text)}`;
  return spellings.some((spelling) => `${this.splitDecimal(`${spelling}`)}` === given);
}

/** The nearest double, unless that is infinite, zero by underflow, or a different integer. */
export function parseDouble(this: Shared, text: string): number {
  if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text))
    this.refuse(text, 'is not a number');
  const value = Number(text);
  const ordinary = value !== 0 && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  if (!ordinary && !this.givesBack(text)) this.refuse(text, 'cannot be held exactly by a double');
  return value + 0;
}
