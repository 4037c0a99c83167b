import { expect, test } from 'vitest';
import { addColumns, buildRelation, readColumn } from './columns.js';
import { Relvar } from './index.js';
import { codesOf, refusalOf } from './refusal.testing.js';

const CENTS = {
  name: 'CENTS',
  type: Number,
  serialize: { read: (text) => text * 100, write: (value) => value / 100 },
};
const AT = { name: 'AT', type: Date, default: '2024-01-01' };
const batch = (columns) => ({
  size: Object.values(columns)[0].length,
  columns: Object.entries(columns),
});
const loaded = () => {
  const relvar = new Relvar([CENTS, AT], { keys: [['CENTS']] });
  addColumns(relvar, [batch({ cents: ['1', '2'] }), batch({ at: ['2025-01-01'], cents: ['3'] })]);
  return relvar;
};

test('reads a copy of a column, without deleted rows', () => {
  const relvar = loaded();
  relvar.delete({ CENTS: 2 });
  readColumn(relvar, 'cents').fill(0);
  expect(readColumn(relvar.snapshot(), 'cents')).toEqual([100, 300]);
  expect(readColumn(relvar, 'at').map((cell) => cell.open())).toEqual([
    new Date('2024-01-01'),
    new Date('2025-01-01'),
  ]);
  expect(() => readColumn(relvar, 'cent')).toThrow('did you mean "CENTS"?');
  expect(() => readColumn([], 'cents')).toThrow('takes a relation');
});

test('adds batches of columns as one change', () => {
  const relvar = loaded();
  const error = refusalOf(() =>
    addColumns(relvar, [batch({ cents: ['4'] }), batch({ cents: ['5', 'x'] })]),
  );
  expect(error.message).toBe('row 3, CENTS: "x" is not a number');
  expect(() => addColumns(relvar, [batch({ cents: ['4'], at: [] })])).toThrow(
    'column "at" has 0 rows, not 1',
  );
  expect(() => addColumns(relvar, [{ columns: [] }])).toThrow('size must be a count');
  expect(() => addColumns(relvar.snapshot(), [])).toThrow('takes a relvar');
  expect(relvar.size).toBe(3);
});

test('builds a relation from cells, without rereading them and without duplicates', () => {
  const relvar = loaded();
  expect(buildRelation([CENTS], batch({ CENTS: readColumn(relvar, 'CENTS') })).toJSON()).toEqual([
    { CENTS: 1 },
    { CENTS: 2 },
    { CENTS: 3 },
  ]);
  expect(buildRelation([AT], batch({ AT: readColumn(relvar, 'AT') })).size).toBe(2);
  expect([0, 3].map((size) => buildRelation([], { size, columns: [] }).size)).toEqual([0, 1]);
  expect(codesOf(() => buildRelation([CENTS], batch({ CENTS: [null] })))).toEqual(['null_value']);
  expect(codesOf(() => buildRelation([CENTS, AT], batch({ CENTS: [] })))).toEqual([
    'missing_attribute',
  ]);
});
