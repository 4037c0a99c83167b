import type { Kysely } from 'kysely';
import type { Engine, Row, Run } from '../engines/engine.js';
import { StoreError } from '../error.js';
import { OWN } from '../names.js';
import { commitFailureOf, driverErrorOf, failureOf } from './failure.js';
import { type Atomically, Line, runner } from './line.js';
import { patiently, untilAnswered } from './patience.js';
import { takingTurns } from './sqlite-lock.js';
import { withSettings } from './sqlite-settings.js';

type Connection = Kysely<unknown>;
type Bracket = <Result>(work: (inside: Connection) => Promise<Result>) => Promise<Result>;

const runOn = (engine: Engine, connection: Connection): Run =>
  runner(engine, (query) => connection.executeQuery<Row>(query));

/** Kysely's own transaction, which lets each dialect do what its driver needs. */
function kyselyBracket(engine: Engine, connection: Connection, reads: boolean): Bracket {
  let builder = connection.transaction();
  if (engine.name === 'PostgreSQL') {
    builder = reads
      ? builder.setIsolationLevel('repeatable read').setAccessMode('read only')
      : builder.setIsolationLevel('read committed');
  }
  return (work) => builder.execute(work);
}

/**
 * Plain statements, for an SQLite database in memory. Older clients of libSQL leave a connection
 * behind after each transaction of their own, and such a database with it. Where a savepoint does
 * not outlast its statement, plain statements are of no use.
 */
async function memoryBracket(run: Run, connection: Connection): Promise<Bracket | undefined> {
  await run({ sql: `SAVEPOINT ${OWN}probe` });
  if (!(await run({ sql: `RELEASE ${OWN}probe` }).catch(() => false))) return undefined;
  return async (work) => {
    await run({ sql: 'BEGIN' });
    const result = await work(connection);
    await run({ sql: 'COMMIT' });
    return result;
  };
}

/**
 * Ends whatever transaction a connection may have, so that its next user finds none. While that goes
 * unanswered the connection is kept from the pool, and `delayed` lets the caller go on without it.
 */
async function leaveClean(engine: Engine, run: Run, delayed: () => void): Promise<void> {
  const rollBack = () => run({ sql: 'ROLLBACK' });
  try {
    await rollBack();
  } catch {
    if (engine.name !== 'SQLite') delayed();
    // SQLite fails where there is nothing to roll back, which a second failure bears out.
    await untilAnswered(engine, Infinity, rollBack).catch(() => {});
  }
}

/** Runs each call in a transaction of its own, on a connection from the pool. */
export function ownTransactions(kysely: Connection, engine: Engine, timeout: number): Atomically {
  async function transact<Result>(
    run: Run,
    bracket: Bracket,
    cleansUp: boolean,
    work: (line: Line) => Promise<Result>,
    report: (failure: unknown) => void,
  ): Promise<Result> {
    let stage = 'begin' as 'begin' | 'work' | 'commit';
    let thrown: unknown;
    // Kysely looks into what a callback throws, and an error from its rollback would replace it.
    const undo = new Error('undo');
    try {
      return await bracket(async (inside) => {
        stage = 'work';
        try {
          const line = new Line(engine, runOn(engine, inside));
          const result = await work(line);
          line.expectKnown();
          stage = 'commit';
          return result;
        } catch (error) {
          thrown = error;
          throw undo;
        }
      });
    } catch (error) {
      const cause = error instanceof StoreError ? error.cause : error;
      const anothers =
        stage === 'begin' && /within a transaction/.test(driverErrorOf(cause).message);
      const failure =
        stage === 'work'
          ? thrown
          : (stage === 'begin' ? failureOf : commitFailureOf)(engine, cause);
      if (!(error === undo && cleansUp) && !anothers)
        await leaveClean(engine, run, () => report(failure));
      throw failure;
    }
  }

  return (access, work, needs) =>
    new Promise((resolve, reject) => {
      let connected = false;
      const useConnection = (connection: Connection, claim: () => void) => {
        connected = true;
        const run = runOn(engine, connection);
        const turn = { timeout, access, owner: connection, pool: kysely };
        return takingTurns(engine, run, turn, async (inMemory) => {
          claim();
          const plain = inMemory && (await memoryBracket(run, connection));
          const bracket = plain || kyselyBracket(engine, connection, access === 'read');
          const bracketed = () => transact(run, bracket, !plain, work, reject);
          return needs && engine.name === 'SQLite'
            ? withSettings(run, needs, bracketed)
            : bracketed();
        });
      };
      patiently(timeout, (claim) =>
        kysely.connection().execute((connection) => useConnection(connection, claim)),
      ).then(resolve, (error) =>
        reject(connected || error instanceof StoreError ? error : failureOf(engine, error)),
      );
    });
}
