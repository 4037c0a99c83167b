import type { StoreErrorCode } from '../error.js';
import type { Form, Stored } from '../forms.js';

export interface Statement {
  readonly sql: string;
  readonly parameters?: readonly unknown[];
}

export type Row = Record<string, unknown>;

/** A table as the database has it. */
export interface Description {
  /** Each row has `name`, `type` and `required`. */
  readonly columns: Statement;
  /** A row with `index` and `name` for each column of each unique index. An expression has no name. */
  readonly uniques: Statement;
}

/** A database's types and syntax. */
export interface Engine {
  readonly name: 'SQLite' | 'PostgreSQL';
  /** How many rows of this width a statement takes. */
  batchSize(width: number): number;
  readonly types: Readonly<Record<Form, string>>;
  /** What follows a column's type in its definition. */
  columnRules(name: string, form: Form): string;
  readonly tableOptions: string;
  /** Whether a foreign key must be part of `CREATE TABLE`, or else is added once all tables exist. */
  readonly inlineForeignKeys: boolean;
  /** An expression that only equal rows share, for an engine whose indexes cannot hold long rows. */
  readonly digest?: (expressions: readonly string[], forms: readonly Form[]) => string;
  /** Adds a value to `parameters`, and gives the expression for it. */
  bind(parameters: unknown[], form: Form, value: Stored): string;
  /** The same for many rows: a `SELECT` whose columns are `c0`, `c1` and so on. It needs a column and a row. */
  bindRows(
    parameters: unknown[],
    forms: readonly Form[],
    columns: readonly (readonly Stored[])[],
  ): string;
  /** An expression that no driver or setting will alter on its way out, for `receive` to take. */
  send(expression: string, form: Form): string;
  receive(value: unknown, form: Form): Stored;
  /** Text that orders by code point. */
  collate(expression: string): string;
  /** What makes a `SELECT` lock the rows of a table, against a change or against a deletion. */
  lock(alias: string, against: 'change' | 'deletion'): string;
  /** A statement that gives a row if something has this name. */
  exists(name: string): Statement;
  describe(table: string): Description;
  classify(error: { code?: unknown; message: string }): StoreErrorCode | undefined;
}

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
