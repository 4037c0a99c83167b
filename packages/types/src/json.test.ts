import { expect, test } from 'vitest';
import { isJson } from './index.js';
import { expectRefused, expectValues, traitsOf } from './traits.testing.js';

const { read, write } = traitsOf(isJson());
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

test('has one text for each value', () => {
  expect(write(read(' { "b": [1.0, -0, null], "a": {"\\u0041": "[\\"1e999"} } '))).toBe(
    '{"a":{"A":"[\\"1e999"},"b":[1,0,null]}',
  );
  expect(write({ b: 1, 10: 2, 9: 3 })).toBe('{"10":2,"9":3,"b":1}');
  expectValues(isJson(), [
    ['"1"', '1'],
    ['1', 1],
    ['false', false],
    ['1e21', 1e21],
    ['[{"a":1},{"a":1}]', [{ a: 1 }, { a: 1 }]],
    [nested(100), JSON.parse(nested(100))],
  ]);
  expect(Object.entries(read('{"__proto__":{"a":1}}'))).toEqual([['__proto__', { a: 1 }]]);
});

test('refuses what would be lost or changed', () => {
  expectRefused(isJson(), 'is not JSON', '', '{a:1}', '[1,]', '"open', ']', '01', 'NaN');
  expectRefused(
    isJson(),
    'would lose digits',
    '9007199254740993',
    '{"a":[0.1234567890123456789]}',
    '1e999',
    '1e-999',
  );
  expectRefused(isJson(), 'twice', '{"a":1,"a":2}', '[{"a":{"b":1},"\\u0061":2}]');
  expectRefused(isJson(), 'nested more than 100', nested(101), '['.repeat(1e6));
  expectRefused(isJson(), 'null may stand only inside', ' null');
});

test('refuses an object that JSON cannot hold', () => {
  const cycle = {};
  cycle.self = cycle;
  for (const value of [
    { a: undefined },
    [Number.NaN],
    Array(1),
    { a: 1n },
    new Date(),
    new Map(),
    [() => 1],
    cycle,
  ]) {
    expect(() => write(value)).toThrow(/JSON cannot hold|nested more/);
  }
});

test('refuses an integer that would be written with other digits', () => {
  expectRefused(isJson(), 'would lose digits', '1152921504606846976');
});
