import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GrowingColumn } from './column.js';

const sealed = { text: 'x', open: () => ({}) };
const RUNS = {
  integers: (at) => at - 5,
  doubles: (at) => at / 8,
  repeated: (at) => `t${at % 7}`,
  unique: (at) => `u${at}`,
  booleans: (at) => at % 2 === 0,
  bigints: (at) => BigInt(at % 3),
  objects: () => sealed,
};

test('gives back what was written, through every change of form', () => {
  const forms = new Set();
  const run = fc.tuple(
    fc.constantFrom(...Object.values(RUNS)),
    fc.constantFrom(1, 30, 30, 2000, 4096, 70_000),
    fc.boolean(),
    fc.boolean(),
  );
  fc.assert(
    fc.property(fc.array(run, { maxLength: 4 }), (runs) => {
      const column = new GrowingColumn();
      let model = [];
      for (const [make, length, trim, elastic] of runs) {
        const cells = Array.from({ length }, (_, at) => make(at));
        column.resize(model.length + length, elastic);
        column.write(model.length, cells, 0, length);
        model = model.concat(cells);
        if (trim) column.resize(model.length);
        if (trim) column.trim(model.length);
        forms.add(column.data.constructor.name);
      }
      expect(model.findIndex((cell, row) => column.get(row) !== cell)).toBe(-1);
    }),
    { seed: 1970, numRuns: 120 },
  );
  expect([...forms].sort()).toEqual(['Array', 'Float64Array', 'Int32Array', 'Uint16Array']);
});

test('gives one code to each long text and large bigint, and forgets the newest', () => {
  const cells = Array.from({ length: 600 }, (_, at) =>
    at % 2 ? `${'x'.repeat(17_000)}${(at % 300) + 100}` : BigInt(at % 300) << 64n,
  );
  const column = new GrowingColumn();
  column.resize(600);
  column.write(0, cells, 0, 600);
  expect(column.values).toHaveLength(300);
  column.release(300, 600);
  column.release(200, 300);
  expect(column.values).toEqual(cells.slice(0, 200));
  column.write(200, cells, 0, 400);
  expect(cells.slice(0, 400).findIndex((cell, at) => column.get(200 + at) !== cell)).toBe(-1);
  expect(column.values).toHaveLength(300);
});
