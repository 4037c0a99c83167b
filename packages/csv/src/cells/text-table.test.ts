import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cutter } from '../rows/cutter.js';
import { blockOf } from '../text/blocks.js';
import { TextTable } from './text-table.js';

function expectCodesOfMap(blocks) {
  const [table, model] = [new TextTable(), new Map()];
  const cutter = new Cutter({ separator: ',', quote: '"' }, Infinity);
  for (const cells of blocks) {
    const lines = cells.map((cell, at) => `${at},"${cell.replaceAll('"', '""')}",${at % 7}\n`);
    const records = cutter.cut(blockOf(lines.join(''), 1));
    const codes = table.encode({ records, starts: records.starts.subarray(0, records.count) }, 2);
    for (const cell of cells) if (!model.has(cell)) model.set(cell, model.size);
    expect(cells.findIndex((cell, row) => codes[row] !== model.get(cell))).toBe(-1);
  }
  expect(table.texts).toEqual([...model.keys()]);
}

test('gives equal cells one code and others different ones, however alike their bytes', () => {
  // All that is not ASCII has one byte, and a NUL looks like the end of a cell.
  const ending = fc.string({
    unit: fc.constantFrom('a', '\0', 'é', 'è', 'ж', '\ud800', '"', '\n'),
    maxLength: 3,
  });
  const cell = fc
    .tuple(fc.constantFrom(0, 3, 7, 9, 10, 11, 12, 255, 300), ending)
    .map(([length, end]) => 'a'.repeat(length) + end);
  fc.assert(fc.property(fc.array(fc.array(cell, { size: '+1' })), expectCodesOfMap), {
    seed: 19,
    numRuns: 150,
  });
});

test('keeps its codes as it grows', () => {
  const block = (start) =>
    Array.from({ length: 9000 }, (_, at) => `${(start + at) * 7}`.padStart(at % 3 ? 1 : 14, 'é'));
  expectCodesOfMap([0, 4000, 0, 30_000, 4000].map(block));
});
