import type { Stored } from '../forms.js';
import { type Positions, receiveRows, type Table } from '../table.js';
import type { Session } from '../transactions/session.js';

/** Some rows, by column. */
export interface Page {
  readonly size: number;
  readonly columns: Stored[][];
}

export const rowAt = ({ columns }: Pick<Page, 'columns'>, row: number): Stored[] =>
  columns.map((column) => column[row]!);

/** The row with these values, if there is one. */
export async function selectRow(
  session: Session,
  table: Table,
  positions: Positions,
  values: readonly Stored[],
  lock = '',
): Promise<Page> {
  const parameters: unknown[] = [];
  const condition = table.equals(positions, table.bind(parameters, positions, values));
  const { rows } = await session.run({
    sql: `SELECT ${table.selectList(table.all)} FROM ${table.name} t WHERE ${condition}${lock}`,
    parameters,
  });
  return { size: rows.length, columns: receiveRows(table.engine, table.forms, rows) };
}

/** How many rows have these values, none of which is a gap. */
export async function countRows(
  session: Session,
  table: Table,
  positions: Positions = [],
  values: readonly Stored[] = [],
): Promise<number> {
  const parameters: unknown[] = [];
  const condition = table.hasValues(parameters, positions, values);
  const { rows } = await session.run({
    sql: `SELECT CAST(count(*) AS TEXT) AS n FROM ${table.name} t WHERE ${condition}`,
    parameters,
  });
  return Number(rows[0]!.n);
}

/**
 * Which of these rows agree with a row of the table on some attributes. With `differing`, the rows
 * are whole, and only those count whose partner is another tuple.
 */
export async function meeting(
  session: Session,
  table: Table,
  positions: Positions,
  page: Page,
  how: 'differing' | 'locked' | 'plain',
): Promise<Set<number>> {
  const given = how === 'differing' ? table.all : positions;
  const met = new Set<number>();
  // With no room for a column of row numbers, the rows go one at a time.
  const alone = given.length >= table.engine.maxColumns;
  const step = alone ? 1 : table.engine.batchSize(given.length);
  for (let start = 0; start < page.size; start += step) {
    const parameters: unknown[] = [];
    const numbers = Array.from(
      { length: Math.min(step, page.size - start) },
      (_, at) => start + at,
    );
    const columns = page.columns.map((column) => column.slice(start, start + step));
    const source = alone
      ? table.engine.bindRows(parameters, table.formsAt(given), columns)
      : table.engine.bindRows(
          parameters,
          [...table.formsAt(given), 'integer'],
          [...columns, numbers],
        );
    const at = (list: Positions): string[] =>
      list.map((position) => `v.c${how === 'differing' ? position : given.indexOf(position)}`);
    const other = how === 'differing' ? ` AND NOT (${table.equals(table.all, at(table.all))})` : '';
    const lock = how === 'locked' ? table.lock('deletion') : '';
    const partner = `SELECT 1 FROM ${table.name} t WHERE ${table.equals(positions, at(positions))}${other} LIMIT 1${lock}`;
    const { rows } = await session.run({
      sql: `SELECT CAST(${alone ? start : `v.c${given.length}`} AS TEXT) AS n FROM (${source}) v WHERE (${partner}) IS NOT NULL`,
      parameters,
    });
    for (const { n } of rows) met.add(Number(n));
  }
  return met;
}
