import { quote } from './engines/engine.js';
import type { Link } from './foreign-keys/link.js';
import { OWN } from './names.js';
import type { Schema } from './schema.js';
import type { Positions, Table } from './table.js';

/** The columns of a key's unique index. An empty key has the unit column. */
export function keyColumns({ layout }: Table, key: Positions): string[] {
  return key.length > 0 ? key.map((position) => layout.columns[position]!.name) : [layout.unit!];
}

function foreignKey({ child, from, parent, to }: Link): string {
  const target = `${parent.name} (${parent.columns(to, '').join(', ')})`;
  return `FOREIGN KEY (${child.columns(from, '').join(', ')}) REFERENCES ${target} DEFERRABLE INITIALLY DEFERRED`;
}

function createTable(table: Table, number: number, links: readonly Link[]): string {
  const { engine, layout } = table;
  const columns = layout.columns.map(
    ({ name, form }) =>
      `${quote(name)} ${engine.types[form]} ${engine.columnRules(quote(name), form)}`,
  );
  if (layout.unit)
    columns.push(
      `${quote(layout.unit)} ${engine.types.integer} NOT NULL DEFAULT 0 CHECK (${quote(layout.unit)} = 0)`,
    );
  // In SQLite, a unit column that was the primary key would number itself.
  const keys = (layout.digest ? [] : table.keys).map(
    (key, at) =>
      `CONSTRAINT ${OWN}key_${number}_${at} ${at === 0 && key.length > 0 ? 'PRIMARY KEY' : 'UNIQUE'} (${keyColumns(table, key).map(quote).join(', ')})`,
  );
  const inline = links.filter(
    (link) => engine.inlineForeignKeys && link.child === table && link.declarable,
  );
  return `CREATE TABLE ${table.name} (\n  ${[...columns, ...keys, ...inline.map(foreignKey)].join(',\n  ')}\n)${engine.tableOptions}`;
}

/** The statements that make a store's tables, and those that tie them once they are filled. */
export function definitionsOf({ tables, links }: Schema): { before: string[]; after: string[] } {
  const before = [...tables.values()].flatMap((table, number) => {
    const digest = table.layout.digest && table.indexed(table.all, table.columns(table.all, ''));
    const index = digest
      ? [`CREATE UNIQUE INDEX ${OWN}key_${number}_0 ON ${table.name} (${digest[0]})`]
      : [];
    return [createTable(table, number, links), ...index];
  });
  const after = links.flatMap((link, number) => {
    const { child, from } = link;
    const indexed =
      !child.layout.digest &&
      child.keys.some((key) => from.every((position, at) => key[at] === position));
    return [
      ...(indexed || from.length === 0
        ? []
        : [
            `CREATE INDEX ${OWN}reference_${number} ON ${child.name} (${child.columns(from, '').join(', ')})`,
          ]),
      ...(link.declarable && !child.engine.inlineForeignKeys
        ? [`ALTER TABLE ${child.name} ADD ${foreignKey(link)}`]
        : []),
    ];
  });
  return { before, after };
}
