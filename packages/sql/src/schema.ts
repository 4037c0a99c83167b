import type { Database, Relvar } from '@relvar/core';
import { domainOf, showName } from '@relvar/core/columns';
import { constraintsOf, type StoredConstraint } from './constraints/stored-constraint.js';
import type { Engine } from './engines/engine.js';
import { StoreError } from './error.js';
import { Link } from './foreign-keys/link.js';
import { formOf } from './forms.js';
import { RESERVED_COLUMN, RESERVED_TABLE, sqlNames } from './names.js';
import { Table, type TableLayout } from './table.js';

/** A store's tables, by the names of their relvars, and what ties them together. */
export interface Schema {
  readonly tables: ReadonlyMap<string, Table>;
  readonly links: readonly Link[];
  readonly constraints: readonly StoredConstraint[];
  readonly views: Database['views'];
}

function expectWithin(
  engine: Engine,
  limit: number,
  count: number,
  what: string,
  remedy: string,
): void {
  if (count > limit) {
    throw new StoreError(
      'database',
      `${what} needs ${count} columns, and ${engine.name} allows ${limit}; ${remedy}`,
    );
  }
}

export function layOut(engine: Engine, db: Database): TableLayout[] {
  const tables = sqlNames(
    Array.from(db, ([name]) => name),
    RESERVED_TABLE,
  );
  return Array.from(db, ([name, { heading, keys }]: [string, Relvar], at) => {
    const attributes = [...heading];
    const names = sqlNames(
      [...attributes.map((attribute) => attribute.name), 'unit'],
      RESERVED_COLUMN,
    );
    const columns = attributes.map((attribute, position) => ({
      name: names[position]!,
      form: formOf(attribute),
      ...(domainOf(attribute).optional && { optional: true }),
    }));
    const large =
      columns.length > engine.maxIndexedColumns ||
      columns.some(({ form }) => /text|bytes|numeric/.test(form));
    // A foreign key needs an index on the columns themselves.
    const digest =
      engine.digest && keys.length === 0 && large && !db.foreignKeys.some(({ to }) => to === name);
    const unit = columns.length === 0 || keys.some((key) => key.length === 0);
    const its = showName(name);
    expectWithin(engine, engine.maxColumns, columns.length + Number(unit), its, 'split the relvar');
    for (const key of keys.length > 0 || digest ? keys : [columns]) {
      expectWithin(
        engine,
        engine.maxIndexedColumns,
        key.length,
        `the index on a key of ${its}`,
        'declare a shorter key',
      );
    }
    return {
      relvar: name,
      table: tables[at]!,
      columns,
      ...(unit && { unit: names.at(-1) }),
      ...(digest && { digest }),
    };
  });
}

export function schemaOf(engine: Engine, db: Database, layouts: readonly TableLayout[]): Schema {
  const tables = layouts.map((layout) => new Table(engine, layout, db.get(layout.relvar)));
  return schemaOn(engine, db, tables);
}

export function schemaOn(engine: Engine, db: Database, given: readonly Table[]): Schema {
  const tables = new Map(given.map((table) => [table.layout.relvar, table]));
  return {
    tables,
    links: db.foreignKeys.map((key) => new Link(key, tables.get(key.from)!, tables.get(key.to)!)),
    constraints: constraintsOf(engine, db, tables),
    views: db.views ?? {},
  };
}
