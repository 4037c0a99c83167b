import { defineType } from './define-type.js';
import { joinDecimal, splitDecimal } from './shared/decimal.js';
import { type Bounds, expectOptions } from './shared/options.js';
import { refuse } from './shared/refuse.js';

/**
 * A number with at most `places` decimal places, judged by its value: `17`, `17.00` and `1.7e1` are
 * one fixnum(1), written `17.0`. Nothing is rounded, so a value that a double cannot give back
 * digit for digit is refused.
 */
export const isFixnum = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'fixnum',
  version: 1,
  widens: ['higher', { min: 'lower', max: 'higher' }],
  helpers: { expect: expectOptions, join: joinDecimal, refuse, split: splitDecimal },
  create(places: number, options: Bounds<number> = {}) {
    const shared = this;
    shared.expect(options, { min: 'number', max: 'number' });
    // A comparison with an absent bound is false.
    const { min, max } = options as Required<Bounds<number>>;
    if (!Number.isInteger(places) || places < 0 || places > 100)
      throw TypeError('places must be a whole number from 0 to 100');
    if (min > max) throw TypeError('min is above max');
    const plain = RegExp(`^(?!.{16})-?\\d+\\.?\\d{0,${places}}$`);
    const scale = +`1e${places}`;
    const fixnum = {
      parse(text: string): number {
        const value = +text + 0;
        // A double gives back any 15 digits, so most texts need no closer look.
        if (!plain.test(text)) {
          const [digits, point] = shared.split(text);
          const has = digits.length - point;
          if (has > places) {
            shared.refuse(
              text,
              `has ${has} decimal place${has > 1 ? 's' : ''}; fixnum(${places}) allows ${places}`,
            );
          }
          if (Math.abs(value) > Number.MAX_SAFE_INTEGER || shared.split(`${value}`)[0] !== digits) {
            shared.refuse(text, 'has more digits than a double holds exactly');
          }
        }
        if (value < min) shared.refuse(text, `is below the minimum ${min}`);
        if (value > max) shared.refuse(text, `is above the maximum ${max}`);
        return value;
      },
      write(value: number): string {
        if (typeof value === 'object') throw TypeError('an object is not a number');
        const units = Math.round(Number(value) * scale);
        const part = units % scale;
        // Printing two small whole numbers is much quicker, and up to 15 digits it is the same.
        if (
          units / scale === value &&
          units >= 0 &&
          units < 1e15 &&
          places < 16 &&
          !(value < min || value > max)
        )
          return places
            ? `${(units - part) / scale}.${`${part}`.padStart(places, '0')}`
            : `${units}`;
        return shared.join(shared.split(`${fixnum.parse(`${value}`)}`), places);
      },
      compare(a: number, b: number): number {
        return a - b;
      },
      natural: true,
      kind: 'decimal' as const,
      jsonSchema: { type: 'number', minimum: min, maximum: max },
      inputSchema: { type: 'number', minimum: min, maximum: max },
    };
    return { ...fixnum, numerals: { parse: fixnum.parse, places, min, max } };
  },
});

/** The serializer that `isFixnum(places)` carries, for use beside any type. */
export function serializeFixnum(places: number): {
  read(text: string): number;
  write(value: number): string;
} {
  const { read, write } = isFixnum(places)['~relvar.v1'];
  return { read: read!, write: write as (value: number) => string };
}
