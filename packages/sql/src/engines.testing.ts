import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { Kysely, PostgresDialect, sql } from 'kysely';
import { afterAll, describe, test } from 'vitest';
import { connect } from './connect.testing.js';

const server = process.env.RELVAR_POSTGRES_URL;
const folder = mkdtempSync(join(tmpdir(), 'relvar-sql-'));
const cleanUps = [];
let count = 0;
let pglite;

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  await pglite?.close();
  rmSync(folder, { recursive: true });
});

/** One more Kysely on a database, which is closed when the tests end. */
export function opened(address, poolOptions, log) {
  const kysely = connect(address, poolOptions, log);
  cleanUps.push(() => kysely.destroy());
  return Object.assign(kysely, { address });
}

/** PGlite as a pool of one connection, for a Kysely that has no dialect for it. */
function poolOf(database) {
  let free = Promise.resolve();
  const query = async (text, parameters) => {
    // PGlite does not say when it answers a commit by rolling back.
    const aborted = text === 'commit' && (await failureOf(database.query('SELECT 1')));
    const { rows, affectedRows } = await database.query(text, parameters);
    return {
      rows,
      rowCount: affectedRows,
      command: aborted ? 'ROLLBACK' : /\w+/.exec(text)[0].toUpperCase(),
    };
  };
  const connect = () =>
    new Promise((give) => {
      free = free.then(() => new Promise((release) => give({ query, release })));
    });
  return { connect, end() {} };
}

export const newFile = () => join(folder, `${count++}.db`);

/** Each gives a Kysely on an empty database, and may take its `log`. The PostgreSQL ones have awkward settings. */
const ENGINES = {
  SQLite: (log) => opened(newFile(), {}, log),
  async PGlite(log) {
    pglite ??= new PGlite();
    await pglite.exec(`DROP SCHEMA public CASCADE; CREATE SCHEMA public;
      SET timezone = 'Pacific/Apia'; SET datestyle = 'German'; SET extra_float_digits = 0`);
    const { PGliteDialect } = await import('kysely');
    return new Kysely({
      log,
      dialect: PGliteDialect
        ? new PGliteDialect({ pglite })
        : new PostgresDialect({ pool: poolOf(pglite) }),
    });
  },
  async PostgreSQL(log) {
    const schema = `test_${process.pid}_${Date.now()}_${count++}`;
    const url = new URL(server);
    url.searchParams.set(
      'options',
      `-c search_path=${schema} -c timezone=Pacific/Apia -c datestyle=German -c extra_float_digits=0`,
    );
    const kysely = opened(url.href, {}, log);
    await sql.raw(`CREATE SCHEMA ${schema}`).execute(kysely);
    cleanUps.push(() => sql.raw(`DROP SCHEMA ${schema} CASCADE`).execute(kysely));
    return Object.assign(kysely, { schemaName: schema });
  },
};

/** Declares some tests once for each engine. A real server is optional, unless it is demanded. */
export function onEachEngine(declare, names = Object.keys(ENGINES)) {
  for (const name of names) {
    if (name !== 'PostgreSQL' || server) describe(name, () => declare(ENGINES[name], name));
    else if (process.env.RELVAR_REQUIRE_POSTGRES) throw new Error('RELVAR_POSTGRES_URL is not set');
    else test.skip('PostgreSQL: set RELVAR_POSTGRES_URL to test on a server');
  }
}

export const execute = async (kysely, text) => (await sql.raw(text).execute(kysely)).rows;

/** Fills a database with a store that a release wrote. */
export async function loadFixture(kysely, engine, format) {
  const file = `../fixtures/format-${format}.${engine === 'SQLite' ? 'sqlite' : 'postgres'}.sql`;
  for (const statement of readFileSync(new URL(file, import.meta.url), 'utf8').split(/;\n\n/))
    await execute(kysely, statement);
}

export async function tuplesOf(stored) {
  const tuples = [];
  for await (const tuple of stored) tuples.push(tuple);
  return tuples;
}

/** Tuples in a form that compares equal whatever their order. */
export const asSet = (tuples) => Array.from(tuples, (tuple) => JSON.stringify(tuple)).sort();

export const failureOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
