import { defineType } from './define-type.js';
import { bounded } from './shared/bounds.js';
import { splitDecimal } from './shared/decimal.js';
import { givesBack, parseDouble } from './shared/double.js';
import { type Bounds, expectOptions } from './shared/options.js';
import { refuse } from './shared/refuse.js';
import { compareScalars, writeScalar } from './shared/scalars.js';

/**
 * A finite double. A fraction becomes the nearest one, but overflow, underflow and an integer
 * whose digits would change are refused.
 */
export const isFloat = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'float',
  version: 1,
  widens: [{ min: 'lower', max: 'higher' }],
  helpers: {
    bounded,
    compareScalars,
    expectOptions,
    givesBack,
    parseDouble,
    refuse,
    splitDecimal,
    writeScalar,
  },
  create(options: Bounds<number> = {}) {
    const shared = this;
    shared.expectOptions(options, { min: 'number', max: 'number' });
    const within = shared.bounded(options.min, options.max, shared.compareScalars);
    const schema = { type: 'number', minimum: options.min, maximum: options.max };
    const float = {
      parse(text: string): number {
        return within(shared.parseDouble(text), text);
      },
      write(value: number) {
        // `String()` pads a large integer with zeros, which would name another one.
        const padded =
          typeof value === 'number' && Math.abs(value) >= 2 ** 53 && Math.abs(value) < 1e21;
        return shared.writeScalar(padded ? BigInt(value) : value);
      },
      compare: shared.compareScalars,
      natural: true,
      kind: 'float' as const,
      jsonSchema: schema,
      inputSchema: schema,
    };
    return { ...float, numerals: { ...options, parse: float.parse } };
  },
});
