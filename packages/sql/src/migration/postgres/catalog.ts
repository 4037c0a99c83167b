import { printable, show } from '@relvar/core/columns';
import { receiveText, sendText } from '../../engines/engine.js';
import { OWN_OBJECT } from '../../names.js';
import type { Table } from '../../table.js';
import type { Session } from '../../transactions/session.js';
import type { Declared } from '../alteration.js';

/** Something that PostgreSQL knows to rely on a table, or on one of its columns. */
export interface Dependent {
  readonly words: string;
  readonly column: string | undefined;
  /** Whether PostgreSQL makes it anew by itself when the column gets another type. */
  readonly followsType: boolean;
}

export interface Trigger {
  readonly name: string;
  readonly table: string;
  /** The letter that says when it fires. */
  readonly mode: string;
  readonly source: string;
}

const namesAt = (table: string, numbers: string): string =>
  `(SELECT json_agg(attname ORDER BY place)::text FROM unnest(${numbers}) WITH ORDINALITY n(number, place)
    JOIN pg_catalog.pg_attribute ON attrelid = ${table} AND attnum = number)`;

/** A table of another schema has that in its name, and so is never taken for one of the store's. */
const tableName = (oid: string): string =>
  sendText(`(SELECT CASE WHEN nspname = $1 THEN '' ELSE nspname || '.' END || relname FROM pg_catalog.pg_class r
    JOIN pg_catalog.pg_namespace s ON s.oid = relnamespace WHERE r.oid = ${oid})`);

export async function foreignKeys(
  { run, engine }: Session,
  tables: readonly Table[],
): Promise<Declared[]> {
  const { rows } = await run({
    sql: `WITH ours AS (SELECT to_regclass(value)::oid FROM json_array_elements_text($2::text::json))
      SELECT ${sendText('conname::text')} AS name, ${tableName('conrelid')} AS child, ${tableName('confrelid')} AS parent,
        ${namesAt('conrelid', 'conkey')} AS own, ${namesAt('confrelid', 'confkey')} AS other,
        (condeferred AND confupdtype = 'a' AND confdeltype = 'a')::text AS plain
      FROM pg_catalog.pg_constraint WHERE contype = 'f' AND (conrelid IN (TABLE ours) OR confrelid IN (TABLE ours)) ORDER BY oid`,
    parameters: [engine.schema, JSON.stringify(tables.map(({ name }) => name))],
  });
  return rows.map(({ name, child, parent, own, other, plain }) => ({
    name: receiveText(name),
    child: receiveText(child),
    from: JSON.parse(own as string),
    parent: receiveText(parent),
    to: JSON.parse(other as string),
    isPlain: plain === 'true',
  }));
}

/** The store's own indexes are left out, and so are all foreign keys, defaults and rules against nulls. */
export async function dependentsOf({ run }: Session, table: Table): Promise<Dependent[]> {
  const { rows } = await run({
    sql: `SELECT DISTINCT o.type, o.identity, ${sendText('attname::text')} AS name, deptype::text
      FROM pg_catalog.pg_depend d CROSS JOIN pg_catalog.pg_identify_object(classid, objid, 0) o
      LEFT JOIN pg_catalog.pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
      LEFT JOIN pg_catalog.pg_constraint c ON classid = 'pg_catalog.pg_constraint'::regclass AND c.oid = objid
      WHERE refclassid = 'pg_catalog.pg_class'::regclass AND refobjid = to_regclass($1) AND deptype IN ('n', 'a')
        AND o.type <> 'default value' AND coalesce(contype::text, '') NOT IN ('f', 'n')
        AND NOT (o.type IN ('index', 'table constraint') AND coalesce(conname::text, o.name) ~ $2)
      ORDER BY 1, 2`,
    parameters: [table.name, OWN_OBJECT],
  });
  return rows.flatMap(({ type, identity, name }) => {
    const column = name === null ? undefined : receiveText(name);
    if (type === 'table constraint' && column !== undefined && column === table.layout.unit)
      return [];
    const view = type === 'rule' && /^"_RETURN" on (.*)/s.exec(`${identity}`)?.[1];
    const words = printable(view ? `the view ${view}` : `the ${type} ${identity}`);
    return { words, column, followsType: /^(index|table constraint|statistics)/.test(`${type}`) };
  });
}

/** The user's triggers on the tables of the store's schema. */
export async function triggersIn({ run, engine }: Session): Promise<Trigger[]> {
  const { rows } = await run({
    sql: `SELECT ${sendText('tgname::text')} AS name, ${sendText('relname::text')} AS owner, tgenabled::text AS mode, prosrc AS source
      FROM pg_catalog.pg_trigger JOIN pg_catalog.pg_class r ON r.oid = tgrelid JOIN pg_catalog.pg_proc p ON p.oid = tgfoid
      JOIN pg_catalog.pg_namespace s ON s.oid = relnamespace WHERE nspname = $1 AND NOT tgisinternal ORDER BY 1`,
    parameters: [engine.schema],
  });
  return rows.map(({ name, owner, mode, source }) => ({
    name: receiveText(name),
    table: receiveText(owner),
    mode: `${mode}`,
    source: `${source}`,
  }));
}

export const triggerInWords = ({ name, table }: Trigger): string =>
  `the trigger ${show(name)} on ${show(table)}`;
