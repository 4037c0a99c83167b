import { Relvar } from '@relvar/core';
import { verifyPack } from '@relvar/dictionary/testing';
import * as types from '@relvar/types';
import Ajv from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtIns } from './type-samples.testing.js';

const relvarOf = (type) => new Relvar([{ name: 'v', type }]);
const resultOf = (type, v) => relvarOf(type).heading['~standard'].validate({ v });

test('pass verifyPack on random samples, which covers the round trip and the order of each', () => {
  for (const seed of [1, 2, 3]) {
    const samples = builtIns.map(({ type, valid, invalid }) => ({
      type,
      valid: fc.sample(valid, { seed, numRuns: 40 }),
      invalid,
    }));
    expect(() => verifyPack(types, samples)).not.toThrow();
  }
});

test.each(builtIns)(
  '$name carries a serializer, an order, a kind and a true JSON Schema',
  ({ type, valid }) => {
    const fn = expect.any(Function);
    expect(type['~relvar.v1']).toMatchObject({
      read: fn,
      write: fn,
      compare: fn,
      kind: expect.any(String),
      jsonSchema: expect.any(Object),
    });
    const relvar = relvarOf(type).addAll(
      fc.sample(valid, { seed: 4, numRuns: 50 }).map((v) => ({ v })),
    );
    const schema = relvar.heading['~standard'].jsonSchema.input({ target: 'draft-07' });
    const accepts = new Ajv({ validateFormats: false }).compile(schema);
    expect(relvar.toJSON().filter((row) => !accepts(row))).toEqual([]);
  },
);

test.each(builtIns)(
  '$name refuses or accepts long hostile text, with a short message',
  ({ type }) => {
    const runs = ['1', '0', 'a', 'a.', '1:', '"', '\\', '[', '%', '=', ' ', '\u0301'].map((piece) =>
      piece.repeat(200_000),
    );
    for (const text of runs.flatMap((run) => [
      run,
      `${run}!`,
      `1.${run}1x`,
      `a://${run}@[`,
      `"${run}`,
    ])) {
      expect(resultOf(type, text).issues?.[0].message.length ?? 0).toBeLessThan(1500);
    }
  },
);

test.each([Number, Boolean, BigInt, Date, String])(
  '%o means the same inside a type as in a heading',
  (wrapper) => {
    const parts = (...choices) =>
      fc.tuple(...choices.map((each) => fc.constantFrom(...each))).map((each) => each.join(''));
    const text = fc.oneof(
      parts(
        ['', '-', '+', ' '],
        [
          '',
          '0',
          '17',
          '9007199254740993',
          '1152921504606846976',
          '1152921504606847000',
          'TRUE',
          'false',
        ],
        ['', '', '.', '.50'],
        ['', '', 'e3', 'E-400', 'e400'],
      ),
      parts(
        ['2024', '1900', '+275760', '-000000', '-000001'],
        ['-02-29', '-09-13', '-13-01'],
        ['', 'T23:59', 't00:00:01,50000', 'T24:00', 'T00:00:60', 'T00:00:00.0001'],
        ['', 'Z', '+01', '-0530', '+24:00'],
      ),
    );
    fc.assert(
      fc.property(text, (v) => {
        expect(resultOf(types.isAnyOf(wrapper), v).value).toEqual(resultOf(wrapper, v).value);
      }),
      { seed: 6, numRuns: 1500 },
    );
  },
);

test('takes object values as input, and keeps a set of them', () => {
  const relvar = relvarOf(types.isJson()).addAll([
    { v: { a: 1, b: [2] } },
    { v: '{"b":[2.0],"a":1}' },
    { v: '"1"' },
    { v: 1 },
  ]);
  expect(relvar.toJSON()).toEqual([{ v: '{"a":1,"b":[2]}' }, { v: '"1"' }, { v: '1' }]);
  expect(resultOf(types.isArrayOf(types.isTimestamp()), [new Date(0)]).value).toEqual({
    v: ['1970-01-01T00:00:00Z'],
  });
  expect(resultOf(types.isText(), {}).issues).toMatchObject([{ code: 'invalid_value' }]);
});
