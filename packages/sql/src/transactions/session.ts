import type { Engine, Run, Statement } from '../engines/engine.js';
import type { Table } from '../table.js';
import type { Access, Atomically, Line } from './line.js';
import { patiently } from './patience.js';
import type { Needs } from './sqlite-settings.js';

type Work<Result> = (session: Session) => Promise<Result>;

/** A write of nothing, for which SQLite takes its lock all the same. */
const locking = (table: string): Statement => ({ sql: `DELETE FROM ${table} WHERE 0` });

/** A store's way to its database: the pool, the user's transaction, or a transaction of its own. */
export class Session {
  readonly engine: Engine;
  /** Whether each call is a transaction of its own. */
  readonly pooled: boolean;
  /** The tables whose rows it has changed, but for changes that were undone. */
  readonly changed = new Set<Table>();
  readonly timeout: number;
  readonly #atomically: Atomically;
  /** Set inside `read` or `change`. */
  readonly #line: Line | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #ended = false;
  #guard: Work<void> | undefined;

  /** `within` is the line of the transaction that it is in, or what its calls will be made on. */
  constructor(
    engine: Engine,
    timeout: number,
    atomically: Atomically,
    within: Line | 'pool' | 'transaction',
  ) {
    this.engine = engine;
    this.timeout = timeout;
    this.#atomically = atomically;
    this.#line = typeof within === 'string' ? undefined : within;
    this.pooled = within === 'pool';
  }

  /** One like this outermost session, each of whose calls starts with `guard`. */
  guardedBy(guard: Work<void> | undefined): Session {
    const within = this.pooled ? 'pool' : 'transaction';
    const session = new Session(this.engine, this.timeout, this.#atomically, within);
    session.#guard = guard;
    return session;
  }

  /** Runs a statement inside `read` or `change`. */
  readonly run: Run = (statement) => this.#line!.run(statement);

  async runEach(statements: readonly string[]): Promise<void> {
    for (const sql of statements) await this.run({ sql });
  }

  /** Runs a statement that may change the rows of a table. It tells how many it did. */
  async write(table: Table, statement: Statement): Promise<number | undefined> {
    const { count } = await this.run(statement);
    if (count !== 0) this.changed.add(table);
    return count;
  }

  /** Runs statements that see one state of the database. */
  read<Result>(work: Work<Result>, needs?: Needs): Promise<Result> {
    return this.#open('read', this.#guarded(work), needs);
  }

  /**
   * Runs statements as all or nothing. SQLite cannot wait for its write lock once it has read, so
   * `work` must start with a write, or else a `table` is named to take the lock by.
   */
  change<Result>(work: Work<Result>, table?: string, needs?: Needs): Promise<Result> {
    const locks = table !== undefined && !this.#line && this.engine.name === 'SQLite';
    const locked: Work<Result> = async (session) => {
      if (locks) await session.run(locking(table));
      return this.#guarded(work)(session);
    };
    return this.#open('write', locked, needs);
  }

  /** The same, but undone even if it passes. */
  rehearse<Result>(work: Work<Result>, table?: string, needs?: Needs): Promise<Result> {
    let result: Result;
    const undo = new Error('undo');
    const undone: Work<never> = async (session) => {
      result = await work(session);
      throw undo;
    };
    return this.change(undone, table, needs).catch((error) => {
      if (error === undo) return result;
      throw error;
    });
  }

  #guarded<Result>(work: Work<Result>): Work<Result> {
    const guard = this.#guard;
    return guard ? (session) => guard(session).then(() => work(session)) : work;
  }

  /** Takes SQLite's write lock for the rest of the user's transaction, if that can be had. */
  async reserve(table: string): Promise<void> {
    await this.#open('reserve', ({ run }) => run(locking(table))).catch(() => {});
  }

  /** Waits for the calls that nobody awaited, and takes no more. */
  async settle(): Promise<void> {
    this.#ended = true;
    await this.#queue;
  }

  /** A session that goes on in the same transaction, once this one has settled. */
  successor(): Session {
    return this.#on(this.#line!);
  }

  #on(line: Line): Session {
    return new Session(this.engine, this.timeout, (_, work) => line.inSavepoint(work), line);
  }

  #open<Result>(access: Access, work: Work<Result>, needs?: Needs): Promise<Result> {
    const open = async (): Promise<Result> => {
      let session!: Session;
      const result = await this.#atomically(
        access,
        (line) => {
          session = this.#on(line);
          return work(session).finally(() => session.settle());
        },
        needs,
      );
      if (this.#line) for (const table of session.changed) this.changed.add(table);
      return result;
    };
    return this.pooled ? open() : this.#inTurn(open);
  }

  /** One connection can serve only one savepoint at a time. */
  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#ended) return Promise.reject(new TypeError('this transaction has ended'));
    return patiently(this.timeout, (claim) => {
      const turn = this.#queue.then(claim).then(work);
      this.#queue = turn.catch(() => {});
      return turn;
    });
  }
}
