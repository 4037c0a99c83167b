import type { Stored } from '../forms.js';
import { rowAt } from '../rows/select.js';
import { numbered, type Positions, receiveRows } from '../table.js';
import type { Session } from '../transactions/session.js';
import type { Findings } from './findings.js';
import type { Passage } from './passage.js';

interface Staged {
  readonly values: readonly Stored[];
  readonly origin: readonly Stored[];
}

/** Staged rows that share their key with another, in groups. They are enough for `most` issues. */
async function sharing(
  session: Session,
  passage: Passage,
  key: Positions,
  most: number,
): Promise<Staged[][]> {
  const staging = await passage.stage(session);
  const { table } = staging;
  const { engine } = table;
  const own = key.length > 0 ? table.columns(key) : ['t.unit'];
  const shared = `SELECT ${numbered(own)} FROM ${table.name} t GROUP BY ${own.join(', ')} HAVING count(*) > 1 LIMIT ${most}`;
  const agrees = table.equals(
    key,
    key.map((_, at) => `d.c${at}`),
  );
  const forms = [...table.forms, ...passage.originForms];
  const list = [...table.columns(table.all), ...passage.origins()].map((column, at) =>
    engine.send(column, forms[at]!),
  );
  // Without an index SQLite would read the table again for each key.
  if (!passage.table.layout.digest)
    await staging.index(session, table.indexed(key, table.columns(key, '')));
  const { rows } = await session.run({
    sql: `SELECT ${numbered(list)} FROM (${shared}) d JOIN ${table.name} t ON ${agrees} ORDER BY ${[...own, ...passage.origins()].join(', ')} LIMIT ${2 * most}`,
  });
  const columns = receiveRows(engine, forms, rows);
  const groups = new Map<string, Staged[]>();
  for (let at = 0; at < rows.length; at++) {
    const row = rowAt({ columns }, at);
    const id = JSON.stringify(key.map((position) => row[position]));
    const staged = { values: row.slice(0, table.all.length), origin: row.slice(table.all.length) };
    if (!groups.get(id)?.push(staged)) groups.set(id, [staged]);
  }
  return [...groups.values()];
}

/** Finds the tuples that would become one, and those that would have the key of another. */
export async function judgeKeys(
  session: Session,
  passage: Passage,
  findings: Findings,
): Promise<void> {
  const { table, old } = passage;
  const isImplied = (key: Positions): boolean => {
    const kept = new Set(key.flatMap((position) => passage.kept([position]) ?? []));
    return !old || old.keys.some((each) => each.every((position) => kept.has(position)));
  };
  for (const [number, key] of table.keys.entries()) {
    if (isImplied(key) || findings.isFull) continue;
    for (const group of await sharing(session, passage, key, findings.limit)) {
      const firsts = new Map<string, Staged>();
      for (const row of group) {
        const twin = firsts.get(JSON.stringify(row.values));
        if (!twin) firsts.set(JSON.stringify(row.values), row);
        // Equal tuples share every key, and are listed with the first.
        if (row === group[0] || (twin && number > 0)) continue;
        const { origin } = twin ?? group[0]!;
        const [text, details] = table.describe(
          key,
          key.map((position) => row.values[position]!),
        );
        const [ours, theirs] = [row.origin, origin].map((each) => passage.describe(each));
        findings.add({
          ...(twin
            ? { code: 'repeated_row', message: `the tuple ${ours} would merge with ${theirs}` }
            : {
                code: 'duplicate_key',
                message: `the tuples ${theirs} and ${ours} would both have the key ${text}`,
                ...details,
              }),
          relvar: table.layout.relvar,
          key: passage.keyOf(row.origin),
          otherKey: passage.keyOf(origin),
        });
      }
    }
  }
}
