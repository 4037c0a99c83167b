import { show } from '@relvar/core/columns';
import { exists } from './catalog.js';
import { needsTurns, TURNS } from './constraints/turns.js';
import { keyColumns } from './definitions.js';
import { type Row, receiveText } from './engines/engine.js';
import { StoreError } from './error.js';
import type { Schema } from './schema.js';
import type { Table, TableLayout } from './table.js';
import type { Session } from './transactions/session.js';

const named = (rows: readonly Row[]): Row[] =>
  rows.map((row) => ({ ...row, name: row.name === null ? null : receiveText(row.name) }));

/** How a table differs from what its relvar needs. It also notes whether its rows can be locked. */
async function* differences(session: Session, table: Table): AsyncGenerator<string> {
  const { engine, layout } = table;
  const description = engine.describe(engine.schema, layout.table);
  const actual = named((await session.run(description.columns)).rows);
  if (actual.length === 0) return yield 'is missing';
  table.lockable = Number(actual[0]!.lockable ?? 1) === 1;
  const expected: TableLayout['columns'] = [
    ...layout.columns,
    ...(layout.unit ? [{ name: layout.unit, form: 'integer' } as const] : []),
  ];
  for (const { name, form, optional } of expected) {
    const column = actual.find((each) => each.name === name);
    if (!column) yield `has no column ${show(name)}`;
    else if (column.type !== engine.types[form])
      yield `has ${show(name)} as ${show(column.type)}, not ${engine.types[form]}`;
    else if (!optional && !Number(column.required)) yield `allows nulls in ${show(name)}`;
    else if (optional && Number(column.required))
      yield `allows no nulls in ${show(name)}, whose attribute is optional`;
  }
  for (const { name } of actual) {
    if (!expected.some((column) => column.name === name))
      yield `has a column ${show(name)} that the dictionary lacks`;
  }
  const uniques = named((await session.run(description.uniques)).rows);
  const setOf = (names: unknown[]): string => JSON.stringify(names.sort());
  const present = [...new Set(uniques.map(({ index }) => index))].map((index) =>
    setOf(uniques.filter((each) => each.index === index).map(({ name }) => name)),
  );
  for (const key of table.keys) {
    const names = keyColumns(table, key);
    const gaps = table.hasGaps(key);
    const parts = gaps ? names.map((name, at) => (table.hasGaps([key[at]!]) ? null : name)) : names;
    const found = present.indexOf(setOf(layout.digest ? [null] : [...parts]));
    if (found < 0)
      yield `has no unique index on ${names.map(show).join(', ')}${gaps ? ' in which gaps are equal' : ''}`;
    // Expressions have no names to tell them apart, so each such index counts for one key.
    else if (gaps) present.splice(found, 1);
  }
}

/** Throws unless the database has each table as the schema needs it. */
export async function expectTables(session: Session, schema: Schema): Promise<void> {
  const faults: string[] = [];
  for (const table of schema.tables.values()) {
    for await (const difference of differences(session, table))
      faults.push(`the table ${show(table.layout.table)} ${difference}`);
  }
  if (needsTurns(session.engine, schema) && !(await exists(session, TURNS)))
    faults.push(`the table ${TURNS} is missing`);
  if (faults.length > 0) throw new StoreError('mismatch', faults.join('\n'));
}
