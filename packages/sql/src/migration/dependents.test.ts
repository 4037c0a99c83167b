import { Database } from '@relvar/core';
import * as types from '@relvar/types';
import { expect, test } from 'vitest';
import { execute, failureOf, onEachEngine } from '../engines.testing.js';
import { createStore, openStore } from '../index.js';
import { contentsOf, relvar } from './stores.testing.js';

const { isInteger, isOptional } = types;
const db = (changes = {}, name = 'parts', keys = [['id']]) =>
  new Database({
    [name]: relvar({ id: isInteger(), color: String, size: isInteger(), ...changes }, { keys }),
  });
const ofParts = (steps) => ({ relvars: { parts: steps } });
const doubled = { compute: { size: (part) => 2 * part.get('size') } };

onEachEngine((fresh, engine) => {
  const trigger = (name, event, body) =>
    engine === 'SQLite'
      ? [`CREATE TRIGGER ${name} AFTER ${event} BEGIN ${body}; END`]
      : [
          `CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN ${body}; RETURN NULL; END'`,
          `CREATE TRIGGER ${name} AFTER ${event} FOR EACH ROW EXECUTE FUNCTION ${name}()`,
        ];
  const NOTES = [
    'CREATE TABLE notes (part bigint REFERENCES parts (id) ON DELETE CASCADE ON UPDATE CASCADE)',
    'INSERT INTO notes VALUES (1), (2)',
  ];
  const LOG = 'CREATE TABLE log (n bigint)';
  const VIEW = 'CREATE VIEW sizes AS SELECT id, size FROM parts';
  const INDEX = 'CREATE UNIQUE INDEX by_size ON parts (size)';

  async function started(statements, given = undefined) {
    const kysely = given ?? (await fresh());
    const rows = [1, 2].map((id) => ({ id, color: 'Red', size: 10 * id }));
    const store = await createStore(kysely, db().assign({ parts: rows }));
    for (const statement of statements) await execute(kysely, statement);
    const numbers = async (text) =>
      (await execute(kysely, text))
        .map((row) => Number(Object.values(row)[0]))
        .sort((a, b) => a - b);
    return { kysely, store, numbers };
  }

  test("the user's tables, views, indexes and triggers outlive a table that is rewritten and renamed", async () => {
    const logging = ['INSERT', 'UPDATE', 'DELETE'].flatMap((event) =>
      trigger(`on_${event}`, `${event} ON parts`, 'INSERT INTO log VALUES (1)'),
    );
    const { kysely, store, numbers } = await started([...NOTES, LOG, VIEW, INDEX, ...logging]);
    const next = db({ color: isOptional(String), size: undefined, bulk: isInteger() }, 'items');
    const compute = { bulk: (part) => part.get('size') + 1 };
    const migrated = await store.migrate(next, {
      relvars: { items: { from: 'parts', rename: { size: 'bulk' }, compute } },
    });
    expect(await numbers('SELECT part FROM notes')).toEqual([1, 2]);
    expect(await numbers('SELECT s.* FROM (SELECT sum(id) FROM sizes) s')).toEqual([3]);
    expect(await numbers('SELECT n FROM log')).toEqual([]);
    await expect(execute(kysely, 'INSERT INTO items (id, bulk) VALUES (3, 11)')).rejects.toThrow();
    await migrated.get('items').update({ id: 2 }, { color: '' });
    await migrated.get('items').delete({ id: 1 });
    expect([await numbers('SELECT part FROM notes'), await numbers('SELECT n FROM log')]).toEqual([
      [2],
      [1, 1],
    ]);
  });

  const dropping = [() => db({ size: undefined }), ofParts({ drop: ['size'] })];
  const clearing = [() => new Database({}), { drop: ['parts'] }];
  test.each([
    ['sizes', 'a dropped column', [VIEW], ...dropping],
    ['by_size', 'a dropped column', [INDEX], ...dropping],
    [
      'noting',
      'a dropped column',
      [LOG, ...trigger('noting', 'INSERT ON parts', 'INSERT INTO log VALUES (NEW.size)')],
      ...dropping,
    ],
    ['sizes', 'a dropped table', [VIEW], ...clearing],
    ['by_size', 'a dropped table', [INDEX], ...clearing],
    ['notes', 'a dropped table', NOTES, ...clearing],
    [
      'noting',
      'a dropped table',
      [LOG, ...trigger('noting', 'INSERT ON log', 'DELETE FROM parts')],
      ...clearing,
    ],
    [
      'crates',
      'values that change',
      [INDEX, 'CREATE TABLE crates (size bigint REFERENCES parts (size))'],
      db,
      ofParts(doubled),
    ],
    ['relvar_mine', 'a dropped column', ['CREATE INDEX relvar_mine ON parts (size)'], ...dropping],
    ['notes', 'a key that goes', NOTES, () => db({}, 'parts', [['size']]), {}],
    [
      'notes',
      'a key that changes',
      NOTES,
      db,
      ofParts({ compute: { id: (part) => 3 - part.get('id') } }),
    ],
  ])('names %s, which needs %s', async (name, _, statements, next, steps) => {
    const { store } = await started(statements);
    const before = await contentsOf(store);
    for (const call of ['planMigration', 'migrate'])
      expect(await failureOf(store[call](next(), steps))).toMatchObject({
        code: 'dependents',
        message: expect.stringContaining(name),
      });
    expect(await contentsOf(store)).toEqual(before);
  });

  test('names a unique index that the next values would break, and a table that has a new name', async () => {
    const { store } = await started([INDEX, LOG]);
    const error = await failureOf(store.migrate(db(), ofParts({ compute: { size: () => 1 } })));
    expect(error).toMatchObject({
      code: 'dependents',
      message: expect.stringContaining('by_size'),
    });
    const taken = await failureOf(
      store.migrate(db({}, 'log'), { relvars: { log: { from: 'parts' } } }),
    );
    expect(taken).toMatchObject({ code: 'exists' });
  });

  test('refuses to lose a column that was added since the store was opened', async () => {
    const { store } = await started(['ALTER TABLE parts ADD COLUMN mine text']);
    expect(await failureOf(store.migrate(db(), ofParts(doubled)))).toMatchObject({
      code: 'mismatch',
    });
  });

  test("in the user's transaction, a table that cascades keeps its rows or is named", async () => {
    const { kysely, numbers } = await started(NOTES);
    const error = await failureOf(
      kysely
        .transaction()
        .execute(async (own) =>
          (await openStore(own, { packs: [types] })).migrate(db(), ofParts(doubled)),
        ),
    );
    expect(error?.message.includes('"notes"')).toBe(engine === 'SQLite' || undefined);
    expect(await numbers('SELECT part FROM notes')).toEqual([1, 2]);
  });

  test.runIf(engine === 'SQLite')(
    'keeps an index in an attached database, and temporary tables',
    async () => {
      const kysely = await fresh();
      await execute(kysely, `ATTACH '${kysely.address}-other' AS other`);
      const { store, numbers } = await started(
        ['CREATE INDEX other.mine ON parts (size)', 'CREATE TEMP TABLE scratch AS SELECT 5 AS n'],
        kysely.withSchema('other'),
      );
      await store.migrate(db(), ofParts(doubled));
      expect(await numbers(`SELECT count(*) FROM other.sqlite_master WHERE name = 'mine'`)).toEqual(
        [1],
      );
      expect(await numbers('SELECT n FROM scratch UNION SELECT size FROM other.parts')).toEqual([
        5, 20, 40,
      ]);
    },
  );

  test.runIf(engine !== 'SQLite')(
    'keeps grants and comments, and names a view on a column that gets another type',
    async () => {
      const { kysely, store, numbers } = await started([
        VIEW,
        INDEX,
        'GRANT SELECT ON parts, relvar_catalog TO PUBLIC',
        `COMMENT ON TABLE parts IS 'mine'`,
      ]);
      const next = () => db({ size: { type: String, description: 'in words' } });
      await expect(store.migrate(next())).rejects.toThrow(
        /the view .*sizes uses the column "size"/,
      );
      await execute(kysely, 'DROP VIEW sizes');
      await store.migrate(next());
      const granted = (table) => `has_table_privilege('public', '${table}', 'SELECT')::integer`;
      expect(await numbers(`SELECT ${granted('parts')} + ${granted('relvar_catalog')}`)).toEqual([
        2,
      ]);
      expect(
        await execute(
          kysely,
          `SELECT obj_description('parts'::regclass) AS a, col_description('parts'::regclass, 3) AS b, to_regclass('by_size')::text AS c`,
        ),
      ).toEqual([{ a: 'mine', b: 'in words', c: 'by_size' }]);
    },
  );
});
