import { printable, show } from '@relvar/core/columns';
import { keyColumns } from '../definitions.js';
import { StoreError } from '../error.js';
import { isConstraint } from '../indexes.js';
import type { Table } from '../table.js';
import type { Alteration, Declared } from './alteration.js';

export const tableInWords = ({ layout }: Table): string => `the table ${show(layout.table)}`;

export const columnInWords = (table: Table, column: string): string =>
  `the column ${show(column)} of ${tableInWords(table)}`;

export const keyInWords = ({ name, child }: Declared): string =>
  `${name ? `the foreign key ${show(name)}` : 'a foreign key'} of ${show(child)}`;

export function refusalFor(dependents: readonly string[], cause?: unknown): StoreError {
  const lines = [...new Set(dependents)].map((each) => `\n  ${each}`);
  return new StoreError(
    'dependents',
    `the migration would lose or break what is not the store's own; drop or change that first:${lines.join('')}`,
    cause === undefined ? undefined : { cause },
  );
}

/** The same for a statement that has failed because of something of the user's. */
export const refusalAt = (error: StoreError, what: string): StoreError =>
  refusalFor([`${what}: ${printable(Object(error.cause).message)}`], error.cause);

/** The user's foreign keys whose targets would go or change. SQLite's names ignore case. */
export function brokenKeys({ usersKeys, tables, droppedTables }: Alteration): string[] {
  return usersKeys.flatMap((key) => {
    const same = (table: Table, a: string, b: string): boolean =>
      table.engine.name === 'SQLite' ? a.toLowerCase() === b.toLowerCase() : a === b;
    const isTarget = (table: Table | undefined): boolean =>
      table !== undefined && same(table, table.layout.table, key.parent);
    const dropped = [...droppedTables.keys()].find(isTarget);
    if (dropped) return `${keyInWords(key)} refers to ${tableInWords(dropped)}, which is dropped`;
    const target = tables.find((each) => isTarget(each.old));
    if (!target) return [];
    const { passage, old, oldIndexes } = target;
    const isRewritten = [...passage.rewritten].some((at) => {
      const column = old!.layout.columns[passage.sources[at] ?? -1];
      return column && key.to.some((each) => same(old!, column.name, each));
    });
    const isLost = oldIndexes.filter(isConstraint).some((index) => {
      const names = keyColumns(old!, index.columns);
      // With no columns, it refers to the primary key.
      if (key.to.length === 0) return index.kind === 'primary';
      return (
        names.length === key.to.length &&
        names.every((name) => key.to.some((each) => same(old!, name, each)))
      );
    });
    return isLost || isRewritten
      ? `${keyInWords(key)} refers to a key of ${tableInWords(old!)} that is dropped or changed`
      : [];
  });
}
