import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import pg from 'pg';
import { temporaryPath } from '../harness/temporary.js';

/** An empty database, through Kysely and through its bare driver. */
export interface Connected {
  readonly kysely: Kysely<unknown>;
  /** Only PostgreSQL has one. */
  readonly pool?: pg.Pool;
  all(sql: string): Promise<unknown[][]>;
  /** The driver's best way to insert rows, in one transaction. */
  insert(table: string, rows: readonly (readonly unknown[])[]): Promise<void>;
}

const BATCH = 5000;

function sqlite(): Connected {
  const database = new Sqlite(temporaryPath('bench.db'));
  return {
    kysely: new Kysely({ dialect: new SqliteDialect({ database }) }),
    all: async (sql) => database.prepare(sql).raw().all() as unknown[][],
    async insert(table, rows) {
      const prepare = (count: number) =>
        database.prepare(
          `INSERT INTO ${table} VALUES ${Array(count).fill(`(${rows[0]!.map(() => '?')})`)}`,
        );
      const size = BATCH / 10;
      const full = prepare(size);
      database.exec('BEGIN');
      for (let start = 0; start < rows.length; start += size) {
        const batch = rows.slice(start, start + size);
        const parameters: unknown[] = [];
        for (const row of batch) parameters.push(...row);
        (batch.length === size ? full : prepare(batch.length)).run(parameters);
      }
      database.exec('COMMIT');
    },
  };
}

/** It takes over the schema `relvar_bench`. */
async function postgres(connectionString: string): Promise<Connected> {
  const pool = new pg.Pool({
    connectionString,
    options: '-c search_path=relvar_bench',
    max: 1,
    allowExitOnIdle: true,
  });
  await pool.query('DROP SCHEMA IF EXISTS relvar_bench CASCADE; CREATE SCHEMA relvar_bench');
  const all = async (text: string): Promise<unknown[][]> =>
    (await pool.query({ text, rowMode: 'array' })).rows;
  return {
    kysely: new Kysely({ dialect: new PostgresDialect({ pool }) }),
    pool,
    all,
    async insert(table, rows) {
      const types = await all(
        `SELECT format_type(atttypid, NULL) FROM pg_attribute WHERE attrelid = '${table}'::regclass AND attnum > 0 ORDER BY attnum`,
      );
      const text = `INSERT INTO ${table} SELECT ${types.map(([type], at) => `unnest($${at + 1}::${type}[])`)}`;
      await pool.query('BEGIN');
      for (let start = 0; start < rows.length; start += BATCH) {
        const batch = rows.slice(start, start + BATCH);
        await pool.query({
          name: table,
          text,
          values: types.map((_, at) => batch.map((row) => row[at])),
        });
      }
      await pool.query('COMMIT');
    },
  };
}

const url = process.env.RELVAR_POSTGRES_URL;

export type Connect = () => Connected | Promise<Connected>;

export const DATABASES: Record<string, Connect> = {
  SQLite: sqlite,
  ...(url && { PostgreSQL: () => postgres(url) }),
};
