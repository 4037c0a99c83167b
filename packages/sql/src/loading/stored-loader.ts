import type { Issue } from '@relvar/core';
import { type Judged, Loader } from '@relvar/core/columns';
import { areEmpty } from '../constraints/enforcement.js';
import type { StoreError } from '../error.js';
import { encodeRows } from '../rows/insert.js';
import { explainLimits } from '../rows/limits.js';
import type { Schema } from '../schema.js';
import type { Scope } from '../scope.js';
import type { Table } from '../table.js';
import { driverErrorOf } from '../transactions/failure.js';
import { pause } from '../transactions/patience.js';
import type { Session } from '../transactions/session.js';
import { type RefusedRow, type Repeated, removeClashes, reportFurtherClashes } from './clashes.js';
import { Orphans } from './orphans.js';
import { WaitingRows } from './waiting-rows.js';

/** So many refused rows are kept, to tell whether their keys clash too. */
const MAX_REFUSED = 10_000;

/**
 * Core's `Loader`, for a table. Rows are judged as they come and wait in the database, so memory holds
 * only a batch. At the end they are copied over at once, and looked through only if that fails.
 */
export class StoredLoader {
  readonly #session: Session;
  readonly #target: Table;
  readonly #report: (issue: Issue) => void;
  readonly #judge: Loader;
  readonly #orphans: Orphans;
  readonly #rows: WaitingRows;
  readonly #refused: RefusedRow[] = [];
  #judged: Judged[] = [];
  /** While the database works on one batch, the next is judged. */
  #storing = Promise.resolve();

  constructor(session: Session, { links }: Schema, target: Table, report: (issue: Issue) => void) {
    this.#session = session;
    this.#target = target;
    this.#report = report;
    this.#judge = new Loader(target.template, report, (judged) => this.#judged.push(judged));
    this.#orphans = new Orphans(links.filter(({ child }) => child === target));
    this.#rows = new WaitingRows(session, target, this.#orphans.columns);
  }

  async open(): Promise<void> {
    await this.#rows.staging.create(this.#session);
  }

  addColumns(...given: Parameters<Loader['addColumns']>): Promise<void> {
    this.#judge.addColumns(...given);
    return this.#flush(false);
  }

  addRows(...given: Parameters<Loader['addRows']>): Promise<void> {
    this.#judge.addRows(...given);
    return this.#flush(false);
  }

  async #flush(isLast: boolean): Promise<void> {
    const [session, target, batches] = [this.#session, this.#target, this.#judged];
    const count = batches.reduce((sum, { rows, refused }) => sum + rows.length + refused.length, 0);
    if (!isLast && count < session.engine.batchSize(target.all.length)) return;
    this.#judged = [];
    const joined = <Item>(part: (judged: Judged) => readonly Item[]): Item[] =>
      ([] as Item[]).concat(...batches.map(part));
    for (const { row, cells } of joined(({ refused }) => refused))
      if (this.#refused.length < MAX_REFUSED) this.#refused.push({ line: row, cells });
    const columns = target.all.map((position) => joined((judged) => judged.columns[position]!));
    const issues: Issue[] = [];
    const page = encodeRows(target, { columns, rows: joined(({ rows }) => rows) }, issues);
    for (const { row, ...issue } of issues) this.#report({ ...issue, line: row });
    await this.#storing;
    this.#rows.size += page.size;
    this.#storing = this.#orphans
      .mark(session, page)
      .then((marks) => this.#rows.staging.insert(session, [...page.columns, page.rows, ...marks]));
    // Its failure is awaited later, and must not count as unhandled until then.
    this.#storing.catch(() => {});
    // The driver sends the statement only once its own promises have had their turn.
    if (session.engine.name !== 'SQLite') await pause();
  }

  /** Waits for the statements that are under way, however they end. */
  async close(): Promise<void> {
    await this.#storing.catch(() => {});
  }

  async #copy(session: Session): Promise<void> {
    const [target, { staging, size }] = [this.#target, this.#rows];
    if (size > 0)
      await session.write(target, { sql: staging.copyInto(target) }).catch(explainLimits(target));
  }

  /** Tells whether no row has the key of another, and then they are all in the table. */
  async #tryCopy(): Promise<boolean> {
    try {
      await this.#session.change((session) => this.#copy(session));
      return true;
    } catch (error) {
      if (this.#session.engine.isClash(driverErrorOf((error as StoreError).cause))) return false;
      throw error;
    }
  }

  async commit(approve: () => void, repeated: Repeated): Promise<number> {
    const [session, rows, report, orphans] = [
      this.#session,
      this.#rows,
      this.#report,
      this.#orphans,
    ];
    await this.#flush(true);
    await this.#storing;
    // As in memory, a relvar that has tuples compares only sound rows.
    const comparesAll = this.#refused.length > 0 && (await areEmpty(session, [this.#target]));
    const isCopied = !orphans.areLikely && (await this.#tryCopy());
    // A copy of a row that refers to nothing has its faults too, and so waits until those are known.
    const hasRepeats =
      !isCopied && (await removeClashes(rows, report, orphans.areLikely ? undefined : repeated));
    if (comparesAll) await reportFurtherClashes(rows, this.#refused, report);
    if (orphans.areLikely) await orphans.remove(rows, report);
    if (hasRepeats) await removeClashes(rows, report, repeated);
    approve();
    if (!isCopied) await this.#copy(session);
    await rows.staging.drop(session);
    return rows.size;
  }
}

/** Gives `work` a loader, all of whose steps are one change. */
export function loadInto<Result>(
  scope: Scope,
  table: Table,
  report: (issue: Issue) => void,
  work: (loader: StoredLoader) => Promise<Result>,
): Promise<Result> {
  const load = async (session: Session): Promise<Result> => {
    const loader = new StoredLoader(session, scope.schema, table, report);
    await loader.open();
    return work(loader).finally(() => loader.close());
  };
  return scope.change(table, load, { spills: true });
}
