import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as ours from '@relvar/core';
import { readColumns } from '@relvar/core/columns';
import { toDictionary } from '@relvar/dictionary';
import { expect, test } from 'vitest';
import { root, scratch } from './scratch.testing.js';

const { path } = scratch();
cpSync(join(root, 'packages/core/dist'), path('core'), { recursive: true });
const theirs = await import(pathToFileURL(path('core/index.js')).href);

const attributes = [
  {
    name: 'CENTS',
    type: Number,
    serialize: { read: (text) => text * 100, write: (cents) => cents / 100 },
  },
  { name: 'AT', type: Date, default: '2024-01-01' },
];

test('two copies of core share headings, tuples and relations', () => {
  expect(theirs.Relvar).not.toBe(ours.Relvar);
  const foreign = new theirs.Relvar(attributes).add({ cents: '12' });
  const local = new ours.Relvar(foreign.heading).assign(foreign).addAll(foreign);
  expect([local, foreign].map((each) => readColumns(each).columns[0].data[0])).toEqual([
    1200, 1200,
  ]);
  expect([local.heading.equals(foreign.heading), foreign.has([...local][0])]).toEqual([true, true]);
  expect(() => foreign.add({})).toThrow(ours.RefusalError);
  expect(toDictionary({ r: foreign })).toEqual(toDictionary({ r: local }));
});

test('a database ties relvars of both copies', () => {
  const parent = new theirs.Relvar(attributes, { keys: [['CENTS']] }).add({ cents: 1 });
  const child = new ours.Relvar(attributes).add({ cents: 1 });
  new ours.Database(
    { parent, child },
    { foreignKeys: [{ from: 'child', attributes: ['CENTS'], to: 'parent' }] },
  );
  expect(() => parent.clear()).toThrow('still referred to');
  expect(() => child.add({ cents: 2 })).toThrow('refers to no tuple');
  expect([parent.size, child.size]).toEqual([1, 1]);
});
