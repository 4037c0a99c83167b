import type { Relvar } from '@relvar/core';
import { fromDictionary, type LoadOptions } from '@relvar/dictionary';
import type { Kysely } from 'kysely';
import { catalogIn, EmptyCatalog, parseLayouts, readCatalog, versionOf } from './catalog.js';
import { connector, type StoreOptions } from './connect.js';
import { schemaOf } from './schema.js';
import { Scope } from './scope.js';
import { Store } from './store.js';
import { expectTables } from './table-check.js';
import type { Session } from './transactions/session.js';

export interface OpenOptions extends LoadOptions, StoreOptions {}

/**
 * Rebuilds a store from its database alone. `packs` and `evaluate` are as for `fromDictionary`, so
 * no stored source runs unless you say how.
 *
 * @example
 * const store = await openStore(kysely, { packs: [types], evaluate: trusted });
 */
export async function openStore<
  Tables,
  Relvars extends Readonly<Record<string, Relvar>> = Record<string, Relvar>,
>(kysely: Kysely<Tables>, options: OpenOptions = {}): Promise<Store<Relvars>> {
  const root = await connector('openStore', kysely, options, ['packs', 'evaluate'])();
  // Once this has read, SQLite could no longer wait for the lock. Without it the store can still read.
  if (kysely.isTransaction && root.engine.name === 'SQLite')
    await root.reserve(catalogIn(root.engine));
  async function open(session: Session): Promise<Store<Relvars>> {
    const { dictionary, layout } = await readCatalog(session);
    const db = fromDictionary(dictionary, { packs: options.packs, evaluate: options.evaluate });
    const schema = schemaOf(root.engine, db, parseLayouts(layout, db));
    await expectTables(session, schema);
    return new Store(Scope.outermost(schema, root, versionOf(layout)));
  }
  return root.read(open).catch((error) => {
    if (error instanceof EmptyCatalog) return root.read(open);
    throw error;
  });
}
