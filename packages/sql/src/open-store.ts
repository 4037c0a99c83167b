import type { Relvar } from '@relvar/core';
import { show } from '@relvar/core/columns';
import { fromDictionary, type LoadOptions } from '@relvar/dictionary';
import type { Kysely } from 'kysely';
import { parseLayouts, readCatalog } from './catalog.js';
import { keyColumns } from './definitions.js';
import { StoreError } from './error.js';
import { schemaOf } from './schema.js';
import { Scope } from './scope.js';
import { Session, type StoreOptions } from './session.js';
import { Store } from './store.js';
import type { Table } from './table.js';

export interface OpenOptions extends LoadOptions, StoreOptions {}

/** How a table differs from what its relvar needs. */
async function* differences(session: Session, table: Table): AsyncGenerator<string> {
  const { engine, layout } = table;
  const description = engine.describe(layout.table);
  const { rows: actual } = await session.run(description.columns);
  if (actual.length === 0) return yield 'is missing';
  const expected = [
    ...layout.columns,
    ...(layout.unit ? [{ name: layout.unit, form: 'integer' } as const] : []),
  ];
  for (const { name, form } of expected) {
    const column = actual.find((each) => each.name === name);
    if (!column) yield `has no column ${show(name)}`;
    else if (column.type !== engine.types[form])
      yield `has ${show(name)} as ${show(column.type)}, not ${engine.types[form]}`;
    else if (!Number(column.required)) yield `allows nulls in ${show(name)}`;
  }
  for (const { name } of actual) {
    if (!expected.some((column) => column.name === name))
      yield `has a column ${show(name)} that the dictionary lacks`;
  }
  const { rows: uniques } = await session.run(description.uniques);
  const setOf = (names: unknown[]): string => JSON.stringify(names.sort());
  const present = uniques.map(({ index }) =>
    setOf(uniques.filter((each) => each.index === index).map(({ name }) => name)),
  );
  for (const key of table.keys) {
    const names = keyColumns(table, key);
    if (!present.includes(setOf(layout.digest ? [null] : [...names])))
      yield `has no unique index on ${names.map(show).join(', ')}`;
  }
}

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
  const root = Session.on('openStore', kysely, options, ['packs', 'evaluate']);
  return root.read(async (session) => {
    const { dictionary, layout } = await readCatalog(session);
    const db = fromDictionary(dictionary, { packs: options.packs, evaluate: options.evaluate });
    const schema = schemaOf(root.engine, db, parseLayouts(layout, db));
    const faults: string[] = [];
    for (const table of schema.tables.values()) {
      for await (const difference of differences(session, table))
        faults.push(`the table ${show(table.layout.table)} ${difference}`);
    }
    if (faults.length > 0) throw new StoreError('mismatch', faults.join('\n'));
    return new Store(new Scope(schema, root));
  });
}
