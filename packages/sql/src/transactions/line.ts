import { CompiledQuery, type QueryResult } from 'kysely';
import type { Engine, Row, Run } from '../engines/engine.js';
import { StoreError } from '../error.js';
import { OWN } from '../names.js';
import { failureOf } from './failure.js';
import { pause, untilAnswered } from './patience.js';
import type { Needs } from './sqlite-settings.js';

export type Execute = (query: CompiledQuery) => Promise<QueryResult<Row>>;

/** `reserve` is a write that is left out if this process is known to have SQLite's lock elsewhere. */
export type Access = 'read' | 'write' | 'reserve';

/** Runs statements on one connection, as all or nothing. */
export type Atomically = <Result>(
  access: Access,
  work: (line: Line) => Promise<Result>,
  needs?: Needs,
) => Promise<Result>;

/** SQLite's drivers never wait, so timers and the freeing of statements would get no turn. */
const MS_BETWEEN_PAUSES = 50;
let paused = 0;
/** No two savepoints share a name, so that going back to one can never reach another. */
let savepoints = 0;

export function runner(engine: Engine, execute: Execute): Run {
  return async ({ sql, parameters = [] }) => {
    if (engine.name === 'SQLite' && Date.now() - paused > MS_BETWEEN_PAUSES) {
      await pause();
      paused = Date.now();
    }
    try {
      const { rows, numAffectedRows } = await execute(CompiledQuery.raw(sql, [...parameters]));
      return { rows, count: numAffectedRows === undefined ? undefined : Number(numAffectedRows) };
    } catch (error) {
      throw error instanceof StoreError ? error : failureOf(engine, error);
    }
  };
}

/** What sharing a transaction with its owner adds to a line. */
interface Sharing {
  /** How long to go on trying to undo, since the store cannot give up the connection. */
  readonly timeout: number;
  /** How many statements of others, that may have written, have run in the transaction. */
  foreignWrites(): number;
}

/**
 * One connection inside a transaction. A statement that fails may have run, or may have ended the
 * transaction. So nothing more is sent until going back to a savepoint has made the state known.
 */
export class Line {
  /** Set while the state of the transaction is not known. */
  fault: StoreError | undefined;
  readonly #engine: Engine;
  readonly #run: Run;
  readonly #sharing: Sharing | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(engine: Engine, run: Run, sharing?: Sharing) {
    this.#engine = engine;
    this.#run = run;
    this.#sharing = sharing;
  }

  readonly run: Run = (statement) => {
    const result = this.#last.then(async () => {
      this.expectKnown();
      try {
        return await this.#run(statement);
      } catch (error) {
        this.fault = error as StoreError;
        throw error;
      }
    });
    this.#last = result.catch(() => {});
    return result;
  };

  expectKnown(): void {
    if (!this.fault) return;
    const { code, message, cause } = this.fault;
    throw new StoreError(
      code,
      `the whole transaction fails, because a step of it could not be undone alone: ${message}`,
      { cause },
    );
  }

  async inSavepoint<Result>(work: (line: Line) => Promise<Result>): Promise<Result> {
    this.expectKnown();
    const name = `${OWN}${++savepoints}`;
    const foreignWrites = this.#sharing?.foreignWrites();
    try {
      await this.run({ sql: `SAVEPOINT ${name}` });
      const result = await work(this);
      await this.run({ sql: `RELEASE ${name}` });
      return result;
    } catch (error) {
      await this.#last;
      await this.#undo(name, foreignWrites).catch((failure: StoreError) => {
        this.fault ??= failure;
      });
      throw error;
    }
  }

  async #undo(name: string, foreignWrites: number | undefined): Promise<void> {
    if (this.#sharing?.foreignWrites() !== foreignWrites) {
      throw new StoreError(
        'conflict',
        'other statements wrote in the transaction while a call waited for your code, and then that call failed',
      );
    }
    for (const sql of [`ROLLBACK TO ${name}`, `RELEASE ${name}`]) {
      await untilAnswered(this.#engine, this.#sharing?.timeout ?? 0, () => this.#run({ sql }));
    }
    this.fault = undefined;
  }
}
