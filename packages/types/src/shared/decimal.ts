import type { refuse } from './refuse.js';

/** The number ±0.`digits` × 10 ** `point`. `digits` neither starts nor ends with 0. */
export type Decimal = [digits: string, point: number, sign: '' | '-'];

/** Takes decimal text apart without expanding its exponent. Each value has one result. */
export function splitDecimal(this: { refuse: typeof refuse }, text: string): Decimal {
  const [, sign, whole, fraction = '', exponent = 0] =
    /^(?=(-?))[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ??
    this.refuse(text, 'is not a number');
  const digits = /[1-9](\d*[1-9])?/.exec(whole + fraction);
  return digits ? [digits[0], whole!.length - digits.index + +exponent, sign as '-'] : ['', 0, ''];
}

/** Plain notation with exactly `places` decimal places, which must be enough. */
export function joinDecimal([digits, point, sign]: Decimal, places: number): string {
  digits = sign + digits.padEnd(point + places, '0').padStart(places + 1, '0');
  return places ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits;
}
