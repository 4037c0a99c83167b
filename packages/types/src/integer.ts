import { defineType } from './define-type.js';
import { bounded } from './shared/bounds.js';
import { joinDecimal, splitDecimal } from './shared/decimal.js';
import { type Bounds, expectOptions } from './shared/options.js';
import { refuse } from './shared/refuse.js';
import { compareScalars, writeScalar } from './shared/scalars.js';

/** A whole number within ±9007199254740991, judged by its value: `17.0` and `1.7e1` are 17. */
export const isInteger = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'integer',
  version: 1,
  helpers: { bounded, compareScalars, expectOptions, refuse, splitDecimal, writeScalar },
  create(options: Bounds<number> = {}) {
    const shared = this;
    shared.expectOptions(options, { min: 'number', max: 'number' });
    const within = shared.bounded(options.min, options.max, shared.compareScalars);
    return {
      parse(text: string): number {
        if (!/^-?\d{1,15}$/.test(text)) {
          const [digits, point] = shared.splitDecimal(text);
          if (digits.length > point) shared.refuse(text, 'is not an integer');
          if (!Number.isSafeInteger(+text))
            shared.refuse(text, 'is too large to hold exactly; isBigInt() has room');
        }
        return within(+text + 0, text);
      },
      write: shared.writeScalar,
      compare: shared.compareScalars,
      kind: 'integer',
      jsonSchema: { type: 'integer', minimum: options.min, maximum: options.max },
    };
  },
});

/** A whole number of up to 10,000 digits, as a bigint, judged by its value. */
export const isBigInt = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'bigint',
  version: 1,
  helpers: {
    bounded,
    compareScalars,
    expectOptions,
    joinDecimal,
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
        const decimal = shared.splitDecimal(text);
        if (decimal[0].length > decimal[1]) shared.refuse(text, 'is not an integer');
        if (decimal[1] > 10_000) shared.refuse(text, 'has more than 10000 digits');
        return within(BigInt(shared.joinDecimal(decimal, 0)), text) as bigint;
      },
      write: shared.writeScalar,
      compare: shared.compareScalars,
      kind: 'integer',
      jsonSchema: { type: 'string', pattern: '^-?\\d+$' },
    };
  },
});
