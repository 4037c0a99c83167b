import { Database, RefusalError, Relvar } from '@relvar/core';
import { trusted } from '@relvar/dictionary';
import * as types from '@relvar/types';
import { expect, test } from 'vitest';
import {
  asSet,
  execute,
  failureOf,
  loadFixture,
  onEachEngine,
  opened,
  tuplesOf,
} from '../engines.testing.js';
import { createStore, openStore } from '../index.js';
import { sample, sampleWithGaps } from '../sample.testing.js';
import { contentsOf, relvar } from './stores.testing.js';

const { isAnyOf, isBytes, isDate, isEnum, isFixnum, isInteger, isOptional, isText } = types;
const TRUSTING = { packs: [types], evaluate: trusted };
const PARTS = {
  PNO: isText({ maxLength: 3 }),
  COLOR: isEnum(['Red', 'Blue']),
  WEIGHT: isFixnum(1, { max: 50 }),
  CITY: String,
};
const ROWS = [
  { PNO: 'P1', COLOR: 'Red', WEIGHT: '12.0', CITY: 'London' },
  { PNO: 'P2', COLOR: 'Red', WEIGHT: '17.5', CITY: '' },
  { PNO: 'P3', COLOR: 'Blue', WEIGHT: '12.0', CITY: 'Oslo' },
];
const parts = (changes = {}, options = {}) =>
  relvar({ ...PARTS, ...changes }, { keys: [['PNO']], ...options });
const only = (...given) => new Database({ parts: parts(...given) });
const ofParts = (steps) => ({ relvars: { parts: steps } });
const places = ({ issues }) =>
  issues.map(({ code, key, otherKey }) =>
    [code, ...[key, otherKey].flatMap((each) => Object.values(each ?? {}))].join(' '),
  );

function shop(changes, options, own = {}) {
  const shipments = relvar({ ID: isInteger(), PNO: PARTS.PNO, ...own }, { keys: [['ID']] });
  const foreignKeys = [{ from: 'shipments', attributes: ['PNO'], to: 'parts' }];
  return new Database({ parts: parts(changes, options), shipments }, { foreignKeys });
}

onEachEngine((fresh, engine) => {
  async function started(db = only(), contents = { parts: ROWS }, log = undefined) {
    const kysely = await fresh(log);
    return { kysely, store: await createStore(kysely, db.assign(contents)) };
  }

  test('renames, drops and computes, and the plan changes nothing', async () => {
    const { kysely, store } = await started();
    const next = () =>
      only({ COLOR: undefined, CITY: undefined, COLOUR: PARTS.COLOR, GRAMS: isInteger() });
    const compute = { GRAMS: (part) => part.get('WEIGHT') * 454 };
    const steps = ofParts({ rename: { color: 'COLOUR' }, drop: ['CITY'], compute });
    const plan = await store.planMigration(next(), steps);
    expect(plan.issues).toEqual([]);
    expect(plan.changes.map(({ message }) => message)).toEqual([
      'parts: attribute COLOUR renamed from COLOR',
      'parts: attribute GRAMS computed',
      'parts: attribute CITY removed',
      'parts: attribute GRAMS added with no default',
    ]);
    expect(await contentsOf(store)).toEqual({ parts: asSet(ROWS) });
    const heard = [];
    const migrated = await store.migrate(next(), steps, { onProgress: (each) => heard.push(each) });
    expect(heard).toEqual([{ relvar: 'parts', rows: 3, total: 3 }]);
    const expected = ROWS.map(({ PNO, COLOR, WEIGHT }) => ({
      PNO,
      WEIGHT,
      COLOUR: COLOR,
      GRAMS: WEIGHT * 454,
    }));
    for (const each of [migrated, await openStore(kysely, TRUSTING)])
      expect(await contentsOf(each)).toEqual({ parts: asSet(expected) });
  });

  test('swaps two attributes, and two relvars, and gives a dropped name to another', async () => {
    const pair = (names) =>
      new Database(
        Object.fromEntries(names.map((name) => [name, relvar({ X: String, Y: String })])),
      );
    const { store } = await started(pair(['a', 'b']), {
      a: [{ X: 'ax', Y: 'ay' }],
      b: [{ X: 'bx', Y: 'by' }],
    });
    const swapped = await store.migrate(pair(['a', 'b']), {
      relvars: { a: { from: 'b', rename: { X: 'Y', Y: 'X' } }, b: { from: 'a' } },
    });
    expect(await contentsOf(swapped)).toEqual({
      a: ['{"X":"by","Y":"bx"}'],
      b: ['{"X":"ax","Y":"ay"}'],
    });
    const last = await swapped.migrate(pair(['a']), {
      drop: ['a'],
      relvars: { a: { from: 'b', drop: ['X'], rename: { Y: 'X' }, compute: { Y: () => 'new' } } },
    });
    expect(await contentsOf(last)).toEqual({ a: ['{"X":"ay","Y":"new"}'] });
  });

  test.each([
    [() => only({ CITY: undefined }), {}, 'parts: the new heading lacks CITY'],
    [
      () => only({ CITY: undefined, TOWN: String }),
      ofParts({ rename: { CTY: 'TOWN' } }),
      'did you mean "CITY"',
    ],
    [only, ofParts({ rename: { CITY: 'TOWN' } }), 'unknown new attribute "TOWN"'],
    [only, ofParts({ rename: { CITY: 'COLOR' } }), 'would both become COLOR'],
    [
      only,
      ofParts({ drop: ['CITY'], rename: { CITY: 'CITY' } }),
      'CITY is renamed or dropped twice',
    ],
    [only, ofParts({ compute: { GRAMS: () => 1 } }), 'unknown new attribute "GRAMS"'],
    [only, ofParts({ drop: 'CITY' }), '"drop" must be a list of names'],
    [only, ofParts({ renam: {} }), 'did you mean "rename"'],
    [only, { relvars: { part: {} } }, 'unknown new relvar "part"'],
    [only, { drop: ['others'] }, 'unknown stored relvar "others"'],
    [() => new Database({ items: parts() }), {}, 'the stored relvar "parts" has no place'],
    [() => ({ parts: parts() }), {}, 'takes a Database'],
  ])('guesses nothing: %#', async (next, steps, words) => {
    const { store } = await started();
    await expect(store.planMigration(next(), steps)).rejects.toThrow(words);
    await expect(store.migrate(next(), steps)).rejects.toThrow(words);
  });

  test.each([
    ['a narrower type', () => only({ WEIGHT: isInteger() }), {}, ['invalid_value P2']],
    ['a tighter bound', () => only({ WEIGHT: isFixnum(1, { max: 15 }) }), {}, ['invalid_value P2']],
    [
      'a new check',
      () => only({}, { checks: { far: (part) => part.get('CITY') !== 'Oslo' } }),
      {},
      ['failed_check P3'],
    ],
    ['a new key', () => only({}, { keys: [['PNO'], ['COLOR']] }), {}, ['duplicate_key P2 P1']],
    [
      'an empty key',
      () => only({}, { keys: [[]] }),
      {},
      ['duplicate_key P2 P1', 'duplicate_key P3 P1'],
    ],
    [
      'an attribute with no value',
      () => only({ N: isInteger() }),
      {},
      ['P1', 'P2', 'P3'].map((key) => `missing_attribute ${key}`),
    ],
    [
      'a value computed as null',
      () => only({ N: String }),
      ofParts({ compute: { N: (part) => part.get('CITY') || null } }),
      ['invalid_value P2'],
    ],
    [
      'a merge',
      () => new Database({ parts: relvar({ WEIGHT: PARTS.WEIGHT }) }),
      ofParts({ drop: ['PNO', 'COLOR', 'CITY'] }),
      ['repeated_row P3 P1'],
    ],
    [
      'a new foreign key',
      () =>
        new Database(
          {
            parts: parts(),
            cities: relvar({ CITY: String }, { keys: [['CITY']] }).add({ CITY: 'Oslo' }),
          },
          { foreignKeys: [{ from: 'parts', attributes: ['CITY'], to: 'cities', optional: true }] },
        ),
      {},
      ['missing_reference P1'],
    ],
  ])(
    'lists by key what stands in the way of %s, and then does nothing',
    async (_, next, steps, expected) => {
      const { kysely, store } = await started();
      expect(places(await store.planMigration(next(), steps))).toEqual(expected);
      expect(places(await store.planMigration(next(), steps, { maxIssues: 1 }))).toEqual([
        expected[0],
      ]);
      const error = await failureOf(store.migrate(next(), steps));
      expect(error).toBeInstanceOf(RefusalError);
      expect(places(error)).toEqual(expected);
      expect(error.message).toMatch(/^parts.*\{PNO: "P\d"\}/);
      for (const each of [store, await openStore(kysely, TRUSTING)])
        expect(await contentsOf(each)).toEqual({ parts: asSet(ROWS) });
    },
  );

  test('judges a kept check again when it could see a difference', async () => {
    const checks = { named: (part) => part.has('CITY') && part.toJSON().WEIGHT.length === 4 };
    const { store } = await started(only({}, { checks }));
    for (const [changes, steps] of [
      [{ CITY: undefined, TOWN: String }, ofParts({ rename: { CITY: 'TOWN' } })],
      [{ WEIGHT: isFixnum(2, { max: 50 }) }, {}],
    ])
      expect((await store.planMigration(only(changes, { checks }), steps)).issues).toHaveLength(3);
  });

  test('does not take a first page of gaps to show that a wider type writes alike', async () => {
    const checks = { short: (tuple) => tuple.toJSON().N.length < 4 };
    const db = (count) =>
      new Database({
        r: relvar({ ID: isInteger(), N: isOptional(isFixnum(count)) }, { keys: [['ID']], checks }),
      });
    const rows = Array.from({ length: 2001 }, (_, ID) => ({ ID, N: ID < 2000 ? '' : 1.5 }));
    const { store } = await started(db(1), { r: rows });
    expect(places(await store.planMigration(db(2)))).toEqual(['failed_check 2000']);
  });

  test('a change of keys reaches the tuples that refer to them', async () => {
    const { store } = await started(shop(), { parts: ROWS, shipments: [{ ID: 7, PNO: 'P2' }] });
    const compute = { PNO: (tuple) => tuple.get('PNO').slice(1) };
    expect(places(await store.planMigration(shop(), ofParts({ compute })))).toEqual([
      'missing_reference 7',
    ]);
    const next = shop({ PNO: isInteger() }, {}, { PNO: isInteger() });
    const migrated = await store.migrate(next, {
      relvars: { parts: { compute }, shipments: { compute } },
    });
    expect((await contentsOf(migrated)).shipments).toEqual(['{"ID":7,"PNO":2}']);
    await expect(migrated.get('parts').delete({ PNO: 2 })).rejects.toThrow('still referred to');
  });

  test('moves from the recipe for gaps to isOptional, and so to the next format and back', async () => {
    const recipe = (type) => isAnyOf(type, isEnum(['']));
    const db = (gappy) =>
      new Database({
        r: relvar({
          N: gappy(isFixnum(2)),
          D: gappy(isDate()),
          T: gappy(isText({ minLength: 1 })),
        }),
      });
    const rows = [
      { N: '1.50', D: '', T: 'a' },
      { N: '', D: '2024-02-29', T: '' },
    ];
    const { kysely, store } = await started(db(recipe), { r: rows });
    const format = async () =>
      (await execute(kysely, 'SELECT format FROM relvar_catalog'))[0].format;
    expect(await format()).toBe(1);
    const migrated = await store.migrate(db(isOptional));
    expect([await format(), await contentsOf(migrated)]).toEqual([2, { r: asSet(rows) }]);
    expect(await execute(kysely, 'SELECT "D" FROM r WHERE "N" > 1 AND "D" IS NULL')).toHaveLength(
      1,
    );
    expect([await contentsOf(await migrated.migrate(db(recipe))), await format()]).toEqual([
      { r: asSet(rows) },
      1,
    ]);
  });

  test('fills a new attribute of any form with its default', async () => {
    const { kysely, store } = await started();
    const added = [...sample().get('parts').heading].filter(
      (each) => each.default !== undefined && each.name !== 'COLOR',
    );
    const odd = { name: "it's", type: String, default: "'); \\' $1 $& é" };
    const next = new Relvar([...parts().heading, ...added, odd], { keys: [['PNO']] });
    await store.migrate(new Database({ parts: next }));
    expect(await contentsOf(await openStore(kysely, TRUSTING))).toEqual({
      parts: asSet(next.addAll(ROWS)),
    });
  });

  test('keeps the bytes when their spelling changes', async () => {
    const db = (encoding) => new Database({ r: relvar({ B: isBytes({ encoding }) }) });
    const { store } = await started(db('base64'), { r: [{ B: 'AAAA' }] });
    expect(await contentsOf(await store.migrate(db('hex')))).toEqual({ r: ['{"B":"000000"}'] });
  });

  const light = { checks: { light: (part) => part.get('WEIGHT') < 99 } };
  test.each([
    ['a wider bound', () => shop({ WEIGHT: isFixnum(1, { max: 60 }) }, light), {}],
    ['a longer key', () => shop({ PNO: isText({ maxLength: 9 }) }, light), {}],
    ['a further choice', () => shop({ COLOR: isEnum(['Red', 'Green', 'Blue']) }, light), {}],
    [
      'a description and a default',
      () => shop({ CITY: { type: String, default: 'Rome', description: 'x' } }, light),
      {},
    ],
    [
      'a check less, and a name',
      () => shop({ CITY: undefined, TOWN: String }),
      ofParts({ rename: { CITY: 'TOWN' } }),
    ],
    ['an optional attribute', () => shop({ NOTE: isOptional(String) }), {}],
  ])('%s reads one page at most, and rewrites nothing', async (_, next, steps) => {
    const statements = [];
    const rows = Array.from({ length: 4100 }, (_, at) => ({ ...ROWS[0], PNO: at.toString(36) }));
    const { kysely, store } = await started(
      shop({}, light),
      { parts: rows, shipments: [{ ID: 1, PNO: 'a' }] },
      ({ query }) => statements.push(query.sql),
    );
    statements.length = 0;
    await store.migrate(next(), steps);
    const onRows = statements.filter((sql) =>
      /FROM "\w+"\."(parts|shipments)"|^UPDATE|CREATE|FOREIGN KEY|SET NOT NULL| TYPE /.test(sql),
    );
    expect(onRows.filter((sql) => !/"parts" t ORDER BY \S+ LIMIT 2000$/.test(sql))).toEqual([]);
    expect(onRows.length).toBeLessThan(2);
    const again = await openStore(kysely, TRUSTING);
    expect([await again.get('parts').count(), await again.verify()]).toEqual([4100, []]);
    await expect(execute(kysely, `INSERT INTO shipments VALUES (2, 'none')`)).rejects.toThrow();
  });

  test('notices a value that changes on a later page, tells its progress, and can be aborted', async () => {
    const db = (type) =>
      new Database({ r: relvar({ ID: isInteger(), T: type }, { keys: [['ID']] }) });
    const rows = Array.from({ length: 4500 }, (_, ID) => ({ ID, T: ID === 4200 ? '' : 'a' }));
    const { kysely, store } = await started(db(String), { r: rows });
    const controller = new AbortController();
    const options = {
      signal: controller.signal,
      onProgress: () => controller.abort(new Error('enough')),
    };
    await expect(store.migrate(db(isOptional(String)), {}, options)).rejects.toThrow('enough');
    const heard = [];
    const migrated = await store.migrate(
      db(isOptional(String)),
      {},
      { onProgress: ({ rows }) => heard.push(rows) },
    );
    expect(heard.slice(-3)).toEqual([2000, 4000, 4500]);
    expect(await execute(kysely, 'SELECT 1 AS found FROM r WHERE "T" IS NULL')).toHaveLength(1);
    expect(await contentsOf(migrated)).toEqual({ r: asSet(rows) });
  });

  test('a fault in a function is thrown as it is, and undoes all', async () => {
    const { store } = await started();
    const fault = new RangeError('mine');
    const failing = () => {
      throw fault;
    };
    expect(await failureOf(store.migrate(only(), ofParts({ compute: { CITY: failing } })))).toBe(
      fault,
    );
    await expect(
      store.migrate(only(), ofParts({ compute: { CITY: async () => 'x' } })),
    ).rejects.toThrow('synchronous');
    await expect(store.transaction((inner) => inner.migrate(only()))).rejects.toThrow(
      'inside store.transaction',
    );
    expect(await contentsOf(store)).toEqual({ parts: asSet(ROWS) });
  });

  test('a store from before says to reopen, unless nothing changed', async () => {
    const { kysely, store } = await started();
    const other = await openStore(kysely.address ? opened(kysely.address) : kysely, TRUSTING);
    await store.migrate(only());
    await other.get('parts').delete({ PNO: 'P2' });
    const migrated = await store.migrate(only({ WEIGHT: isFixnum(1, { max: 15 }) }));
    await migrated.migrate(only());
    for (const stale of [store, other, migrated]) {
      const own = stale.get('parts');
      for (const call of [
        () => own.add(ROWS[1]),
        () => own.clear(),
        () => own.count(),
        () => tuplesOf(stale.stream(own)),
        () => stale.transaction(() => {}),
        () => stale.planMigration(only()),
        () => stale.migrate(only()),
      ])
        expect(await failureOf(call())).toMatchObject({
          code: 'migrated',
          message: expect.stringContaining('reopen'),
        });
    }
    expect(await (await openStore(kysely, TRUSTING)).get('parts').count()).toBe(2);
  });

  test("runs in the user's transaction, after other changes, and is undone with it", async () => {
    const { kysely, store } = await started(shop(), { parts: ROWS });
    const next = () =>
      shop({ WEIGHT: isOptional(Number) }, {}, { QTY: { type: isInteger(), default: 1 } });
    const run = (end) =>
      kysely.transaction().execute(async (transaction) => {
        const own = await openStore(transaction, TRUSTING);
        await own.get('shipments').add({ ID: 1, PNO: 'P1' });
        await (await own.migrate(next())).get('shipments').add({ ID: 2, PNO: 'P2', QTY: 5 });
        end();
      });
    await expect(run(() => expect.unreachable('undone'))).rejects.toThrow('undone');
    expect(await store.get('shipments').count()).toBe(0);
    await run(() => {});
    expect((await contentsOf(await openStore(kysely, TRUSTING))).shipments).toEqual([
      '{"ID":1,"PNO":"P1","QTY":1}',
      '{"ID":2,"PNO":"P2","QTY":5}',
    ]);
  });

  test('renames in a wide relvar with no key, which stays a set', async () => {
    const db = (first) =>
      new Database({
        r: relvar(
          Object.fromEntries(
            Array.from({ length: 70 }, (_, at) => [
              at ? `A${at}` : first,
              { type: String, default: 'x' },
            ]),
          ),
        ),
      });
    const { store } = await started(db('OLD'), { r: [{}] });
    const migrated = await store.migrate(db('NEW'), { relvars: { r: { rename: { OLD: 'NEW' } } } });
    await migrated.get('r').addAll([{}, { NEW: 'y' }]);
    expect(await migrated.get('r').count()).toBe(2);
    const last = await migrated.migrate(new Database({}), { drop: ['r'] });
    expect([...last]).toEqual([]);
  });

  test('opens a store that a release has migrated, and finds its indexes by their names', async () => {
    const kysely = await fresh();
    for (const fixture of [1, '1-migrated']) await loadFixture(kysely, engine, fixture);
    const store = await openStore(kysely, TRUSTING);
    const twin = { PNO: 'P3', WEIGHT: 1, COLOR: 'Red' };
    await expect(store.get('items').add(twin)).rejects.toThrow('has the key {COLOR: "Red"}');
    const back = await store.migrate(sample(), { relvars: { parts: { from: 'items' } } });
    await back.get('parts').add(twin);
    expect((await contentsOf(back)).parts).toEqual(asSet(sample().get('parts').add(twin)));
  });

  test.each([
    [1, sample],
    [2, sampleWithGaps],
  ])(
    'the released store of format %i migrates there and back, and comes out equal',
    async (format, make) => {
      const kysely = await fresh();
      await loadFixture(kysely, engine, format);
      const store = await openStore(kysely, TRUSTING);
      const before = await contentsOf(store);
      // Every attribute becomes text under another name, which rewrites every table and index.
      const asText = Object.fromEntries(
        Array.from(make(), ([name, { heading }]) => [
          `${name} 2`,
          relvar(
            Object.fromEntries([
              ...Array.from(heading, (each) => [`${each.name}2`, String]),
              ['MORE', isOptional(Number)],
            ]),
          ),
        ]),
      );
      const stepsTo = (isBack) => ({
        relvars: Object.fromEntries(
          Array.from(make(), ([name, { heading }]) => {
            const pairs = Array.from(heading, (each) => [each.name, `${each.name}2`]);
            const rename = Object.fromEntries(
              pairs.map((pair) => (isBack ? pair.reverse() : pair)),
            );
            return isBack
              ? [name, { from: `${name} 2`, rename, drop: ['MORE'] }]
              : [`${name} 2`, { from: name, rename }];
          }),
        ),
      });
      await (await store.migrate(new Database(asText), stepsTo(false))).migrate(
        make(),
        stepsTo(true),
      );
      const again = await openStore(kysely, TRUSTING);
      expect([await contentsOf(again), await again.verify()]).toEqual([before, []]);
      expect(before.parts).toEqual(asSet(make().get('parts')));
    },
  );
});

onEachEngine(
  (fresh) => {
    const narrower = () => only({ WEIGHT: isFixnum(1, { max: 20 }) });
    const heavy = { ...ROWS[0], PNO: 'P9', WEIGHT: 40 };

    test('waits for a writer, and judges what that wrote', async () => {
      const kysely = await fresh();
      const store = await createStore(kysely, only());
      const impatient = await openStore(kysely, { ...TRUSTING, timeout: 500 });
      let migration;
      await store.transaction(async (inner) => {
        await inner.get('parts').add(heavy);
        migration = failureOf(store.migrate(narrower()));
        expect(await failureOf(impatient.migrate(narrower()))).toMatchObject({ code: 'busy' });
      });
      expect(places(await migration)).toEqual(['invalid_value P9']);
    });

    test('a writer and a second migration that have waited for it are told to reopen', async () => {
      const kysely = await fresh();
      const store = await createStore(kysely, only().assign({ parts: ROWS }));
      let late;
      const onProgress = () => {
        late = [
          store.get('parts').add(heavy),
          store.migrate(narrower()),
          openStore(kysely, TRUSTING),
        ].map(failureOf);
      };
      await store.migrate(narrower(), {}, { onProgress });
      expect((await Promise.all(late)).map((error) => error?.code)).toEqual([
        'migrated',
        'migrated',
        undefined,
      ]);
    });

    test('an older snapshot can neither write under the old rules nor migrate', async () => {
      const kysely = await fresh();
      const store = await createStore(kysely, only());
      const inSnapshot = (work) =>
        kysely.transaction().setIsolationLevel('repeatable read').execute(work);
      await expect(
        inSnapshot(async (transaction) =>
          (await openStore(transaction, TRUSTING)).migrate(narrower()),
        ),
      ).rejects.toThrow('READ COMMITTED');
      const error = await failureOf(
        inSnapshot(async (transaction) => {
          await execute(transaction, 'SAVEPOINT early');
          const own = await openStore(transaction, TRUSTING);
          // This gives up the lock on the catalog, and keeps the snapshot.
          await execute(transaction, 'ROLLBACK TO early');
          await store.migrate(narrower());
          await own.get('parts').add(heavy);
        }),
      );
      expect(error).toMatchObject({ code: 'migrated' });
    });
  },
  ['PostgreSQL'],
);
