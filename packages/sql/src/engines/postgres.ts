import type { Form, Stored } from '../forms.js';
import type { Engine } from './engine.js';

const DAY = 86_400_000;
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

/** A date travels as a count of days, and bytes as hexadecimal, so that no setting matters. */
const wireType = (form: Form): string =>
  form === 'date' ? 'integer' : form === 'bytes' ? 'text' : TYPES[form];
const toWire = (form: Form, value: Stored): Stored =>
  form === 'date' ? Date.parse(value as string) / DAY : value;
const fromWire = (form: Form, expression: string): string =>
  form === 'date'
    ? `(${EPOCH} + ${expression})`
    : form === 'bytes'
      ? `decode(${expression}, 'hex')`
      : expression;

function arrayOf(form: Form, values: readonly Stored[]): string {
  if (form !== 'text' && form !== 'bytes')
    return `{${form === 'date' ? values.map((day) => toWire(form, day)) : values}}`;
  const special = /["\\]/g;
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

const double = new DataView(new ArrayBuffer(8));

export const postgres: Engine = {
  name: 'PostgreSQL',
  // Each column is one parameter, so only memory sets the limit.
  batchSize: (width) => Math.ceil(25_000 / Math.max(width, 5)),
  types: TYPES,
  columnRules: (_, form) => (form === 'text' ? 'COLLATE "C" NOT NULL' : 'NOT NULL'),
  tableOptions: '',
  inlineForeignKeys: false,
  digest: (expressions, forms) =>
    `sha256(${expressions.map((each, at) => bytesOf(each, forms[at]!)).join(' || ')})`,

  bind: (parameters, form, value) =>
    fromWire(form, `$${parameters.push(`${toWire(form, value)}`)}::text::${wireType(form)}`),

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
    if (form === 'double') return `encode(float8send(${expression}), 'hex')`;
    if (form === 'bytes') return `encode(${expression}, 'hex')`;
    return form === 'date' ? `(${expression} - ${EPOCH})::text` : `(${expression})::text`;
  },

  receive(value, form) {
    const text = value as string;
    if (form === 'boolean') return text === 'true';
    if (form === 'date') return new Date(Number(text) * DAY).toJSON()?.replace(/T.*/, '') ?? text;
    if (form === 'integer' || form === 'fixed') return text.length <= 15 ? Number(text) : text;
    if (form !== 'double') return text;
    double.setBigUint64(0, BigInt(`0x${text}`));
    return double.getFloat64(0);
  },

  collate: (expression) => `${expression} COLLATE "C"`,
  lock: (alias, against) => ` FOR ${against === 'change' ? 'UPDATE' : 'KEY SHARE'} OF ${alias}`,
  exists: (name) => ({
    sql: 'SELECT 1 AS found WHERE to_regclass(quote_ident($1)) IS NOT NULL',
    parameters: [name],
  }),
  describe: (table) => ({
    columns: {
      sql: `SELECT attname::text AS name, format_type(atttypid, atttypmod) AS type, attnotnull::integer AS required
        FROM pg_attribute WHERE attrelid = to_regclass(quote_ident($1)) AND attnum > 0 AND NOT attisdropped`,
      parameters: [table],
    },
    uniques: {
      sql: `SELECT indexrelid::text AS index, attname::text AS name FROM pg_index CROSS JOIN unnest(indkey) AS number
        LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = number
        WHERE indrelid = to_regclass(quote_ident($1)) AND indisunique AND indpred IS NULL`,
      parameters: [table],
    },
  }),

  classify({ code, message }) {
    if (/^(40001|40P01|23503|23505)$/.test(`${code}`)) return 'conflict';
    if (code === '55P03') return 'busy';
    const lost = /^(08|57P0|ECONN|EPIPE|ETIMEDOUT)/.test(`${code}`);
    return lost ||
      /Connection terminated|not queryable|is closed|been (discarded|destroyed)/i.test(message)
      ? 'connection_lost'
      : undefined;
  },
};
