import type { ColumnType, Form, Stored } from '../forms.js';
import { type DriverError, type Engine, qualified, receiveText, sendText } from './engine.js';

/** The first half of the key of each advisory lock that a store takes: `relv` in ASCII. */
const GATES = 0x72656c76;
const DAY = 86_400_000;
const MAX_REMEMBERED = 2 ** 15;
const EPOCH = "DATE '1970-01-01'";

const TYPES = {
  integer: 'bigint',
  fixed: 'numeric',
  double: 'double precision',
  numeric: 'numeric',
  boolean: 'boolean',
  date: 'date',
  bytes: 'bytea',
  text: 'text',
};

/** Dates repeat, and going through a `Date` would be most of the cost of a row. */
function remembering<Result>(convert: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    if (known.size > MAX_REMEMBERED) known.clear();
    return known.get(text) ?? known.set(text, convert(text)).get(text)!;
  };
}

const daysOf = remembering((date) => Date.parse(date) / DAY);
const dateOf = remembering(
  (days) => new Date(Number(days) * DAY).toJSON()?.replace(/T.*/, '') ?? days,
);

/** A date travels as a count of days, and bytes as hexadecimal, so that no setting matters. */
const wireType = (form: Form): string =>
  form === 'date' ? 'integer' : form === 'bytes' ? 'text' : TYPES[form];
const toWire = (form: Form, value: Stored): Stored =>
  form === 'date' && value !== null ? daysOf(value as string) : value;
const fromWire = (form: Form, expression: string): string =>
  form === 'date'
    ? `(${EPOCH} + ${expression})`
    : form === 'bytes'
      ? `decode(${expression}, 'hex')`
      : expression;

function arrayOf(form: Form, values: readonly Stored[]): string {
  const special = /["\\]/g;
  const isText = form === 'text' || form === 'bytes';
  if (values.includes(null)) {
    const items = values.map((value) => {
      if (value === null) return 'NULL';
      return isText ? `"${(value as string).replace(special, '\\$&')}"` : toWire(form, value);
    });
    return `{${items}}`;
  }
  if (!isText) return `{${form === 'date' ? values.map((day) => toWire(form, day)) : values}}`;
  const items = special.test(values.join(''))
    ? values.map((text) => (text as string).replace(special, '\\$&'))
    : values;
  return `{"${items.join('","')}"}`;
}

/** Bytes of a fixed length that only equal values share. An index may use only immutable functions. */
function bytesOf(expression: string, form: Form): string {
  if (form === 'text')
    return `sha256(decode(replace(${expression}, chr(92), chr(92) || chr(92)), 'escape'))`;
  if (form === 'bytes') return `sha256(${expression})`;
  if (form === 'fixed' || form === 'numeric')
    return `sha256(numeric_send(trim_scale(${expression})))`;
  return `${{ integer: 'int8send', double: 'float8send', boolean: 'boolsend', date: 'date_send' }[form]}(${expression})`;
}

/** A column's share of a digest. Where it may be a gap, a first byte says whether more follow. */
function digestPart(expression: string, { form, optional }: ColumnType): string {
  const bytes = bytesOf(expression, form);
  return optional ? `coalesce(boolsend(true) || ${bytes}, boolsend(false))` : bytes;
}

/** Arrays take two nulls for equal. They compare only within one type, hence the cast. */
const comparable = (expression: string, form: Form): string =>
  form === 'text'
    ? `coalesce(${expression}, '')`
    : `(ARRAY[CAST(${expression} AS ${TYPES[form]})])`;

const double = new DataView(new ArrayBuffer(8));

/** The first entry of a `search_path`, passing over a `$user` that names no schema. */
function firstSchema(path: string, user: string, current: string | undefined): string {
  for (const [, quoted, bare] of path.matchAll(/"((?:[^"]|"")*)"|([^\s,]+)/g)) {
    const name =
      quoted?.replaceAll('""', '"') ?? bare!.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    if (name === '$user' && current === user) return user;
    if (name !== '$user' && name !== 'pg_catalog' && name !== 'pg_temp') return name;
  }
  return user;
}

const isLost = ({ code, message }: DriverError): boolean =>
  /^(08|57P0|ECONN|EPIPE|ETIMEDOUT)/.test(`${code}`) ||
  // These are the words of pg, PGlite and Kysely, which no setting translates.
  /Connection terminated|not queryable|is closed|been (discarded|destroyed)/i.test(message);

const isAnswer = (error: DriverError): boolean =>
  /^[\dA-Z]{5}$/.test(`${error.code}`) && !isLost(error);

export const postgres: Engine = {
  name: 'PostgreSQL',
  schema: 'public',
  encoding: 'UTF8',
  async home(run) {
    const { rows } = await run({
      sql: `SELECT current_setting('search_path') AS path, current_user::text AS role,
        current_schema()::text AS current, current_setting('server_encoding') AS encoding`,
    });
    const { path, role, current, encoding } = rows[0] as Record<string, string>;
    return { schema: firstSchema(path!, role!, current), encoding: encoding! };
  },
  temporary: 'pg_temp',
  maxColumns: 1600,
  maxIndexedColumns: 32,
  maxNesting: 1000,
  // Each column is one parameter, so only memory sets the limit.
  batchSize: (width) => Math.ceil(25_000 / Math.max(width, 5)),
  types: TYPES,
  columnRules: (_, { form, optional }) =>
    `${form === 'text' ? 'COLLATE "C" ' : ''}${optional ? 'NULL' : 'NOT NULL'}`,
  tableOptions: '',
  inlineForeignKeys: false,
  digest: (expressions, columns) =>
    `sha256(${expressions.map((each, at) => digestPart(each, columns[at]!)).join(' || ')})`,
  comparable,
  // IS NOT DISTINCT FROM would leave the planner only nested loops.
  same: (left, right, form) => `${comparable(left, form)} = ${comparable(right, form)}`,
  seeksExpressions: true,
  estimates: true,

  bind(parameters, form, value) {
    parameters.push(value === null ? null : `${toWire(form, value)}`);
    return fromWire(form, `$${parameters.length}::text::${wireType(form)}`);
  },

  bindRows(parameters, forms, columns) {
    const arrays = forms.map(
      (form, at) => `$${parameters.push(arrayOf(form, columns[at]!))}::text::${wireType(form)}[]`,
    );
    const names = forms.map(
      (form, at) =>
        `${fromWire(form, `unnest(${arrays[at]})`)}${form === 'text' ? ' COLLATE "C"' : ''} AS c${at}`,
    );
    return `SELECT ${names.join(', ')}`;
  },

  send(expression, form) {
    if (form === 'text') return sendText(expression);
    if (form === 'double') return `encode(float8send(${expression}), 'hex')`;
    if (form === 'bytes') return `encode(${expression}, 'hex')`;
    return form === 'date' ? `(${expression} - ${EPOCH})::text` : `(${expression})::text`;
  },

  receive(value, form) {
    if (form === 'text') return receiveText(value);
    const text = value as string;
    if (form === 'boolean') return text === 'true';
    if (form === 'date') return dateOf(text);
    if (form === 'integer' || form === 'fixed') return text.length <= 15 ? Number(text) : text;
    if (form !== 'double') return text;
    double.setBigUint64(0, BigInt(`0x${text}`));
    return double.getFloat64(0);
  },

  collate: (expression) => `${expression} COLLATE "C"`,
  lock: (alias, against) => ` FOR ${against === 'change' ? 'UPDATE' : 'KEY SHARE'} OF ${alias}`,
  gate: (table, mode) => ({
    sql: `SELECT pg_advisory_xact_lock${mode === 'shared' ? '_shared' : ''}(${GATES}, $1::text::regclass::oid::integer)::text`,
    parameters: [table],
  }),
  exists: (schema, name) => ({
    sql: 'SELECT 1 AS found WHERE to_regclass($1) IS NOT NULL',
    parameters: [qualified({ schema }, name)],
  }),
  describe: (schema, table) => ({
    columns: {
      // Under quote_all_identifiers, the name of a type may come in quotes.
      sql: `SELECT ${sendText('attname::text')} AS name, replace(format_type(atttypid, atttypmod), '"', '') AS type,
        attnotnull::integer AS required, has_any_column_privilege(attrelid, 'UPDATE')::integer AS lockable
        FROM pg_catalog.pg_attribute WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped`,
      parameters: [qualified({ schema }, table)],
    },
    uniques: {
      sql: `SELECT indexrelid::text AS index, ${sendText('attname::text')} AS name FROM pg_catalog.pg_index CROSS JOIN unnest(indkey) AS number
        LEFT JOIN pg_catalog.pg_attribute ON attrelid = indrelid AND attnum = number
        WHERE indrelid = to_regclass($1) AND indisunique AND indpred IS NULL`,
      parameters: [qualified({ schema }, table)],
    },
  }),

  classify(error) {
    if (/^(40001|40P01|23503|23505)$/.test(`${error.code}`)) return 'conflict';
    if (error.code === '55P03') return 'busy';
    return isLost(error) ? 'connection_lost' : undefined;
  },
  isClash: ({ code }) => code === '23505',
  isAnswer,
  refusesCommit: isAnswer,
  // These are the classes of data exceptions and of the engine's limits.
  mayBeFault: ({ code }) => /^(22|54)...$/.test(`${code}`),
};
