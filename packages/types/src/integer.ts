import { defineType } from './define-type.js';
import { bounded } from './shared/bounds.js';
import { joinDecimal, splitDecimal } from './shared/decimal.js';
import { type Bounds, expectOptions } from './shared/options.js';
import { refuse } from './shared/refuse.js';
import { compareScalars, writeScalar } from './shared/scalars.js';
import { numberSchema } from './shared/schema.js';

/** The value of up to 15 digits with an optional minus, which is nearly all integers. */
function plainInteger(text: string): number | undefined {
  const { length } = text;
  const start = length > 1 && text.charCodeAt(0) === 45 ? 1 : 0;
  if (length === 0 || length > 15) return undefined;
  let value = 0;
  for (let at = start; at < length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return start ? 0 - value : value;
}

/** A whole number within ±9007199254740991, judged by its value: `17.0` and `1.7e1` are 17. */
export const isInteger = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'integer',
  version: 1,
  widens: [{ min: 'lower', max: 'higher' }],
  helpers: {
    bounded,
    compareScalars,
    expectOptions,
    plainInteger,
    refuse,
    splitDecimal,
    writeScalar,
  },
  create(options: Bounds<number> = {}) {
    const shared = this;
    shared.expectOptions(options, { min: 'number', max: 'number' });
    const within = shared.bounded(options.min, options.max, shared.compareScalars);
    const schema = { type: 'integer', minimum: options.min, maximum: options.max };
    const integer = {
      parse(text: string): number {
        const plain = shared.plainInteger(text);
        if (plain !== undefined) return within(plain, text);
        const [digits, point] = shared.splitDecimal(text);
        if (digits.length > point) shared.refuse(text, 'is not an integer');
        if (!Number.isSafeInteger(+text)) {
          shared.refuse(text, 'is too large to hold exactly; isBigInt() has room');
        }
        return within(+text + 0, text);
      },
      write: shared.writeScalar,
      compare: shared.compareScalars,
      natural: true,
      kind: 'integer' as const,
      jsonSchema: schema,
      inputSchema: schema,
    };
    return { ...integer, numerals: { ...options, parse: integer.parse, places: 0 } };
  },
});

/** A whole number of up to 10,000 digits, as a bigint, judged by its value. */
export const isBigInt = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'bigint',
  version: 1,
  widens: [{ min: 'lower', max: 'higher' }],
  helpers: {
    bounded,
    compareScalars,
    expectOptions,
    joinDecimal,
    numberSchema,
    refuse,
    splitDecimal,
    writeScalar,
  },
  create(options: Bounds<bigint | number> = {}) {
    const shared = this;
    shared.expectOptions(options, { min: 'bigint or number', max: 'bigint or number' });
    const within = shared.bounded(options.min, options.max, shared.compareScalars);
    return {
      parse(text: string): bigint {
        if (text.length < 100 && /^-?\d+$/.test(text)) return within(BigInt(text), text) as bigint;
        const decimal = shared.splitDecimal(text);
        if (decimal[0].length > decimal[1]) shared.refuse(text, 'is not an integer');
        if (decimal[1] > 10_000) shared.refuse(text, 'has more than 10000 digits');
        return within(BigInt(shared.joinDecimal(decimal, 0)), text) as bigint;
      },
      write: shared.writeScalar,
      compare: shared.compareScalars,
      natural: true,
      kind: 'integer',
      jsonSchema: { type: 'string', pattern: '^(0|-?[1-9]\\d*)$' },
      inputSchema: shared.numberSchema('integer', options.min, options.max),
    };
  },
});
