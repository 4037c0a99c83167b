import { expect, test } from 'vitest';
import { buildRelation, domainOf, readColumns } from '../columns.js';
import { Relvar } from '../index.js';

const CENTS = {
  name: 'CENTS',
  type: Number,
  serialize: { read: (text) => text * 100, write: (value) => value / 100 },
};
const loaded = () =>
  new Relvar([CENTS, { name: 'TAG', type: String }], { keys: [['CENTS']] }).addAll(
    ['a', 'b', 'a'].map((TAG, at) => ({ CENTS: at + 1, TAG })),
  );

test('reads columns that later changes do not touch', () => {
  const relvar = loaded();
  relvar.delete({ CENTS: 2 });
  const { size, rows, columns, indexOn } = readColumns(relvar);
  relvar.update({ CENTS: 1 }, { CENTS: 0.125 }).add({ CENTS: 2, TAG: 'c' });
  const cells = columns.map(({ data, values }) =>
    Array.from(rows, (row) => (values ? values[data[row]] : data[row])),
  );
  expect([size, cells]).toEqual([
    2,
    [
      [100, 300],
      ['a', 'a'],
    ],
  ]);
  expect([100, 200, 300].map((cell) => indexOn([0])([cell]))).toEqual([0, -1, 2]);
  expect(indexOn([1])).toBeUndefined();
  expect(readColumns(loaded()).rows).toBeUndefined();
  expect(() => readColumns([])).toThrow('expected a relation');
});

test('builds a relation from cells without rereading them, and finds its tuples', () => {
  const source = loaded();
  const data = Array.from({ length: 3000 }, (_, at) => at * 100);
  const tags = { data: data.map((_, at) => at % 2), values: ['even', 'odd'] };
  for (const keys of [source.keys, []]) {
    const built = buildRelation({ heading: source.heading, keys }, 2500, [{ data }, tags]);
    expect([built.size, built.toJSON()[1]]).toEqual([2500, { CENTS: 1, TAG: 'odd' }]);
    expect([2498, 2499, 2500].map((CENTS) => built.has({ CENTS, TAG: 'even' }))).toEqual([
      true,
      false,
      false,
    ]);
    expect(loaded().assign(built).size).toBe(2500);
  }
  expect(() => buildRelation(source, 3001, [{ data }, tags])).toThrow('2 columns of 3001 rows');
});

test('knows the kind of an attribute only where no serializer of its own makes the values', () => {
  const kinds = (attribute) => {
    const { kind, textKind } = domainOf({ name: 'A', ...attribute });
    return [kind, textKind];
  };
  expect(kinds({ type: () => true })).toEqual(['text', 'text']);
  expect(kinds({ type: Date })).toEqual(['timestamp', 'timestamp']);
  expect(kinds(CENTS)).toEqual([undefined, 'float']);
  expect(kinds({ ...CENTS, type: () => true })).toEqual([undefined, undefined]);
  expect([domainOf(CENTS).read(2), domainOf(CENTS).write(200)]).toEqual([200, 2]);
});
