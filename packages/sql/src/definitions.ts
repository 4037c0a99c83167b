import { commentsOn, textLiteral } from './comments.js';
import { type Engine, qualified, quote } from './engines/engine.js';
import type { Link } from './foreign-keys/link.js';
import type { ColumnType } from './forms.js';
import { type Index, indexesOf, isConstraint } from './indexes.js';
import type { Schema } from './schema.js';
import type { Positions, Table } from './table.js';

/** The most columns whose digest is written into the index itself. An optional one counts twice. */
const MAX_SPELT_OUT = 64;

/** The columns of a key's unique index. An empty key has the unit column. */
export function keyColumns({ layout }: Table, key: Positions): string[] {
  return key.length > 0 ? key.map((position) => layout.columns[position]!.name) : [layout.unit!];
}

export function columnDefinition(engine: Engine, name: string, column: ColumnType): string {
  return `${quote(name)} ${engine.types[column.form]} ${engine.columnRules(quote(name), column)}`;
}

export function unitDefinition({ types }: Engine, name: string): string {
  return `${quote(name)} ${types.integer} NOT NULL DEFAULT 0 CHECK (${quote(name)} = 0)`;
}

function foreignKey({ child, from, parent, to }: Link): string {
  // SQLite looks in the child's own schema, and takes no other.
  const name = parent.engine.name === 'SQLite' ? quote(parent.layout.table) : parent.name;
  const target = `${name} (${parent.columns(to, '').join(', ')})`;
  return `FOREIGN KEY (${child.columns(from, '').join(', ')}) REFERENCES ${target} DEFERRABLE INITIALLY DEFERRED`;
}

export const addForeignKey = (link: Link): string =>
  `ALTER TABLE ${link.child.name} ADD ${foreignKey(link)}`;

function constraint(table: Table, { name, kind, columns }: Index): string {
  return `CONSTRAINT ${quote(name)} ${kind === 'primary' ? 'PRIMARY KEY' : 'UNIQUE'} (${keyColumns(table, columns).map(quote).join(', ')})`;
}

/** An index's name and table. SQLite wants the schema on the first, and PostgreSQL on the second. */
export function indexOn({ engine, layout, name }: Table, index: string): string {
  return engine.name === 'SQLite'
    ? `${qualified(engine, index)} ON ${quote(layout.table)}`
    : `${quote(index)} ON ${name}`;
}

/** PostgreSQL has little room for an index's expression, so that of a wide table goes into a function. */
export function digestFunctionOf(table: Table, { name, kind }: Index): string | undefined {
  const optional = table.codecs.filter((codec) => codec.optional);
  if (kind !== 'digest' || table.all.length + optional.length <= MAX_SPELT_OUT) return undefined;
  return qualified(table.engine, name.replace(/key_(.*)_0$/, 'digest_$1'));
}

export function createIndex(table: Table, index: Index): string[] {
  const { name, kind, columns } = index;
  if (isConstraint(index)) return [`ALTER TABLE ${table.name} ADD ${constraint(table, index)}`];
  if (kind === 'reference')
    return [`CREATE INDEX ${indexOn(table, name)} (${table.columns(columns, '').join(', ')})`];
  const indexed = (prefix: string): string =>
    table.indexed(columns, table.columns(columns, prefix)).join(', ');
  const start = `CREATE UNIQUE INDEX ${indexOn(table, name)}`;
  const digest = digestFunctionOf(table, index);
  if (!digest) return [`${start} (${indexed('')})`];
  // The planner puts the body in the function's place, and so finds the index for statements that spell it out.
  const body = textLiteral(`SELECT ${indexed('($1).')}`);
  return [
    `CREATE OR REPLACE FUNCTION ${digest}(anyelement) RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE AS ${body}`,
    `${start} (${digest}(${quote(table.layout.table)}.*))`,
  ];
}

/** The statements that make a table, and those that tie it to the others once all are filled. */
export function definitionOf(schema: Schema, table: Table): { before: string[]; after: string[] } {
  const { engine, layout } = table;
  const indexes = indexesOf(schema, table);
  const declared = schema.links.filter((link) => link.child === table && link.declarable);
  const parts = [
    ...layout.columns.map((column) => columnDefinition(engine, column.name, column)),
    ...(layout.unit ? [unitDefinition(engine, layout.unit)] : []),
    ...indexes.filter(isConstraint).map((index) => constraint(table, index)),
    ...(engine.inlineForeignKeys ? declared.map(foreignKey) : []),
  ];
  const created = (...kinds: Index['kind'][]): string[] =>
    indexes.flatMap((index) => (kinds.includes(index.kind) ? createIndex(table, index) : []));
  const before = [
    `CREATE TABLE ${table.name} (\n  ${parts.join(',\n  ')}\n)${engine.tableOptions}`,
    ...created('digest', 'gaps'),
    ...commentsOn(table),
  ];
  // SQLite looks for a new parent's children, so it needs their indexes from the start.
  return engine.inlineForeignKeys
    ? { before: [...before, ...created('reference')], after: [] }
    : { before, after: [...created('reference'), ...declared.map(addForeignKey)] };
}
