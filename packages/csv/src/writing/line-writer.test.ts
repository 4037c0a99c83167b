import { Relvar } from '@relvar/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldOf } from '../cells/field.js';
import { toCsv, toCsvChunks } from '../to-csv.js';

/** Each tuple by itself, with texts alone. */
function plainly(relvar, separator, newline) {
  const rows = [
    Array.from(relvar.heading, ({ name }) => name),
    ...Array.from(relvar, (tuple) => Object.values(tuple.toJSON())),
  ];
  const lineOf = (cells) => cells.map((cell) => fieldOf(`${cell}`, separator)).join(separator);
  return rows.map((cells) => lineOf(cells) + newline).join('');
}

const relvarOf = (rows) =>
  new Relvar(
    Object.entries({ N: Number, SIZE: Number, A: String, B: String }).map(([name, type]) => ({
      name,
      type,
    })),
    { keys: [['N']] },
  ).addAll(rows);

test('writes what joining the texts would', () => {
  const text = fc
    .tuple(
      fc.string({ unit: fc.constantFrom(...'ab1,;" \né€😀\ufeff', '\ud800', '\udfff') }),
      fc.constantFrom(0, 0, 11, 12, 13, 254, 256, 257, 3000),
      fc.constantFrom('x', '€'),
    )
    .map(([start, length, filler]) => start.padEnd(length, filler));
  const size = fc.constantFrom(0, 9, 10, 99, 1e9 - 1, 1e9, 2 ** 31 - 1, 2 ** 31, -1, 0.5, 1e21);
  fc.assert(
    fc.property(
      fc.array(text, { minLength: 1 }),
      fc.array(size, { minLength: 1 }),
      fc.constantFrom(1, 255, 256, 1025, 2100),
      fc.constantFrom(',', '\t', '§', '€', '1'),
      fc.constantFrom('\n', '\r\n'),
      (texts, sizes, length, separator, newline) => {
        const relvar = relvarOf(
          Array.from({ length }, (_, N) => ({
            N,
            SIZE: sizes[N % sizes.length],
            A: texts[N % texts.length],
            B: texts[(N * 7) % texts.length] + (N % 3 ? N : ''),
          })),
        );
        const written = toCsv(relvar, { separator, newline, escapeFormulas: false });
        expect(written === plainly(relvar, separator, newline)).toBe(true);
      },
    ),
    { seed: 19, numRuns: 120 },
  );
});

test('writes more than a column remembers, in pieces of a moderate size', () => {
  const relvar = relvarOf(
    Array.from({ length: 40_000 }, (_, N) => ({
      N,
      SIZE: N / 8,
      A: `${N % 30_000}`.padEnd(250, 'a'),
      B: N % 9000 ? `${N % 5}` : 'b'.repeat(100_000),
    })),
  );
  const pieces = [...toCsvChunks(relvar)];
  expect(pieces.join('') === plainly(relvar, ',', '\n')).toBe(true);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(2 ** 18);
});

test('writes a row that is wider than its buffer', () => {
  const names = Array.from({ length: 400 }, (_, at) => `A${at}`);
  const relvar = new Relvar(names.map((name) => ({ name, type: String })));
  relvar.add(names.map((name) => [name, name.padEnd(256, '€')]));
  expect(toCsv(relvar) === plainly(relvar, ',', '\n')).toBe(true);
});

test('refuses half of a surrogate pair as the separator', () => {
  expect(() => toCsv(relvarOf([]), { separator: '\ud83d' })).toThrow('one character');
});
