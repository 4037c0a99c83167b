import { count, from } from '@relvar/algebra';
import { Database, RefusalError, Relvar } from '@relvar/core';
import * as language from '@relvar/language';
import { constraint, define } from '@relvar/language';
import { createStore, openStore } from '@relvar/sql';
import * as types from '@relvar/types';
import { expect, test } from 'vitest';
import {
  asSet,
  execute,
  failureOf,
  loadFixture,
  onBothEngines,
  queryLog,
  tuplesOf,
} from './engines.testing.js';
import { invoices } from './samples.testing.js';

const packs = [types, language];

/** What a refusal says, in an order of its own. One that is cut short may have any of the offenders. */
function verdictOf(error) {
  const { name, issues = [], truncated } = error ?? {};
  return {
    name,
    truncated,
    issues: asSet(issues.map((issue) => (truncated ? { code: issue.code } : issue))),
  };
}
const inMemory = async (change) => verdictOf(await failureOf((async () => change())()));

async function expectSame(store, db) {
  for (const [name, relvar] of db)
    expect(asSet(await tuplesOf(store.get(name)))).toEqual(asSet(relvar));
}

/** Each leaves an invoice that is not the sum of its lines, in a database or a store. */
const BREACHES = {
  add: (db) => db.get('lines').add({ id: 1, line: 3, price: 0.01 }),
  addAll: (db) => db.get('invoices').addAll([3, 4].map((id) => ({ id, total: id }))),
  'put of a new tuple': (db) => db.get('invoices').put({ id: 3, total: 1 }),
  'put in place of a tuple': (db) => db.get('lines').put({ id: 1, line: 1, price: 5 }),
  update: (db) => db.get('invoices').update({ id: 1 }, { total: 0.31 }),
  delete: (db) => db.get('lines').delete({ id: 1, line: 2 }),
  clear: (db) => db.get('lines').clear(),
  'addAll of more offenders than a refusal holds': (db) =>
    db.get('invoices').addAll(Array.from({ length: 500 }, (_, at) => ({ id: at + 3, total: 1 }))),
};

/** A pack of one constraint, whatever that does. */
function packOf(judge) {
  const create = () => {
    const validate = (db) => judge(db);
    const traits = { ...definition, arguments: [], validate };
    return Object.assign(validate, { '~relvar.v1': traits });
  };
  const definition = { pack: 'audit', name: 'audit', version: 1, portable: false, create };
  return { audit: Object.assign(() => create(), { '~relvar.factory.v1': definition }) };
}

const numbers = (constraints) =>
  new Database({ r: new Relvar([{ name: 'n', type: types.isInteger() }]) }, { constraints });

onBothEngines((fresh, engine) => {
  async function opened(db = invoices(), log = undefined) {
    const kysely = await fresh(log);
    await createStore(kysely, db);
    return [await openStore(kysely, { packs }), kysely];
  }

  test.each(Object.entries(BREACHES))('refuses %s as memory does', async (_, change) => {
    const [store, kysely] = await opened();
    const expected = await inMemory(() => change(invoices()));
    expect(JSON.parse(expected.issues[0])).toMatchObject({ code: 'failed_constraint' });
    const ways = [
      () => change(store),
      () => store.transaction((inner) => inner.transaction(change)),
      () =>
        store.transaction((inner) => {
          change(inner);
        }),
    ];
    for (const way of ways) expect(verdictOf(await failureOf(way()))).toEqual(expected);
    await kysely.transaction().execute(async (transaction) => {
      const error = await failureOf(change(await openStore(transaction, { packs })));
      expect(verdictOf(error)).toEqual(expected);
    });
    await expectSame(store, invoices());
  });

  test('a transaction may break a constraint until it ends', async () => {
    const [store, kysely] = await opened();
    const bill = (id) => async (inner) => {
      await inner.get('invoices').add({ id, total: 2 });
      await inner.transaction((nested) => nested.get('lines').add({ id, line: 1, price: 2 }));
    };
    await store.transaction(bill(3));
    await kysely
      .transaction()
      .execute(async (own) => (await openStore(own, { packs })).transaction(bill(4)));
    expect([await store.get('invoices').count(), await store.verify()]).toEqual([4, []]);
  });

  test('foreign keys come first, and a rule before them', async () => {
    const [store] = await opened();
    const codesOf = async (change) => (await failureOf(change)).issues.map(({ code }) => code);
    const both = store.transaction(async (inner) => {
      await BREACHES.add(inner);
      await inner.get('lines').add({ id: 9, line: 1, price: 1 });
    });
    expect(await codesOf(both)).toEqual(['missing_reference']);
    expect(await codesOf(store.get('lines').add({ id: 9, line: 1, price: -1 }))).toEqual([
      'failed_check',
    ]);
  });

  test('judges only after a change to what it reads, in one statement of few rows', async () => {
    const log = queryLog();
    const [store] = await opened(invoices(), log);
    const lines = store.get('lines');
    log.queries.length = 0;
    await store.get('notes').add({ note: 'unread' });
    await lines.add({ id: 1, line: 1, price: 0.1 });
    await lines.update({ id: 1, line: 1 }, { price: 0.1 });
    await lines.delete({ id: 7, line: 7 });
    await store.transaction((inner) =>
      failureOf(
        inner.transaction(async (nested) => {
          await BREACHES.add(nested);
          throw new Error('undone');
        }),
      ),
    );
    expect(log.queries).toEqual([]);
    await lines.addAll([3, 4].map((line) => ({ id: 1, line, price: 0 })));
    expect(log.queries.map(({ parameters }) => parameters.slice(-2).map(Number))).toEqual([
      [101, 0],
    ]);
  });

  test('a fault in a constraint undoes the change', async () => {
    const [store] = await opened(numbers({ c: constraint('IS_EMPTY(r WHERE 10 / n > 100)') }));
    await store.get('r').add({ n: 1 });
    await expect(store.get('r').add({ n: 0 })).rejects.toThrow(/zero/);
    expect(await store.get('r').count()).toBe(1);
  });

  test('judges a constraint that runs in memory in part', async () => {
    const make = () => numbers({ c: constraint('IS_EMPTY(r GROUP {n} AS g WHERE COUNT(g) > 1)') });
    const [store] = await opened(make());
    const change = (db) => db.get('r').addAll([{ n: 1 }, { n: 2 }]);
    expect(verdictOf(await failureOf(change(store)))).toEqual(await inMemory(() => change(make())));
    await store.get('r').add({ n: 1 });
    expect(await store.get('r').count()).toBe(1);
  });

  test('a store with no tuples is judged at its first change, to whichever relvar', async () => {
    const make = () =>
      define(`VAR a BASE RELATION {n INT} KEY {n}; VAR b BASE RELATION {n INT} KEY {n};
        CONSTRAINT filled COUNT(a) > 0;`);
    const [store] = await opened(make());
    expect(await store.verify()).toEqual([]);
    const change = (db) => db.get('b').add({ n: 1 });
    const expected = await inMemory(() => change(make()));
    expect([expected.name, verdictOf(await failureOf(change(store)))]).toEqual([
      'RefusalError',
      expected,
    ]);
    await store.get('a').add({ n: 1 });
    await change(store);
    await expect(store.get('a').clear()).rejects.toThrow('"filled" is broken');
  });

  test('createStore judges the tuples that it copies', async () => {
    const [kysely, db] = [await fresh(), invoices()];
    let creating;
    expect(() =>
      db.transaction(() => {
        BREACHES.add(db);
        creating = failureOf(createStore(kysely, db));
      }),
    ).toThrow(RefusalError);
    expect((await creating).issues).toMatchObject([{ constraint: 'addsUp' }]);
    await expectSame(await createStore(kysely, db), db);
  });

  test("enforces a third party's constraint that gives a query", async () => {
    const pack = packOf((db) => from(db.get('r')).summarize([], { k: count() }).where({ k: 2 }));
    const kysely = await fresh();
    await createStore(kysely, numbers({ single: pack.audit() }));
    const r = (await openStore(kysely, { packs: [types, pack] })).get('r');
    await r.add({ n: 1 });
    await expect(r.add({ n: 2 })).rejects.toThrow('"single" is broken by {k: 2}');
  });

  test.each([
    ['is written by hand', () => true, /cannot save.*\bc\b/],
    ['gives a boolean', packOf(() => true).audit(), /cannot enforce the constraint "c"/],
    ['reads tuples', packOf((db) => [...db.get('r')]).audit(), /reads tuples/],
    ['runs its query', packOf((db) => from(db.get('r')).toArray()).audit(), /cannot enforce/],
    [
      'builds its query from a size',
      packOf((db) => from(db.get('r')).where({ n: db.get('r').size ?? 0 })).audit(),
      /reads tuples/,
    ],
  ])('createStore refuses a constraint that %s, and makes nothing', async (_, c, message) => {
    const kysely = await fresh();
    await expect(createStore(kysely, numbers({ c }))).rejects.toThrow(message);
    await expect(openStore(kysely)).rejects.toMatchObject({ code: 'no_store' });
    await createStore(kysely, numbers({}));
  });

  test('verify lists what plain SQL has broken', async () => {
    const [store, kysely] = await opened();
    const added = Array.from({ length: 150 }, (_, at) => `(${at + 3}, 1)`);
    await execute(kysely, `INSERT INTO invoices VALUES ${added}`);
    await execute(kysely, 'INSERT INTO lines VALUES (2, 1, -1), (2, 2, 1)');
    const [first, ...others] = await store.verify();
    expect(first).toMatchObject({ code: 'failed_check', check: 'positive', relvar: 'lines' });
    expect(others).toHaveLength(150);
    expect(others.find(({ value }) => value.get('id') === 3)).toMatchObject({
      code: 'failed_constraint',
      constraint: 'addsUp',
      relvar: 'invoices',
      message: 'the constraint "addsUp" is broken by {id: 3, total: 1}',
    });
    expect(await store.verify({ maxIssues: 3 })).toHaveLength(3);
    expect(await store.verify({ maxIssues: Infinity })).toHaveLength(151);
  });

  test('verify goes on past a constraint that cannot be computed', async () => {
    const [store, kysely] = await opened(
      numbers({
        a: constraint('IS_EMPTY(r WHERE 10 / n > 100)'),
        b: constraint('IS_EMPTY(r WHERE n = 0)'),
      }),
    );
    await execute(kysely, 'INSERT INTO r VALUES (0)');
    expect((await store.verify()).map(({ message }) => message)).toEqual([
      expect.stringMatching(/"a" cannot be judged: .*zero/),
      'the constraint "b" is broken by {n: 0}',
    ]);
  });

  test('does not open without the pack of its constraints', async () => {
    const [, kysely] = await opened(numbers({ c: constraint('COUNT(r) < 2') }));
    await expect(openStore(kysely, { packs: [types] })).rejects.toThrow('@relvar/language');
  });

  test.each([
    [2, 'a constraint', 'CONSTRAINT c COUNT(r) < 2;'],
    [1, 'only a view and a rule', 'VAR v VIRTUAL (r);'],
  ])('has format %i with %s', async (format, _, more) => {
    const [, kysely] = await opened(
      define(`VAR r BASE RELATION {n INT} KEY {n} CHECK c (n > 0); ${more}`),
    );
    expect(await execute(kysely, 'SELECT format FROM relvar_catalog')).toEqual([{ format }]);
  });

  test.runIf(engine !== 'SQLite')('makes no change that it cannot take a turn for', async () => {
    const [store, kysely] = await opened();
    await execute(kysely, 'DELETE FROM relvar_constraints');
    const change = store.get('invoices').add({ id: 3, total: 0 });
    await expect(change).rejects.toMatchObject({ code: 'mismatch' });
    await execute(kysely, 'DROP TABLE relvar_constraints');
    await expect(openStore(kysely, { packs })).rejects.toMatchObject({ code: 'mismatch' });
  });

  test('opens the fixture with a constraint, a rule and a view', async () => {
    const kysely = await fresh();
    await loadFixture(kysely, engine, '2-constraints');
    const store = await openStore(kysely, { packs });
    await expectSame(store, invoices());
    await expect(BREACHES.add(store)).rejects.toThrow('"addsUp" is broken');
    await expect(store.get('lines').add({ id: 1, line: 3, price: -1 })).rejects.toThrow('positive');
    await store.get('invoices').add({ id: 3, total: 0 });
    const blank = await store.query(language.query('blank {id} ORDER (ASC id)', store));
    expect(blank.toJSON()).toEqual([{ id: 2 }, { id: 3 }]);
  });
});
