import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { inPieces, loaded, texts } from '../load.testing.js';
import { blockOf, fromLine } from '../text/blocks.js';
import { Cutter } from './cutter.js';
import { firstRow } from './parse.js';

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 30 });

function cut(cutter, block) {
  const records = cutter.cut(block);
  const rows = Array.from({ length: records.count }, (_, row) => records.row(row));
  const lines = [...records.lines.subarray(0, records.count)];
  return { rows, lines, next: records.next, stop: records.stop };
}

test.each([
  { separator: ',', quote: '"' },
  { separator: ', ', quote: '"', escape: '\\' },
  { separator: '\t' },
  { separator: '§', quote: '«', escape: '¬', comment: 'é' },
  { separator: '\0', quote: "'", comment: '#' },
])('cutting on bytes finds what reading each cell as text does, with %j', (dialect) => {
  const marks = [...Object.values(dialect), ...Object.values(dialect), '\n', '\r\n', '\r'];
  const others = ['a', ' ', '-', '+', '\v', '\x01', 'é', 'ж', '😀', '\ud800', '\x80', '\x81'];
  // A long run crosses the parts in which text that is not ASCII is copied.
  const soup = textOf(...marks, ...others, 'abcd', 'x'.repeat(509));
  const cutter = new Cutter(dialect, Infinity);
  fc.assert(
    fc.property(soup, (start) => {
      const whole = blockOf(`${start}\n`, 7);
      const expected = { rows: [], lines: [] };
      let block = whole;
      while (block.count > 0) {
        const isComment = dialect.comment && block.text.startsWith(dialect.comment);
        const row = isComment ? { next: block.line + 1 } : firstRow(block, dialect);
        if (!row) break;
        if (row.cells) expected.rows.push(row.cells);
        if (row.cells) expected.lines.push(block.line);
        block = fromLine(block, row.next);
      }
      const { stop, ...found } = cut(cutter, whole);
      expect(found).toEqual({ ...expected, next: block.line });
      expect(stop !== undefined).toBe(block.count > 0);
    }),
    { seed: 19, numRuns: 1500 },
  );
});

test('finds the rows and the faults that Papa Parse does', () => {
  const soup = textOf('a', ' ', ',', ',', '"', '"', '""', '\n', '\t', '\\', '#');
  fc.assert(
    fc.property(soup, (start) => {
      const text = `${start}\n`;
      const parser = new Papa.Parser({ delimiter: ',', newline: '\n', fastMode: false });
      const { data, errors } = parser.parse(text, 0, true);
      const { rows, stop } = cut(
        new Cutter({ separator: ',', quote: '"' }, Infinity),
        blockOf(text, 1),
      );
      expect(rows).toEqual(errors[0] ? data.slice(0, errors[0].row) : data);
      expect(stop?.cause === 'badQuote').toBe(errors.length > 0);
    }),
    { seed: 18, numRuns: 5000 },
  );
});

const WRITERS = {
  backslashes: [
    { quote: 'none', escape: '\\' },
    (cell) => cell.replace(/[,\\#]|\r\n?|\n/g, (mark) => (mark === '#' ? mark : `\\${mark}`)),
  ],
  'backslashes in quotes': [{ escape: '\\' }, (cell) => `"${cell.replace(/["\\]/g, '\\$&')}"`],
  apostrophes: [{ quote: "'" }, (cell) => `'${cell.replaceAll("'", "''")}'`],
};

test.each(Object.entries(WRITERS))('reads back any cells with %s', async (_, [marks, write]) => {
  const cell = textOf('a', ',', '"', "'", '\\', '\n', '\r\n', '#', 'é');
  const table = fc.array(fc.tuple(cell, cell, fc.boolean()), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(table, fc.constantFrom(1, 1, 1, 700), async (cells, times) => {
      const all = Array.from({ length: times }, () => cells).flat();
      const lines = all.map(
        ([a, b, comment], at) => `${comment ? `# it's "odd\n` : ''}${at},${write(a)},${write(b)}\n`,
      );
      const file = inPieces(`N,A,B\n${lines.join('')}`, 997);
      const options = { ...marks, comment: '#', exact: true };
      expect(await loaded(texts('N', 'A', 'B'), file, options)).toEqual(
        all.map(([a, b], at) => [`${at}`, a, b]),
      );
    }),
    { seed: 18, numRuns: 40 },
  );
});
