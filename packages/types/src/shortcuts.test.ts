import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as types from './index.js';
import { traitsOf } from './traits.testing.js';

const outcome = (type, text) => {
  try {
    return traitsOf(type).parse(text);
  } catch (error) {
    return error.name;
  }
};

test.each([
  ['isInteger', types.isInteger({ min: -500 })],
  ['isBigInt', types.isBigInt({ max: 10n ** 16n })],
  ['isFixnum(0)', types.isFixnum(0)],
  ['isFixnum(2)', types.isFixnum(2, { min: -500 })],
  ['isDecimal', types.isDecimal()],
  ['isDecimal with limits', types.isDecimal({ precision: 6, scale: 2 })],
  ['isDecimal with no scale', types.isDecimal({ precision: 4 })],
])('%s judges plain digits as it judges them with an exponent', (_, type) => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?[0189]{0,18}(\.[019]{0,4})?$/), (text) => {
      expect(outcome(type, text)).toBe(outcome(type, `${text}e0`));
    }),
    { seed: 1970, numRuns: 2000 },
  );
});

test('a timestamp in canonical form is judged as it is with an offset', () => {
  const type = types.isTimestamp();
  const two = (max) => fc.nat(max).map((n) => `${n}`.padStart(2, '0'));
  const parts = fc.tuple(
    fc.constantFrom('1900', '2000', '2023', '2024'),
    two(13),
    fc.oneof(two(32), fc.constantFrom('29', '30', '31')),
    two(24),
    two(60),
    two(60),
    fc.constantFrom('', '.5', '.50', '.0'),
  );
  fc.assert(
    fc.property(parts, ([year, month, day, hour, minute, second, fraction]) => {
      const text = `${year}-${month}-${day}T${hour}:${minute}:${second}${fraction}`;
      expect(outcome(type, `${text}Z`)).toBe(outcome(type, `${text}+00:00`));
    }),
    { seed: 1970, numRuns: 4000 },
  );
});
