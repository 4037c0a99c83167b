import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as core from '@relvar/core';
import * as columns from '@relvar/core/columns';
import { loadCsv } from '@relvar/csv';
import { toDictionary } from '@relvar/dictionary';
import { isOptional } from '@relvar/types';
import { describe, expect, test } from 'vitest';
import { root, scratch } from './scratch.testing.js';

const { path } = scratch();
cpSync(join(root, 'packages/core/dist'), path('core'), { recursive: true });
cpSync(join(root, 'packages/integration/fixtures/0b6d3aa/core.txt'), path('released.js'));
const load = (file) => import(pathToFileURL(path(file)).href);
const current = { ...core, ...columns };
const released = await load('released.js');
cpSync(join(root, 'packages/integration/fixtures/7491931/core.txt'), path('second.js'));
const second = await load('second.js');

const attributes = [
  {
    name: 'CENTS',
    type: Number,
    serialize: { read: (text) => text * 100, write: (cents) => cents / 100 },
  },
  { name: 'AT', type: Date, default: '2024-01-01' },
];

describe.each([
  ['another copy', current, await load('core/index.js')],
  ['the first release', current, released],
  ['the first release, the other way round', released, current],
  ['the second release', current, second],
  ['the second release, the other way round', second, current],
])('core and %s', (_, ours, theirs) => {
  test('share headings, tuples and relations', () => {
    expect(theirs.Relvar).not.toBe(ours.Relvar);
    const foreign = new theirs.Relvar(attributes).add({ cents: '12' });
    const local = new ours.Relvar(foreign.heading).assign(foreign).addAll(foreign);
    expect([local, foreign].map((each) => ours.readColumns(each).columns[0].data[0])).toEqual([
      1200, 1200,
    ]);
    expect([local.heading.equals(foreign.heading), foreign.has([...local][0])]).toEqual([
      true,
      true,
    ]);
    expect(() => foreign.add({})).toThrow(ours.RefusalError);
    expect(toDictionary({ r: foreign })).toEqual(toDictionary({ r: local }));
  });

  function tied() {
    const parent = new theirs.Relvar(attributes, { keys: [['CENTS']] }).add({ cents: 1 });
    const child = new ours.Relvar(attributes).add({ cents: 1 });
    const foreignKeys = [{ from: 'child', attributes: ['CENTS'], to: 'parent' }];
    return { parent, child, db: new ours.Database({ parent, child }, { foreignKeys }) };
  }

  test('tie their relvars in one database', () => {
    const { parent, child } = tied();
    expect(() => parent.clear()).toThrow('still referred to');
    expect(() => child.add({ cents: 2 })).toThrow('refers to no tuple');
    expect([parent.size, child.size]).toEqual([1, 1]);
  });

  test("undo each other's changes, and load each other's relvars", () => {
    const { parent, db } = tied();
    let snapshot;
    const orphaning = () => {
      snapshot = parent.update({ cents: 1 }, { cents: 2 }).snapshot();
    };
    expect(() => db.transaction(orphaning)).toThrow('still referred to');
    const codes = [];
    const loader = new ours.Loader(parent, ({ code }) => codes.push(code));
    loader.addRows([{ cents: 3 }, { cents: 1, at: '2000-01-01' }], [1, 2]);
    loader.commit();
    const centsOf = (relation) => relation.toJSON().map(({ CENTS }) => CENTS);
    expect([centsOf(parent), centsOf(snapshot), codes]).toEqual([[1, 3], [2], ['duplicate_key']]);
  });
});

test.each([
  ['first', released],
  ['second', second],
])('a file loads into a relvar of the %s release, empty or not', async (_, { Relvar }) => {
  const rows = Array.from({ length: 10_000 }, (_, at) => ({ ID: at, N: at / 4, T: `t${at % 9}` }));
  const file = (some) => `ID,N,T\n${some.map((row) => Object.values(row)).join('\n')}`;
  const heading = [Number, Number, String].map((type, at) => ({
    name: ['ID', 'N', 'T'][at],
    type,
  }));
  const relvar = new Relvar(heading, { keys: [['ID']] });
  await loadCsv(relvar, file(rows.slice(0, 5000)));
  await loadCsv(relvar, file(rows.slice(4000)));
  expect(relvar.toJSON()).toEqual(rows);
});

test('the first release says that it cannot read the columns of an optional attribute', () => {
  const relvar = new current.Relvar([{ name: 'N', type: isOptional(Number) }]).add({});
  expect(() => released.readColumns(relvar)).toThrow('cannot read optional attributes');
  expect(new released.Relvar(relvar.heading).addAll(relvar).toJSON()).toEqual([{ N: '' }]);
});
