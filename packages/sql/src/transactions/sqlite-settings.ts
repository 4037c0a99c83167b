import type { Run } from '../engines/engine.js';

/** What a call needs of SQLite's settings, which cannot be changed inside a transaction. */
export interface Needs {
  /** Temporary tables and sorts must go to files. Some builds keep them in memory. */
  readonly spills?: boolean;
  /** Dropping a table must not delete the rows that refer to it. */
  readonly rebuilds?: boolean;
}

const IN_FILES = 1;

/** Runs a transaction under the settings that it needs, and puts them back. */
export async function withSettings<Result>(
  run: Run,
  { spills, rebuilds }: Needs,
  transact: () => Promise<Result>,
): Promise<Result> {
  const wanted: [name: string, value: number][] = rebuilds ? [['foreign_keys', 0]] : [];
  // Changing this setting deletes the connection's temporary tables.
  if (spills && (await run({ sql: 'SELECT 1 FROM temp.sqlite_master LIMIT 1' })).rows.length === 0)
    wanted.push(['temp_store', IN_FILES]);
  const restores: (() => Promise<unknown>)[] = [];
  try {
    for (const [name, value] of wanted) {
      const before = Number((await run({ sql: `PRAGMA ${name}` })).rows[0]?.[name]);
      restores.push(() => run({ sql: `PRAGMA ${name} = ${before}` }));
      await run({ sql: `PRAGMA ${name} = ${value}` });
    }
    return await transact();
  } finally {
    for (const restore of restores)
      await restore()
        .catch(restore)
        .catch(() => {});
  }
}
