import type { Form, Stored } from '../forms.js';
import { type Engine, quote, receiveText, sendText } from './engine.js';

/** The limit since SQLite 3.32. */
const MAX_PARAMETERS = 32_766;

const marker = (form: Form): string => (form === 'bytes' ? 'unhex(?)' : '?');
/** Drivers bind every number as a double. */
const typed = (form: Form, expression: string): string =>
  form === 'integer' || form === 'boolean' ? `CAST(${expression} AS INTEGER)` : expression;
const toDriver = (value: Stored): Stored => (typeof value === 'boolean' ? Number(value) : value);

type Columns = readonly (readonly Stored[])[];

/** The fewest decimal places at which all these numbers are whole, and divide back to themselves. */
function placesOf(numbers: readonly (number | null)[]): number | undefined {
  for (let places = 0; places <= 15; places++) {
    const unit = 10 ** places;
    if (
      numbers.every(
        (number) =>
          number === null ||
          (Math.abs(number * unit) < 1e15 && Math.round(number * unit) / unit === number),
      )
    )
      return places;
  }
  return undefined;
}

/**
 * One parameter for all the rows, which spares preparing a long statement. SQLite may read a decimal
 * fraction as the wrong double, so those travel as whole units, if they can.
 */
function bindAsJson(
  parameters: unknown[],
  forms: readonly Form[],
  columns: Columns,
): string | undefined {
  const places = forms.map((form, at) =>
    form === 'fixed' || form === 'double' ? placesOf(columns[at] as (number | null)[]) : -1,
  );
  if (places.includes(undefined)) return undefined;
  const sent = columns.map((column, at) => {
    const unit = 10 ** places[at]!;
    if (unit < 1) return column;
    return column.map((number) => (number === null ? null : Math.round((number as number) * unit)));
  });
  parameters.push(JSON.stringify(sent[0]!.map((_, row) => sent.map((column) => column[row]))));
  const names = forms.map((form, at) => {
    const item = `(value ->> ${at})`;
    return `${form === 'bytes' ? `unhex${item}` : places[at]! < 0 ? item : `${item} / 1e${places[at]}`} AS c${at}`;
  });
  // A table named json_each would hide the function, but not in this schema.
  return `SELECT ${names.join(', ')} FROM temp.json_each(?)`;
}

function bindEach(parameters: unknown[], forms: readonly Form[], columns: Columns): string {
  const { length } = columns[0]!;
  for (let row = 0; row < length; row++)
    for (const column of columns) parameters.push(toDriver(column[row]!));
  const row = `(${forms.map(marker)})`;
  const names = forms.map((form, at) => `${typed(form, `column${at + 1}`)} AS c${at}`);
  return `SELECT ${names.join(', ')} FROM (VALUES ${`${row},`.repeat(length - 1)}${row})`;
}

export const sqlite: Engine = {
  name: 'SQLite',
  schema: 'main',
  encoding: 'UTF-8',
  home: async (run) => ({
    schema: 'main',
    encoding: `${(await run({ sql: 'PRAGMA encoding' })).rows[0]?.encoding}`,
  }),
  temporary: 'temp',
  maxColumns: 2000,
  maxIndexedColumns: 2000,
  // Before 3.46 the parser's stack has 100 places, and the statement takes some.
  maxNesting: 80,
  batchSize: (width) => Math.min(2000, Math.floor(MAX_PARAMETERS / (width + 1))),
  types: {
    integer: 'INTEGER',
    fixed: 'REAL',
    double: 'REAL',
    numeric: 'TEXT',
    boolean: 'INTEGER',
    date: 'TEXT',
    bytes: 'BLOB',
    text: 'TEXT',
  },
  columnRules: (name, { form, optional }) =>
    `${optional ? 'NULL' : 'NOT NULL'}${form === 'boolean' ? ` CHECK (${name} IN (0, 1))` : ''}`,
  tableOptions: ' STRICT',
  inlineForeignKeys: true,
  // No number or blob equals a text, and an optional column has no empty one.
  comparable: (expression) => `coalesce(${expression}, '')`,
  same: (left, right) => `${left} IS ${right}`,
  seeksExpressions: false,
  estimates: false,

  bind(parameters, form, value) {
    parameters.push(toDriver(value));
    return typed(form, marker(form));
  },

  bindRows: (parameters, forms, columns) =>
    bindAsJson(parameters, forms, columns) ?? bindEach(parameters, forms, columns),

  send(expression, form) {
    if (form === 'bytes') return `iif(${expression} IS NULL, NULL, lower(hex(${expression})))`;
    if (form === 'text') return sendText(expression);
    if (form !== 'integer') return expression;
    const safe = Number.MAX_SAFE_INTEGER;
    return `iif(${expression} BETWEEN -${safe} AND ${safe}, ${expression}, CAST(${expression} AS TEXT))`;
  },

  receive(value, form) {
    if (form === 'text') return receiveText(value);
    if (form === 'boolean') return Number(value) !== 0;
    return typeof value === 'bigint' ? Number(value) : (value as Stored);
  },

  collate: (expression) => expression,
  // A writer has the whole database to itself.
  lock: () => '',
  exists: (schema, name) => ({
    sql: `SELECT 1 AS found FROM ${quote(schema)}.sqlite_master WHERE name = ? COLLATE NOCASE`,
    parameters: [name],
  }),
  describe: (schema, table) => ({
    columns: {
      sql: `SELECT ${sendText('name')} AS name, type, "notnull" AS required FROM pragma_table_info(?, ?)`,
      parameters: [table, schema],
    },
    uniques: {
      sql: `SELECT list.name AS "index", ${sendText('info.name')} AS name FROM pragma_index_list(?, ?) list, pragma_index_info(list.name, ?) info WHERE list."unique" AND NOT list.partial
        UNION ALL SELECT '', ${sendText('name')} FROM pragma_table_info(?, ?) WHERE pk`,
      parameters: [table, schema, schema, table, schema],
    },
  }),

  // SQLite translates none of its messages, and some drivers give no code.
  classify({ code, message }) {
    if (/^SQLITE_BUSY/.test(`${code}`) || /database is locked/.test(message)) return 'busy';
    return /connection is not open|driver has already been destroyed/.test(message)
      ? 'connection_lost'
      : undefined;
  },
  isClash: ({ message }) => /UNIQUE constraint failed/.test(message),
  // It runs in this process, so a statement that has failed is over.
  isAnswer: () => true,
  refusesCommit: ({ code }) => /^SQLITE_(BUSY|CONSTRAINT|FULL|LOCKED|READONLY)/.test(`${code}`),
  // An overflow has no code of its own.
  mayBeFault: ({ code }) => !/^SQLITE_(?!ERROR)/.test(`${code}`),
};
