import type { Issue } from '@relvar/core';
import { type Cell, type Judged, MAX_ISSUES, openCell, reasonOf } from '@relvar/core/columns';
import { quote, truth } from '../engines/engine.js';
import { StoreError } from '../error.js';
import type { Stored } from '../forms.js';
import type { Table } from '../table.js';
import type { Session } from '../transactions/session.js';
import { explainLimits } from './limits.js';
import { meeting, type Page, selectRow } from './select.js';

/** Rows that are fit to store, each with its number in the input. */
export interface Encoded extends Page {
  readonly rows: readonly number[];
}

/** Leaves out the rows with a value that no column can hold, and adds their faults to `issues`. */
export function encodeRows(
  table: Table,
  { columns: cells, rows }: Pick<Judged, 'columns' | 'rows'>,
  issues: Issue[],
): Encoded {
  const unfit = new Set<number>();
  const columns = table.codecs.map((codec, position) =>
    cells[position]!.map((cell, at): Stored => {
      try {
        return codec.encode(cell);
      } catch (error) {
        const value = openCell(cell);
        issues.push({
          code: 'invalid_value',
          message: reasonOf(error),
          attribute: codec.attribute.name,
          value,
          row: rows[at],
        });
        unfit.add(at);
        return '';
      }
    }),
  );
  const fit = <Item>(items: Item[]): Item[] =>
    unfit.size > 0 ? items.filter((_, at) => !unfit.has(at)) : items;
  return { size: rows.length - unfit.size, columns: columns.map(fit), rows: fit(rows) };
}

export function clash(table: Table, key: readonly number[], values: readonly Stored[]): Issue {
  const [text, details] = table.describe(key, values);
  return {
    code: 'duplicate_key',
    message: `another tuple already has the key ${text}`,
    ...details,
  };
}

/** The key clashes of a row that has another fault. */
async function clashesOf(
  session: Session,
  table: Table,
  { row, cells }: Judged['refused'][number],
): Promise<Issue[]> {
  const issues: Issue[] = [];
  for (const key of table.keys) {
    const own = key.map((position) => cells[position]);
    const values = own.includes(undefined) ? undefined : table.attempt(key, own as Cell[]);
    if (values && (await selectRow(session, table, key, values)).size > 0)
      issues.push({ ...clash(table, key, values), row });
  }
  return issues;
}

/** Stores the rows that are new, and gives the faults of those whose key another tuple has. */
export async function insertRows(session: Session, table: Table, page: Encoded): Promise<Issue[]> {
  if (page.size === 0) return [];
  const parameters: unknown[] = [];
  const empty = table.all.length === 0;
  const source = empty ? 'SELECT 0' : table.engine.bindRows(parameters, table.forms, page.columns);
  const columns = empty ? quote(table.layout.unit!) : table.columns(table.all, '').join(', ');
  // SQLite needs the WHERE to tell ON CONFLICT from the ON of a join.
  const sql = `INSERT INTO ${table.name} (${columns}) ${source} WHERE ${truth(true)} ON CONFLICT DO NOTHING`;
  const count = await session.write(table, { sql, parameters }).catch(explainLimits(table));
  if (count === page.size || table.template.keys.length === 0) return [];

  const clashing: Set<number>[] = [];
  for (const key of table.keys)
    clashing.push(await meeting(session, table, key, page, 'differing'));
  const stored = [...page.rows.keys()]
    .filter((at) => !clashing.some((rows) => rows.has(at)))
    .reverse();
  const found = table.keys.flatMap((key, number) => {
    const valuesAt = (at: number): Stored[] => key.map((position) => page.columns[position]![at]!);
    const holders = new Map(stored.map((at) => [JSON.stringify(valuesAt(at)), at]));
    return Array.from(clashing[number]!, (at) => ({
      issue: { ...clash(table, key, valuesAt(at)), row: page.rows[at] },
      overtaken: holders.get(JSON.stringify(valuesAt(at)))! > at,
    }));
  });
  // A later row may have taken one of a row's keys only because another key kept that row out.
  const keptOut = new Set(found.flatMap(({ issue, overtaken }) => (overtaken ? [] : issue.row)));
  const issues = found.flatMap(({ issue, overtaken }) =>
    overtaken && keptOut.has(issue.row) ? [] : issue,
  );
  // Another writer may have deleted a row that stood in the way, so that nothing shows for it.
  if (
    issues.length > 0 ||
    (await meeting(session, table, table.all, page, 'locked')).size === page.size
  )
    return issues;
  throw new StoreError(
    'conflict',
    'another writer or constraint kept a row out, and the change was undone; try again',
  );
}

/** The same, with the clashes of refused rows too. Each meets only the rows that came before it. */
export async function insertAround(
  session: Session,
  table: Table,
  page: Encoded,
  refused: Judged['refused'],
): Promise<Issue[]> {
  let issues: Issue[] = [];
  let start = 0;
  const insertUpTo = async (end: number): Promise<void> => {
    const part = {
      size: end - start,
      columns: page.columns.map((column) => column.slice(start, end)),
      rows: page.rows.slice(start, end),
    };
    issues = issues.concat(await insertRows(session, table, part));
    start = end;
  };
  const stops = table.template.keys.length > 0 ? [...refused].sort((a, b) => a.row - b.row) : [];
  for (const each of stops.slice(0, MAX_ISSUES)) {
    await insertUpTo(page.rows.filter((row) => row < each.row).length);
    issues.push(...(await clashesOf(session, table, each)));
  }
  await insertUpTo(page.size);
  return issues;
}
