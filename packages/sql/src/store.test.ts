import { Database, RefusalError, Relvar } from '@relvar/core';
import { trusted } from '@relvar/dictionary';
import * as types from '@relvar/types';
import { CamelCasePlugin } from 'kysely';
import { expect, test } from 'vitest';
import {
  asSet,
  execute,
  failureOf,
  loadFixture,
  onEachEngine,
  tuplesOf,
} from './engines.testing.js';
import { createStore, openStore } from './index.js';
import { sample, sampleWithGaps } from './sample.testing.js';

const TRUSTING = { packs: [types], evaluate: trusted };

async function expectSame(store, db) {
  for (const [name, relvar] of db) {
    expect(asSet(await tuplesOf(store.get(name)))).toEqual(asSet(relvar));
    for (const tuple of [...relvar].slice(0, 20))
      expect(await store.get(name).has(tuple.toJSON())).toBe(true);
  }
}

const isCents = types.defineType({
  pack: 'money',
  name: 'cents',
  version: 1,
  create: () => ({
    parse: (text) => Math.round(text * 100),
    write: (cents) => (cents / 100).toFixed(2),
    kind: 'decimal',
  }),
});

const VALUES = [
  [types.isInteger(), 2 ** 53 - 1, -(2 ** 53) + 1, 0],
  [types.isBigInt(), 2n ** 53n + 1n, -(2n ** 64n) - 1n],
  [types.isDecimal(), `0.${'123456789'.repeat(20)}`, '-1e40'],
  [types.isFixnum(20), '1e-20', '0.1', '1234567890.12345'],
  [types.isFloat(), 5e-324, 1.7976931348623157e308, 0.1 + 0.2, '9007199254740994'],
  [types.isTimestamp(), '2024-01-31T09:30:00.123456789+01:00', '2016-12-31T23:59:60Z'],
  [types.isTime(), '23:59:59.999999999'],
  [types.isDate(), '0000-02-29', '2011-12-30', '9999-12-31'],
  [Date, '-000001-01-01', '2011-12-30T12:00'],
  [Boolean, true, false],
  [types.isBytes(), '', 'AP9c'],
  [types.isJson(), '{"b":"\\u0000\\ud800","a":[1e21]}', '"x"'],
  [types.isAnyOf(types.isInteger(), types.isEnum([''])), '', 7],
  [String, '', 'NULL', ' {a,"b"}\\ ', "'); DROP TABLE t; --", '😀\n', '007', '\\x41', 'A'],
  [String, Array.from({ length: 4000 }, (_, at) => (at * 2654435761).toString(36)).join('')],
  [isCents(), '12.30', '-0.07'],
];

onEachEngine((fresh, engine) => {
  test('opens from the database alone, with its validators, under the rules of a dictionary', async () => {
    const kysely = await fresh();
    await createStore(kysely.withPlugin(new CamelCasePlugin()), sample());
    await expect(openStore(kysely, { packs: [types] })).rejects.toMatchObject({
      code: 'needs_evaluator',
    });
    const store = await openStore(kysely, TRUSTING);
    await expectSame(store, sample());
    const error = await failureOf(
      store.get('parts').addAll([
        { pno: 'x', weight: 1 },
        { pno: 'P3', weight: 100 },
        { pno: 'P1', weight: 1 },
      ]),
    );
    expect(error).toBeInstanceOf(RefusalError);
    expect(error.issues.map(({ row, code }) => `${row} ${code}`)).toEqual([
      '1 invalid_value',
      '2 failed_check',
      '3 duplicate_key',
    ]);
    expect(await execute(kysely, 'SELECT "COLOR" FROM parts ORDER BY 1')).toEqual([
      { COLOR: 'Green' },
      { COLOR: 'Red' },
    ]);
  });

  test('opens a store of format 1', async () => {
    const kysely = await fresh();
    await loadFixture(kysely, engine, 1);
    const store = await openStore(kysely, TRUSTING);
    await expectSame(store, sample());
    await store.get('shipments').addAll([
      { PNO: 'P1', QTY: 300 },
      { PNO: 'P2', QTY: 1 },
    ]);
    expect([await store.get('shipments').count(), await store.verify()]).toEqual([2, []]);
  });

  test('opens a store of format 2', async () => {
    const kysely = await fresh();
    await loadFixture(kysely, engine, 2);
    const store = await openStore(kysely, TRUSTING);
    await expectSame(store, sampleWithGaps());
    await store.get('shipments').addAll([{}, { PNO: 'P1' }]);
    await expect(store.get('parts').add({ PNO: 'P3' })).rejects.toThrow('already has the key');
    expect([await store.get('shipments').count(), await store.verify()]).toEqual([3, []]);
  });

  test.each([
    [1, sample],
    [2, sampleWithGaps],
  ])('writes format %i where that is the lowest that will do', async (format, make) => {
    const kysely = await fresh();
    await createStore(kysely, make());
    expect(await execute(kysely, 'SELECT format FROM relvar_catalog')).toEqual([{ format }]);
  });

  test.each([
    ['required', VALUES],
    ['optional', VALUES.map(([type, ...values]) => [types.isOptional(type), ...values, null])],
  ])('gives %s values back unchanged, and keeps each once', async (_, cases) => {
    const relvars = cases.map(([type, ...values], at) => [
      `r${at}`,
      new Relvar([{ name: 'V', type }]).addAll(values.map((V) => ({ V }))),
    ]);
    const [kysely, db] = [await fresh(), new Database(Object.fromEntries(relvars))];
    await createStore(kysely, db);
    const store = await openStore(kysely, TRUSTING);
    for (const [name, relvar] of db) await store.get(name).addAll(relvar.toJSON());
    await expectSame(store, db);
    expect(await store.verify()).toEqual([]);
  });

  test('refuses by name what would not come back', async () => {
    const lossy = {
      name: 'N',
      type: String,
      serialize: { read: Number, write: (n) => Math.round(n) },
      default: 1,
    };
    const store = await createStore(
      await fresh(),
      new Database({ r: new Relvar([{ name: 'T', type: String }, lossy]) }),
    );
    const { message } = await failureOf(
      store.get('r').addAll([{ T: 'a\0' }, { T: '\ud800' }, { T: '', N: 1.5 }, { T: 'fine' }]),
    );
    expect(message).toMatch(
      /^row 1, T: .* NUL .*\nrow 2, T: .* lone surrogate.*\nrow 3, N: .* does not read back/,
    );
    expect([await store.get('r').count(), await store.get('r').has({ T: 'a\0' })]).toEqual([
      0,
      false,
    ]);
  });

  test('keeps awkward names apart', async () => {
    const long = 'é'.repeat(40);
    const names = [
      '',
      '_1',
      'a"b',
      'a.b',
      'select',
      '?',
      '$1',
      `${long}1`,
      `${long}2`,
      'xmin',
      'unit',
      'c0',
      '\0',
      '__proto__',
      'pg_class',
      'sqlite',
      'sqlite_x',
      'relvar_catalog',
    ];
    const wide = () =>
      new Relvar(
        names.map((name) => ({ name, type: String })),
        { keys: [[], ['']] },
      ).add(names.map((name, at) => [name, at]));
    const db = new Database(
      Object.fromEntries(
        [...names, 'SELECT', 't', 'parts', 'parts_pkey'].map((name) => [name, wide()]),
      ),
    );
    const kysely = await fresh();
    await createStore(kysely, db);
    await expectSame(await openStore(kysely), db);
  });

  test('never overwrites, and leaves nothing behind when it fails', async () => {
    const kysely = await fresh();
    const bad = new Database({ r: new Relvar([{ name: 'T', type: String }]).add({ T: '\0' }) });
    await expect(createStore(kysely, bad)).rejects.toThrow('r, row 1, T:');
    await expect(openStore(kysely)).rejects.toMatchObject({ code: 'no_store' });
    await execute(kysely, 'CREATE TABLE shipments (a integer)');
    await expect(createStore(kysely, sample())).rejects.toMatchObject({
      code: 'exists',
      message: expect.stringContaining('"shipments"'),
    });
    await createStore(kysely, new Database({}));
    await expect(createStore(kysely, new Database({}))).rejects.toThrow('has a store already');
  });

  test.each([
    [
      'ALTER TABLE parts RENAME "COLOR" TO hue',
      'mismatch',
      /"parts" has no column "COLOR"\n.*column "hue"/,
    ],
    ['DROP TABLE shipments', 'mismatch', /"shipments" is missing/],
    [
      'DROP TABLE shipments;CREATE TABLE shipments ("PNO" text, "QTY" real NOT NULL)',
      'mismatch',
      /nulls in "PNO"\n.*"QTY" as.*\n.*no unique index/,
    ],
    ["UPDATE relvar_catalog SET layout = '[]'", 'mismatch', /damaged/],
    ['UPDATE relvar_catalog SET format = 3', 'newer_format', /upgrade @relvar\/sql/],
  ])('reports it by name after %s', async (statements, code, message) => {
    const kysely = await fresh();
    await createStore(kysely, sample());
    for (const statement of statements.split(';')) await execute(kysely, statement);
    await expect(openStore(kysely, TRUSTING)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('the database keeps other writers to the keys, and verify finds the rest', async () => {
    const kysely = await fresh();
    const store = await createStore(kysely, sample());
    for (const row of ["'P1', 300", "'P9', 1", "'P1', NULL", "'P1', 'many'"]) {
      await expect(execute(kysely, `INSERT INTO shipments VALUES (${row})`)).rejects.toThrow();
    }
    await execute(kysely, `INSERT INTO shipments VALUES ('P1', 9007199254740993)`);
    await execute(
      kysely,
      `UPDATE parts SET "WEIGHT" = CASE "PNO" WHEN 'P1' THEN 1.25 ELSE 500 END`,
    );
    expect(await store.verify()).toMatchObject([
      { relvar: 'parts', code: 'invalid_value', attribute: 'WEIGHT', key: { PNO: 'P1' } },
      { relvar: 'parts', code: 'failed_check', check: 'light', key: { PNO: 'P2' } },
      { relvar: 'shipments', code: 'invalid_value', value: '9007199254740993' },
    ]);
    await expect(store.get('parts').get({ PNO: 'P1' })).rejects.toMatchObject({
      code: 'invalid_row',
    });
  });

  test('streams in and out over many batches, with references to later rows', async () => {
    const ID = { name: 'ID', type: types.isInteger() };
    const NEXT = { name: 'NEXT', type: types.isAnyOf(ID.type, types.isEnum([''])) };
    const relvars = {
      chain: new Relvar([ID, NEXT], { keys: [['ID']] }),
      copy: new Relvar([ID, NEXT]),
    };
    const foreignKeys = [
      { from: 'chain', attributes: ['NEXT'], to: 'chain', references: ['ID'], optional: true },
    ];
    const kysely = await fresh();
    const store = await createStore(kysely, new Database(relvars, { foreignKeys }));
    const [chain, copy] = [store.get('chain'), store.get('copy')];
    async function* rows(last) {
      for (let id = 0; id < 24_000; id++)
        yield { id, next: id < 12_000 ? id + 12_000 : id === 23_999 ? last : '' };
    }
    expect((await failureOf(chain.addAll(rows(-1)))).issues).toMatchObject([
      { code: 'missing_reference', value: -1 },
    ]);
    await chain.addAll(rows(''));
    await copy.addAll(chain);
    expect(new Set(asSet(await tuplesOf(copy))).size).toBe(24_000);
    await expect(chain.delete({ ID: 12_000 })).rejects.toThrow(
      'still referred to by 1 tuple of chain',
    );
    await execute(
      kysely,
      `UPDATE chain SET "NEXT" = CASE "ID" WHEN 0 THEN '-5' ELSE '012001' END WHERE "ID" < 2`,
    );
    expect((await store.verify()).map(({ message }) => message)).toEqual([
      '"012001" must be stored as "12001"',
      '{NEXT: -5} refers to no tuple of chain',
    ]);
  });

  test('a transaction takes calls at once, and says so when the outer store is used inside', async () => {
    const kysely = await fresh();
    const store = await createStore(kysely, sample(), { timeout: 2500 });
    const escaped = await store.transaction(async (inner) => {
      const results = await Promise.allSettled(
        ['P3', 'x', 'P4'].map((PNO) => inner.get('parts').add({ PNO, WEIGHT: 1 })),
      );
      expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
      return inner;
    });
    await expect(escaped.get('parts').count()).rejects.toThrow('has ended');
    if (engine !== 'PostgreSQL')
      await expect(store.transaction(() => store.get('parts').count())).rejects.toMatchObject({
        code: 'busy',
      });
    const own = kysely.transaction().execute(async (transaction) => {
      await (await openStore(transaction, TRUSTING)).get('parts').delete({ PNO: 'P4' });
      throw new Error('undone');
    });
    await expect(own).rejects.toThrow('undone');
    expect(await store.get('parts').count()).toBe(4);
    if (engine === 'SQLite')
      expect(await execute(kysely, 'PRAGMA busy_timeout')).toEqual([{ timeout: 0 }]);
  });
});
