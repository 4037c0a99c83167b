import type { StoreErrorCode } from '../error.js';
import type { ColumnType, Form, Stored } from '../forms.js';

export interface Statement {
  readonly sql: string;
  readonly parameters?: readonly unknown[];
}

export type Row = Record<string, unknown>;

/** `count` is that of the rows changed, if the driver tells it. */
export type Run = (statement: Statement) => Promise<{ rows: Row[]; count: number | undefined }>;

/** What a driver threw. `routine` is PostgreSQL's name for the code that raised it. */
export interface DriverError {
  readonly code?: unknown;
  readonly routine?: unknown;
  readonly message: string;
}

/** Where a store is kept. */
export interface Home {
  /** In SQLite, `main` or an attached database. */
  readonly schema: string;
  /** The engine's name for how text is stored. */
  readonly encoding: string;
}

/** A table as the database has it. */
export interface Description {
  /** Each row has `name`, `type` and `required`, and in PostgreSQL `lockable`. Names are sent as text. */
  readonly columns: Statement;
  /** A row with `index` and `name` for each column of each unique index. An expression has no name. */
  readonly uniques: Statement;
}

/** A database's types, syntax and limits, and the place in it of one store. */
export interface Engine extends Home {
  readonly name: 'SQLite' | 'PostgreSQL';
  /** Where a store is kept unless the user says otherwise. It takes no lock. */
  home(run: Run): Promise<Home>;
  /** The schema of temporary tables. */
  readonly temporary: string;
  readonly maxColumns: number;
  readonly maxIndexedColumns: number;
  /** How many symbols its parser can hold for an expression, as `nestingOf` counts them. */
  readonly maxNesting: number;
  /** How many rows of this width a statement takes. */
  batchSize(width: number): number;
  readonly types: Readonly<Record<Form, string>>;
  /** What follows a column's type in its definition. */
  columnRules(name: string, column: ColumnType): string;
  readonly tableOptions: string;
  /** Whether a foreign key must be part of `CREATE TABLE`, or else is added once all tables exist. */
  readonly inlineForeignKeys: boolean;
  /** An expression that only equal rows share, for an engine whose indexes cannot hold long rows. */
  readonly digest?: (expressions: readonly string[], columns: readonly ColumnType[]) => string;
  /**
   * Stands for an expression that may be null, and is never null itself. Gaps are equal in it, and
   * differ from every value. It can be indexed, ordered and hashed.
   */
  comparable(expression: string, form: Form): string;
  /** The condition that two expressions of one form are equal or both null, fit to join on. */
  same(left: string, right: string, form: Form): string;
  /** Whether a comparison of rows can seek in an index that has expressions. */
  readonly seeksExpressions: boolean;
  /**
   * Whether its planner goes by estimates of sizes, and so may scan one subquery again for each row of
   * another if it expects few. It also turns `EXISTS` into a join, where SQLite would loop.
   */
  readonly estimates: boolean;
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
  /** It is never given a null. */
  receive(value: unknown, form: Form): Stored;
  /** Text that orders by its bytes. */
  collate(expression: string): string;
  /** What makes a `SELECT` lock the rows of a table, against a change or against a deletion. */
  lock(alias: string, against: 'change' | 'deletion'): string;
  /** A lock on a table's name, until the transaction ends. Any role may take it. */
  readonly gate?: (table: string, mode: 'shared' | 'exclusive') => Statement;
  /** A statement that gives a row if something has this name. */
  exists(schema: string, name: string): Statement;
  describe(schema: string, table: string): Description;
  classify(error: DriverError): StoreErrorCode | undefined;
  /** Whether a row had the key of another. */
  isClash(error: DriverError): boolean;
  /** Whether the database itself raised it, so that its statement has ended. */
  isAnswer(error: DriverError): boolean;
  /** Whether it shows that a commit was not made. */
  refusesCommit(error: DriverError): boolean;
  /** Whether a computed value, a guard or the size of an expression could be its cause. */
  mayBeFault(error: DriverError): boolean;
}

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A table's name in a statement. With its schema, no other table can be taken for it. */
export const qualified = ({ schema }: Pick<Home, 'schema'>, name: string): string =>
  `${quote(schema)}.${quote(name)}`;

/** Only in UTF-8 is the order of bytes that of code points. */
export const isUtf8 = ({ encoding }: Home): boolean => /^UTF-?8$/.test(encoding);

/** Some drivers drop a U+FEFF from the start of a text, so text leaves the database behind a dot. */
export const sendText = (expression: string): string => `('.' || ${expression})`;
export const receiveText = (value: unknown): string => (value as string).slice(1);

/** SQLite takes `TRUE` and `FALSE` for columns, where there are any of those names. */
export const truth = (value: boolean): string => (value ? '1 = 1' : '1 = 0');

const MAX_CHAIN = 8;

/** SQLite nests a chain of operators, and refuses a depth past 1,000. */
export function balanced(parts: readonly string[], operator: string): string {
  if (parts.length <= MAX_CHAIN) return `(${parts.join(` ${operator} `)})`;
  const step = Math.ceil(parts.length / MAX_CHAIN);
  const groups = Array.from({ length: Math.ceil(parts.length / step) }, (_, at) =>
    balanced(parts.slice(at * step, (at + 1) * step), operator),
  );
  return balanced(groups, operator);
}
