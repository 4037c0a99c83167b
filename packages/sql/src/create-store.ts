import type { Database, Relation, Relvar } from '@relvar/core';
import type { Kysely } from 'kysely';
import { blueprintOf } from './blueprint.js';
import { CATALOG, createCatalog, exists, expectNoTables, fillCatalog } from './catalog.js';
import { connector, type StoreOptions } from './connect.js';
import { enforceConstraints } from './constraints/enforcement.js';
import { arrangeTurns, needsTurns, TURNS } from './constraints/turns.js';
import { definitionOf } from './definitions.js';
import { StoreError } from './error.js';
import { pagesFrom, refusalIn } from './rows/from-memory.js';
import { insertRows } from './rows/insert.js';
import { layOut, schemaOf } from './schema.js';
import { Scope } from './scope.js';
import { Store } from './store.js';
import type { Table } from './table.js';
import type { Session } from './transactions/session.js';

async function copyTuples(session: Session, table: Table, relation: Relation): Promise<void> {
  for (const page of pagesFrom(table, relation)) {
    const issues = await insertRows(session, table, page);
    if (issues.length > 0) throw refusalIn(table, issues);
  }
}

/**
 * Makes a table for each relvar, copies its tuples, and writes the dictionary beside them. It does
 * all of that or nothing, and never touches a table that exists.
 *
 * @example
 * const store = await createStore(kysely, new Database({ parts }));
 */
export async function createStore<Tables, Relvars extends Readonly<Record<string, Relvar>>>(
  kysely: Kysely<Tables>,
  db: Database<Relvars>,
  options: StoreOptions = {},
): Promise<Store<Relvars>> {
  const connect = connector('createStore', kysely, options);
  const { source, dictionary, bodies } = blueprintOf('createStore', db);
  const root = await connect();
  const layouts = layOut(root.engine, source);
  const schema = schemaOf(root.engine, source, layouts);
  const definitions = Array.from(schema.tables.values(), (table) => definitionOf(schema, table));
  const turns = needsTurns(root.engine, schema);

  try {
    const version = await root.change(async (session) => {
      // This fails where there is a store, and takes SQLite's lock before anything is read.
      await createCatalog(session);
      const version = await fillCatalog(session, dictionary, schema);
      await expectNoTables(session, [
        ...layouts.map(({ table }) => table),
        ...(turns ? [TURNS] : []),
      ]);
      await arrangeTurns(session, schema);
      await session.runEach(definitions.flatMap(({ before }) => before));
      for (const [name, body] of bodies) await copyTuples(session, schema.tables.get(name)!, body);
      await session.runEach(definitions.flatMap(({ after }) => after));
      // The database may be in the middle of a transaction, where its constraints need not hold.
      await enforceConstraints(session, schema, session.changed);
      return version;
    });
    return new Store(Scope.outermost(schema, root, version));
  } catch (error) {
    const mayExist = error instanceof StoreError && /conflict|database/.test(error.code);
    if (mayExist && (await root.read((session) => exists(session, CATALOG)).catch(() => false)))
      throw new StoreError('exists', 'this database has a store already; openStore opens it');
    throw error;
  }
}
