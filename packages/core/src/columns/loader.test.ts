import { expect, test } from 'vitest';
import { Loader } from '../columns.js';
import { Database, Relvar } from '../index.js';

const staff = () =>
  new Relvar(
    [
      { name: 'ID', type: Number },
      { name: 'BOSS', type: Number, default: 1 },
    ],
    { keys: [['ID']] },
  );

function start(relvar) {
  const issues = [];
  const loader = new Loader(relvar, (issue) => issues.push(issue));
  const faults = () =>
    issues.map(({ line, code, otherLine = '' }) => `${line} ${code} ${otherLine}`.trim());
  return { loader, issues, faults };
}

test('reports each fault by line, and keeps the other rows', () => {
  const relvar = staff();
  const { loader, issues, faults } = start(relvar);
  loader.addColumns([['1', 'x', null, undefined, '1', '2'], undefined], [2, 3, 7, 8, 9, 10]);
  loader.addRows([{ id: 2, boss: 2 }, 'text', { id: 3 }], [20, 21, 22]);
  expect(relvar.size).toBe(0);
  expect(loader.commit()).toBe(3);
  expect(faults().sort()).toEqual([
    '20 duplicate_key 10',
    '21 not_a_tuple',
    '3 invalid_value',
    '7 null_value',
    '8 missing_attribute',
  ]);
  expect(issues.at(-1).message).toBe('line 10 already has the key {ID: 2}');
  expect(() => loader.commit()).toThrow('this load has ended');
});

test.each(['before', 'during'])(
  'blames the row that clashes with a tuple added %s the load',
  (when) => {
    const relvar = staff();
    if (when === 'before') relvar.add({ ID: 1 });
    const { loader, faults } = start(relvar);
    loader.addColumns(
      [
        ['x', '1', '2', '2'],
        ['1', '5', '1', '3'],
      ],
      [4, 5, 6, 9],
    );
    relvar.add({ ID: 1 });
    expect(loader.commit()).toBe(1);
    expect(faults().sort()).toEqual(['4 invalid_value', '5 duplicate_key', '9 duplicate_key 6']);
  },
);

test.each([0, 1])('leaves out orphans and the rows that refer to them, after %i tuples', (size) => {
  const relvar = staff().addAll([{ ID: 1 }].slice(0, size));
  new Database(
    { relvar },
    { foreignKeys: [{ from: 'relvar', attributes: ['BOSS'], to: 'relvar', references: ['ID'] }] },
  );
  const { loader, faults } = start(relvar);
  loader.addColumns(
    [
      [1, 2, 3, 4, 5, 6],
      [1, 3, 4, 99, 6, 1],
    ],
    [11, 12, 13, 14, 15, 16],
  );
  loader.commit();
  expect(faults()).toEqual([14, 13, 12].map((line) => `${line} missing_reference`));
  expect(relvar.toJSON().map(({ ID }) => ID)).toEqual([1, 5, 6]);
  expect(() => relvar.delete({ ID: 6 })).toThrow('still referred to by 1 tuple');
});

test.each([0, 1])('changes nothing if approval is withheld, after %i tuples', (size) => {
  const relvar = staff().addAll([{ ID: 0 }].slice(0, size));
  const { loader } = start(relvar);
  const ids = Array.from({ length: 3000 }, (_, at) => at + 1);
  loader.addColumns([ids, ids], ids);
  expect(() =>
    loader.commit(() => {
      throw new Error('no');
    }),
  ).toThrow('no');
  expect([relvar.size, relvar.get({ ID: 7 })]).toEqual([size, undefined]);
});

test('refuses wrong arguments', () => {
  const { loader } = start(staff());
  expect(() => start(staff().snapshot())).toThrow('expected a relvar');
  expect(() => loader.addColumns([[]], [])).toThrow('expected 2 columns');
  expect(() => loader.addColumns([[1], []], [1])).toThrow('must have 1 items');
});
