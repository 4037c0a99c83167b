import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isBytes } from './index.js';
import { expectRefused, expectValues, traitsOf } from './traits.testing.js';

test.each(['base64', 'hex'])('agrees with Buffer on %s', (encoding) => {
  const { read, write, compare } = traitsOf(isBytes({ encoding }));
  fc.assert(
    fc.property(fc.uint8Array(), fc.uint8Array({ maxLength: 2 }), fc.nat(3), (a, tail, shared) => {
      const b = Buffer.concat([a.subarray(0, shared), tail]);
      expect([write(b), read(Buffer.from(a).toString(encoding))]).toStrictEqual([
        b.toString(encoding),
        a,
      ]);
      expect(Math.sign(compare(a, b))).toBe(Buffer.compare(a, b));
    }),
    { seed: 5, numRuns: 1000 },
  );
});

test('refuses what is not exactly its encoding', () => {
  expectRefused(
    isBytes(),
    'is not base64',
    'QQ',
    'QQ=',
    'QR==',
    'QUJ=',
    '====',
    'QQ==QQ==',
    'QQ==\n',
    '-_-_',
  );
  expectRefused(isBytes({ encoding: 'hex' }), 'is not hex', 'abc', '0xff', 'gg');
  expectValues(isBytes({ encoding: 'hex' }), [['CAfe', Uint8Array.of(0xca, 0xfe)]]);
  expectRefused(isBytes({ maxLength: 1 }), 'has 2 bytes; the maximum is 1', 'QUI=');
  expect(() => traitsOf(isBytes()).write([1])).toThrow('expected a Uint8Array');
  expect(() => isBytes({ encoding: 'utf8' })).toThrow('base64 or hex');
});
