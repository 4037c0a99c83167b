import { judge, type Rules } from '../constraints/checks.js';
import type { Key } from '../constraints/keys.js';
import { describeKey } from '../constraints/keys.js';
import type { Batch } from '../input/batch.js';
import { Numbering } from '../input/numbering.js';
import type { RowBatch } from '../input/row-batch.js';
import { RefusalError } from '../messages/refusal.js';
import type { Cells } from '../storage/cell.js';
import { BATCH_SIZE } from '../storage/packed.js';
import type { Incoming, Table } from '../storage/table.js';

/** A count that input claims for itself is trusted with memory only this far. */
const MAX_EXPECTED = 2 ** 25;

/** Moves the rows of one change from a batch into a table. On a throw, the caller rewinds. */
export class Insertion<Input extends Batch = Batch> implements Incoming {
  readonly #rules: Rules;
  readonly #table: Table;
  readonly #batch: Input;
  readonly #start: number;
  /** What each row's number would be if no input had been skipped. Made on first use. */
  #skips: Numbering | undefined;
  #skipped = 0;
  declare repeated?: Incoming['repeated'];

  constructor(rules: Rules, table: Table, batch: Input) {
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

  get packed(): Incoming['packed'] {
    return this.#batch.packed;
  }

  get faulty(): ReadonlySet<number> {
    return this.#batch.faulty;
  }

  storeAll(this: Insertion<RowBatch>, rows: Iterable<unknown>): void {
    const { length, size } = rows as { length?: unknown; size?: unknown };
    const expected = length ?? size;
    const batch = this.#batch;
    const table = this.#table;
    batch.rowsAreStable = Array.isArray(rows);
    for (const row of rows) {
      batch.push(row);
      if (batch.hasTooManyIssues) break;
      if (batch.count < BATCH_SIZE) continue;
      this.flush();
      // Sized only now, when each column knows what kind of array it needs.
      if (batch.offset === 0 && batch.issues.length === 0) {
        if (typeof expected === 'number')
          table.reserve(this.#start + Math.min(expected, MAX_EXPECTED));
        else table.elastic = this.#start === 0;
      }
      batch.advance();
      if (batch.hasTooManyIssues) break;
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
    judge(this.#rules, this.#batch);
    this.#table.append(this);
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
