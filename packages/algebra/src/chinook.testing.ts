import { existsSync, readFileSync } from 'node:fs';
import { Database, Relvar } from '@relvar/core';
import { loadCsv } from '@relvar/csv';
import { isAnyOf, isDateTime, isEnum, isFixnum, isInteger } from '@relvar/types';

const folder = new URL('../../../../shared/data/chinook/', import.meta.url);
export const hasChinook = existsSync(new URL('..', folder));

function typeOf({ type, nulls }) {
  const own = { INTEGER: isInteger(), NUMERIC: isFixnum(2), DATETIME: isDateTime() }[
    /\w+/.exec(type)[0]
  ];
  return own && nulls > 0 ? isAnyOf(own, isEnum([''])) : (own ?? String);
}

/** The Chinook sample database, with its keys and foreign keys. */
export async function loadChinook() {
  const tables = Object.entries(JSON.parse(readFileSync(new URL('tables.json', folder))));
  const relvars = {};
  for (const [name, { columns, primaryKey }] of tables) {
    relvars[name] = new Relvar(
      columns.map((column) => ({ name: column.name, type: typeOf(column) })),
      { keys: [primaryKey] },
    );
    await loadCsv(relvars[name], readFileSync(new URL(`${name}.csv`, folder)));
  }
  const foreignKeys = tables.flatMap(([from, table]) =>
    table.foreignKeys.map(({ column, table: to, references }) => ({
      from,
      attributes: [column],
      to,
      references: [references],
      optional: column === 'ReportsTo',
    })),
  );
  return new Database(relvars, { foreignKeys });
}
