import type { Batch } from './batch.js';
import type { Cells } from './cell.js';
import type { Check, Key } from './constraints.js';
import { show } from './display.js';
import { describeKey } from './key-issue.js';
import type { Layout } from './layout.js';
import { Numbering } from './numbering.js';
import { RefusalError } from './refusal.js';
import { BATCH_SIZE, type Incoming, type Table } from './storage/table.js';
import { makeTuple } from './tuple.js';
import { reasonOf, settled } from './verdict.js';

/** A count that input claims for itself is trusted with memory only this far. */
const MAX_EXPECTED = 2 ** 25;

/** What an insertion enforces besides the table's keys. */
export interface Rules {
  readonly layout: Layout;
  readonly checks: readonly (readonly [name: string, check: Check])[];
}

/** Moves the rows of one change from a batch into a table. On a throw, the caller rewinds. */
export class Insertion implements Incoming {
  readonly #rules: Rules;
  readonly #table: Table;
  readonly #batch: Batch;
  readonly #start: number;
  /** What each row's number would be if no input had been skipped. Made on first use. */
  #skips: Numbering | undefined;
  #skipped = 0;

  constructor(rules: Rules, table: Table, batch: Batch) {
    this.#rules = rules;
    this.#table = table;
    this.#batch = batch;
    this.#start = table.length;
  }

  get cells(): Cells {
    return this.#batch.cells;
  }

  get count(): number {
    return this.#batch.count;
  }

  get faulty(): ReadonlySet<number> {
    return this.#batch.faulty;
  }

  /** Stores many rows, which `take` moves into the batch one by one. */
  storeAll<Row>(rows: Iterable<Row>, expected: unknown, take: (row: Row) => void): void {
    const batch = this.#batch;
    const table = this.#table;
    batch.settled = Array.isArray(rows);
    for (const row of rows) {
      take(row);
      if (batch.hopeless) break;
      if (batch.count < BATCH_SIZE) continue;
      this.flush();
      // Sized only now, when each column knows what kind of array it needs.
      if (batch.offset === 0 && batch.issues.length === 0 && typeof expected === 'number') {
        table.reserve(this.#start + Math.min(expected, MAX_EXPECTED));
      }
      batch.advance();
      if (batch.hopeless) break;
    }
    this.store();
    if (batch.offset > this.#start) table.trim();
  }

  /** Stores what the batch holds, or throws a refusal of the whole change. */
  store(): void {
    this.flush();
    if (this.#batch.issues.length > 0) throw new RefusalError(this.#batch.issues);
  }

  /** Stores the batch's good rows, and leaves the faults of the others in it. */
  flush(): void {
    this.#batch.read();
    if (this.#rules.checks.length > 0) {
      for (let at = 0; at < this.count; at++) if (!this.faulty.has(at)) this.#check(at);
    }
    this.#table.append(this);
  }

  #check(at: number): void {
    const { layout, checks } = this.#rules;
    const cells = this.#batch.row(at);
    for (const [name, check] of checks) {
      // One for each check, since a check could change a Date or an array in it.
      const tuple = makeTuple<Record<string, unknown>>(layout, cells);
      let reason = '';
      try {
        const verdict = check(tuple);
        if (verdict === true || settled(`check ${show(name)}`, verdict)) continue;
      } catch (error) {
        reason = `: ${reasonOf(error)}`;
      }
      const message = `the tuple fails the check ${show(name)}${reason}`;
      this.#batch.report({ code: 'failed_check', message, check: name, value: tuple }, at);
    }
  }

  clashed(at: number, key: Key, holder: number): void {
    const [text, details] = describeKey(this.#rules.layout, key, this.#batch.row(at));
    const otherRow = this.inputRowOf(holder);
    const message = `${otherRow ? `row ${otherRow}` : 'another tuple'} already has the key ${text}`;
    this.#batch.report(
      { code: 'duplicate_key', message, ...details, ...(otherRow && { otherRow }) },
      at,
    );
  }

  skipped(): void {
    const { length } = this.#table;
    this.#skips ??= new Numbering();
    this.#skips.set(length, length + ++this.#skipped);
  }

  /** The input row, counted from 1, that became this row of the table, if one did. */
  inputRowOf(row: number): number | undefined {
    return row < this.#start ? undefined : (this.#skips?.get(row) ?? row) - this.#start + 1;
  }
}
