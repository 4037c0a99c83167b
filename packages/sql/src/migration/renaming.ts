import { qualified, quote } from '../engines/engine.js';
import type { Alteration } from './alteration.js';

type Renaming = readonly [from: string, to: string];

/** Each goes by way of a spare name, so that any two can swap. */
function inTwoSteps(renamings: readonly Renaming[], { spareName }: Alteration): Renaming[] {
  const moves = renamings.flatMap(([from, to]) =>
    from === to ? [] : { from, to, spare: spareName() },
  );
  return [
    ...moves.map(({ from, spare }) => [from, spare] as const),
    ...moves.map(({ spare, to }) => [spare, to] as const),
  ];
}

export const renameColumn = (table: string, from: string, to: string): string =>
  `ALTER TABLE ${table} RENAME COLUMN ${quote(from)} TO ${quote(to)}`;

export const renameTable = (table: string, to: string): string =>
  `ALTER TABLE ${table} RENAME TO ${quote(to)}`;

/** Gives the columns and tables that stay their next names. Those that go must be out of the way. */
export function renamings(alteration: Alteration): string[] {
  const kept = alteration.tables.filter(({ old }) => old);
  const ofColumns = kept.flatMap(({ old, columnNames }) =>
    inTwoSteps(columnNames, alteration).map(([from, to]) => renameColumn(old!.name, from, to)),
  );
  const names = kept.map(({ old, table }) => [old!.layout.table, table.layout.table] as const);
  const ofTables = inTwoSteps(names, alteration).map(([from, to]) =>
    renameTable(qualified(kept[0]!.table.engine, from), to),
  );
  return [...ofColumns, ...ofTables];
}
