import { Relvar } from '@relvar/core';
import * as types from '@relvar/types';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCsv, toCsv, toCsvChunks } from './index.js';
import { inPieces, orders, texts } from './load.testing.js';

const BACK = { exact: true, unescapeFormulas: true };

test('writes a header, then each tuple as toJSON does', () => {
  const relvar = orders().addAll([1, 2, 3].map((ID) => ({ ID, NAME: 'a "b"', PRICE: -ID })));
  relvar.delete({ ID: 2 });
  expect(toCsv(relvar)).toBe(
    'ID,NAME,PRICE,DUE\n1,"a ""b""",-1.00,2000-01-01\n3,"a ""b""",-3.00,2000-01-01\n',
  );
  expect(toCsv(texts('a', 'b'), { separator: ';', newline: '\r\n', bom: true })).toBe(
    '\ufeffa;b\r\n',
  );
});

test.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1+1', "'-1+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [' =1', "' =1"],
  ['\t1', '"\'\t1"'],
  ["'=1", "''=1"],
  ['-1.5e-7', '-1.5e-7'],
  ["'tis", "'tis"],
])('writes %j as %j', (text, field) => {
  expect(toCsv(texts('a').add({ a: text }))).toBe(`a\n${field}\n`);
});

test('escapes names too, and nothing if told not to', () => {
  expect(toCsv(texts('=a'))).toBe("'=a\n");
  expect(toCsv(texts('=a').add({ '=a': '=1' }), { escapeFormulas: false })).toBe('=a\n=1\n');
});

test('gives a large relation in pieces, as it stood', () => {
  const relvar = texts('a').addAll(Array.from({ length: 30_000 }, (_, a) => ({ a })));
  const [whole, chunks] = [toCsv(relvar), toCsvChunks(relvar)];
  relvar.clear();
  const pieces = [...chunks];
  expect([pieces.length > 1, pieces.join('')]).toEqual([true, whole]);
});

test('any relation of text comes back equal', async () => {
  const text = fc.string({
    unit: fc.constantFrom(...'a1,;|\t"\'=- \r\n\ufeff\0é', '\r\n', '\ud800', 'sep='),
    maxLength: 4,
  });
  const relation = fc.uniqueArray(text, { maxLength: 3 }).chain((names) =>
    fc.tuple(
      fc.constant(names),
      fc.array(fc.tuple(...names.map(() => text)), { maxLength: 4 }),
      fc.record({
        separator: fc.constantFrom(',', ';', '\t'),
        newline: fc.constantFrom('\n', '\r\n'),
        bom: fc.boolean(),
      }),
      fc.integer({ min: 1, max: 9 }),
    ),
  );
  await fc.assert(
    fc.asyncProperty(relation, async ([names, rows, options, size]) => {
      const attributes = names.map((name) => ({ name, type: String, default: 'other' }));
      const relvar = new Relvar(attributes).addAll(
        rows.map((row) => row.map((cell, at) => [names[at], cell])),
      );
      const again = new Relvar(attributes);
      await loadCsv(again, inPieces(toCsv(relvar, options), size), BACK);
      expect(again.toJSON()).toEqual(relvar.toJSON());
    }),
    { seed: 1970, numRuns: 3000 },
  );
});

test('values of other types come back equal', async () => {
  const samples = [
    [types.isJson(), '{"a":[1,"=x\\n"]}'],
    [types.isBytes(), '+/8='],
    [types.isBigInt(), '-123456789012345678901234567890'],
    [types.isFloat(), '-1e-300'],
    [Date, '+012345-01-01'],
    [Boolean, 'TRUE'],
  ];
  const relvar = new Relvar(samples.map(([type], at) => ({ name: `${at}`, type })));
  relvar.add(samples.map(([, text], at) => [`${at}`, text]));
  const again = new Relvar(relvar.heading);
  await loadCsv(again, toCsv(relvar), BACK);
  expect([...again]).toEqual([...relvar]);
});

test('writes the chosen columns, with a row for each tuple', () => {
  const names = ['a', 'b', 'n'];
  const relvar = new Relvar(names.map((name) => ({ name, type: String })));
  relvar.addAll([1, 2].map((n) => ({ a: 'x', b: 'y', n })));
  expect(toCsv(relvar, { columns: ['B', 'a'] })).toBe('b,a\ny,x\ny,x\n');
  expect(() => toCsv(relvar, { columns: ['c'] })).toThrow('unknown attribute "c"');
});

test('long rows come a few to a piece', () => {
  const rows = Array.from({ length: 1100 }, (_, at) => ({ A: `${at}`, B: 'x'.repeat(20_000) }));
  const pieces = [...toCsvChunks(texts('A', 'B').addAll(rows))];
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(200_000);
  expect(pieces.join('') === `A,B\n${rows.map(({ A, B }) => `${A},${B}\n`).join('')}`).toBe(true);
});

test.each(['.', '-', '1', 'e'])('a number is quoted if it holds the separator %j', (separator) => {
  const relvar = new Relvar([{ name: 'N', type: Number }]).add({ N: -1.5e-9 });
  expect(toCsv(relvar, { separator })).toBe('N\n"-1.5e-9"\n');
});
