import type { ColumnType, Stored } from '../forms.js';
import { PAGE_SIZE } from '../rows/pages.js';
import { Staging } from '../staging.js';
import { and, numbered, type Positions, receiveRows, type Table } from '../table.js';
import type { Session } from '../transactions/session.js';

/** So many columns of a relvar with no key go into the digest by which equal rows are found. */
const DIGESTED = 16;

/** A waiting row, with the numbers that were asked of it. */
export interface Found {
  readonly line: number;
  readonly values: readonly Stored[];
  readonly answers: readonly (number | null)[];
}

/** The rows of a file on their way into a table, each with its line. In statements, one of them is `s`. */
export class WaitingRows {
  readonly staging: Staging;
  readonly table: Table;
  size = 0;

  constructor(
    readonly session: Session,
    readonly target: Table,
    further: Readonly<Record<string, ColumnType>>,
  ) {
    this.staging = new Staging(target, { line: { form: 'integer' }, ...further });
    this.table = this.staging.table;
  }

  /** What an index on a key has, given an expression for each of its attributes. */
  #indexed(key: Positions, expressions: readonly string[]): readonly string[] {
    const { table, target } = this;
    if (!target.layout.digest) return table.indexed(key, expressions);
    return [table.engine.digest!(expressions.slice(0, DIGESTED), table.codecs)];
  }

  /** The condition that the waiting row `t` has these values for a key. */
  hasKey(key: Positions, expressions: readonly string[]): string {
    const [own, given] = [this.table.columns(key), expressions].map((each) =>
      this.#indexed(key, each),
    );
    const found = own!.map((column, at) => `${column} = ${given![at]}`);
    return and(this.target.layout.digest ? [...found, this.table.equals(key, expressions)] : found);
  }

  /** Makes them quick to find by line and by key. A load that meets no fault never needs that. */
  async index(): Promise<void> {
    const { session, staging, table } = this;
    const isNew = await staging.index(session, ['line']);
    for (const key of this.target.keys)
      await staging.index(session, [...this.#indexed(key, table.columns(key, '')), 'line']);
    if (isNew) await staging.analyze(session);
  }

  /** The next rows after a line for which one of these expressions is not null. */
  async find(questions: readonly string[], after: number): Promise<Found[]> {
    const { table, session } = this;
    const { engine } = table;
    const forms = [...table.forms, 'integer' as const, ...questions.map(() => 'integer' as const)];
    const list = [...table.columns(table.all, 's.'), 's.line', ...questions];
    const sent = numbered(list.map((_, at) => engine.send(`c${at}`, forms[at]!)));
    const isWanted = questions.map((each) => `${each} IS NOT NULL`).join(' OR ');
    const { rows } = await session.run({
      sql: `SELECT ${sent} FROM (SELECT ${numbered(list)} FROM ${table.name} s WHERE s.line > ${after} AND (${isWanted})
        ORDER BY s.line LIMIT ${PAGE_SIZE}) p ORDER BY p.c${table.all.length}`,
    });
    const columns = receiveRows(engine, forms, rows);
    return rows.map((_, row) => {
      const values = columns.map((column) => column[row]!);
      const [line, ...answers] = values.splice(table.all.length) as (number | null)[];
      return { line: line!, values, answers };
    });
  }

  async remove(lines: readonly number[]): Promise<void> {
    if (lines.length === 0) return;
    await this.session.run({ sql: `DELETE FROM ${this.table.name} WHERE line IN (${lines})` });
    this.size -= lines.length;
  }
}
