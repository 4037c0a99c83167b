import { quote, receiveText, sendText } from '../../engines/engine.js';
import { OWN_OBJECT } from '../../names.js';
import type { Table } from '../../table.js';
import type { Session } from '../../transactions/session.js';
import type { Declared } from '../alteration.js';

/** A table, index, view or trigger that a store did not make. */
export interface UsersObject {
  readonly type: string;
  readonly name: string;
  /** The table that it belongs to. */
  readonly table: string;
  readonly sql: string;
  readonly isTemporary: boolean;
}

export const isNamed = ({ layout }: Table, name: string): boolean =>
  layout.table.toLowerCase() === name.toLowerCase();

/** In the order of their making. The tables of relvars are among them. */
export async function objectsIn({ run, engine }: Session): Promise<UsersObject[]> {
  const objects: UsersObject[] = [];
  for (const schema of [engine.schema, engine.temporary]) {
    const { rows } = await run({
      sql: `SELECT type, ${sendText('name')} AS name, ${sendText('tbl_name')} AS owner, sql FROM ${quote(schema)}.sqlite_master WHERE sql IS NOT NULL ORDER BY rowid`,
    });
    for (const { type, name, owner, sql } of rows) {
      const isTemporary = schema === engine.temporary;
      const object = { type: `${type}`, name: receiveText(name), table: receiveText(owner) };
      const isOwn = /index|table/.test(object.type) && RegExp(OWN_OBJECT).test(object.name);
      if (!isOwn) objects.push({ ...object, sql: `${sql}`, isTemporary });
    }
  }
  return objects;
}

export async function foreignKeys(
  { run, engine }: Session,
  tables: readonly Table[],
): Promise<Declared[]> {
  const { rows } = await run({
    sql: `SELECT ${sendText('m.name')} AS child, k.id, ${sendText('k."table"')} AS parent, ${sendText('k."from"')} AS own, ${sendText('k."to"')} AS other, k.on_update || k.on_delete AS actions
      FROM ${quote(engine.schema)}.sqlite_master m, temp.pragma_foreign_key_list(m.name, ?) k WHERE m.type = 'table' ORDER BY m.name, k.id, k.seq`,
    parameters: [engine.schema],
  });
  const keys = new Map<string, Declared & { from: string[]; to: string[] }>();
  for (const { id, own, other, actions, ...row } of rows) {
    const [child, parent] = [receiveText(row.child), receiveText(row.parent)];
    if (!tables.some((table) => isNamed(table, child) || isNamed(table, parent))) continue;
    const isPlain = actions === 'NO ACTIONNO ACTION';
    const key = keys.get(`${id} ${child}`) ?? {
      name: '',
      child,
      from: [],
      parent,
      to: [],
      isPlain,
    };
    keys.set(`${id} ${child}`, key);
    key.from.push(receiveText(own));
    if (other !== null) key.to.push(receiveText(other));
  }
  return [...keys.values()];
}

export async function isOn({ run }: Session, pragma: string): Promise<boolean> {
  return Number((await run({ sql: `PRAGMA ${pragma}` })).rows[0]?.[pragma]) === 1;
}
