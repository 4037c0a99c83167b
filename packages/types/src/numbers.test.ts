import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isBigInt, isDecimal, isFloat, isInteger } from './index.js';
import { expectAscending, expectRefused, expectValues, traitsOf } from './traits.testing.js';

test.each([isInteger, isBigInt, isFloat, isDecimal])(
  'takes decimal notation alone, within its bounds: %#',
  (factory) => {
    expectRefused(
      factory(),
      'is not a number',
      '',
      ' ',
      ' 1',
      '1\n',
      '0x10',
      '1_000',
      '1,5',
      'NaN',
      'Infinity',
      '-',
      '.',
      '1e',
      '１',
    );
    const bounded = factory({ min: -1, max: 10 });
    expect([bounded('-1'), bounded('1e1')]).toEqual([true, true]);
    expectRefused(bounded, 'is below the minimum -1', '-2');
    expectRefused(bounded, 'is above the maximum 10', '11', '100');
    expect(() => factory({ min: 10, max: 9 })).toThrow('min is above max');
    expect(() => factory({ minimum: 1 })).toThrow('expected options');
  },
);

test('isInteger keeps to what a double holds', () => {
  expectValues(isInteger(), [
    ['007', 7],
    ['-0', 0],
    ['+17.0', 17],
    ['1.7e1', 17],
    ['-9007199254740991', -(2 ** 53 - 1)],
    ['999999999999999', 1e15 - 1],
  ]);
  expectRefused(isInteger(), 'is not an integer', '1.5', '1e-1', '1.0000000000000000001');
  expectRefused(isInteger(), 'too large', '9007199254740993', '1e21', '1e999999999');
});

test('isBigInt keeps every digit', () => {
  expectValues(isBigInt({ min: -(10n ** 30n) }), [
    ['-9007199254740993', -9007199254740993n],
    ['-0', 0n],
    ['1e9999', 10n ** 9999n],
  ]);
  expectRefused(isBigInt(), 'is not an integer', '1.5');
  expectRefused(isBigInt(), 'more than 10000 digits', '1e10000', `1e${'9'.repeat(400)}`);
});

test('isFloat is finite, and changes no integer', () => {
  expectValues(isFloat(), [
    ['-0', 0],
    ['.1', 0.1],
    ['0.10000000000000001', 0.1],
    ['1e23', 1e23],
    ['5e-324', 5e-324],
    ['1152921504606846976', 2 ** 60],
  ]);
  expectRefused(isFloat(), 'cannot be held exactly', '1e309', '1e-400', '9007199254740993');
});

test('isDecimal has one text for each value', () => {
  expectValues(isDecimal(), [
    ['1.10', '1.1'],
    ['11e-1', '1.1'],
    ['-0.00', '0'],
    ['+.050', '0.05'],
    ['12e2', '1200'],
    [`${'9'.repeat(9999)}.9`],
  ]);
  expectRefused(isDecimal(), 'the precision is 10000', '1e10000', '1e-10001', '1e999999999999');
  expectAscending(isDecimal(), [
    '-10',
    '-9.5',
    '-9',
    '-0.1',
    '0',
    '0.05',
    '0.5',
    '2',
    '10',
    '10.01',
  ]);
});

test('isDecimal keeps to its precision and scale', () => {
  const money = isDecimal({ precision: 5, scale: 2, min: '-0.50' });
  expectValues(money, [['999.990', '999.99'], ['-0.5']]);
  expectRefused(money, '"1.005" has 3 decimal places; the scale is 2', '1.005');
  expectRefused(money, '"1000" needs 6 digits; the precision is 5', '1000');
  expectValues(isDecimal({ precision: 3 }), [['123'], ['0.123']]);
  for (const options of [
    { precision: 0 },
    { scale: -1 },
    { scale: 1.5 },
    { precision: 2, scale: 3 },
    { min: 'low' },
  ]) {
    expect(() => isDecimal(options)).toThrow(TypeError);
  }
});

test('isDecimal agrees with exact bigint arithmetic', () => {
  const { read, compare } = traitsOf(isDecimal());
  const decimal = fc.tuple(
    fc.oneof(fc.bigInt(-20n, 20n), fc.bigInt()),
    fc.integer({ min: -40, max: 40 }),
  );
  const exact = ([units, exponent]) => units * 10n ** BigInt(exponent + 40);
  fc.assert(
    fc.property(decimal, decimal, (a, b) => {
      const [x, y] = [a, b].map((each) => read(each.join('e')));
      const [whole, fraction = ''] = x.split('.');
      expect(x).toMatch(/^(0|-?(0\.\d*[1-9]|[1-9]\d*(\.\d*[1-9])?))$/);
      expect(BigInt(whole + fraction.padEnd(40, '0'))).toBe(exact(a));
      expect(Math.sign(compare(x, y)) + 0).toBe(Math.sign(Number(exact(a) - exact(b))));
    }),
    { seed: 2, numRuns: 3000 },
  );
});

test('isFloat writes a large integer with its exact digits', () => {
  expect(traitsOf(isFloat()).write(2 ** 60)).toBe('1152921504606846976');
});
