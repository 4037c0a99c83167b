import { ProgramError } from '../attributes/verdict.js';
import { Insertion } from '../changes/insertion.js';
import { stateOf } from '../changes/state.js';
import type { Variable } from '../changes/variable.js';
import { judge, type Rules } from '../constraints/checks.js';
import { Batch } from '../input/batch.js';
import { Numbering } from '../input/numbering.js';
import { RowBatch } from '../input/row-batch.js';
import { show } from '../messages/display.js';
import type { Issue } from '../messages/refusal.js';
import type { Relvar } from '../relvar.js';
import type { Cell } from '../storage/cell.js';
import { BATCH_SIZE } from '../storage/packed.js';
import { Table } from '../storage/table.js';
import { type ColumnInput, InputReader, lengthOf } from './column-input.js';
import { drain } from './drain.js';
import { placeFault } from './fault-place.js';
import { type Judged, judgedIn } from './judge.js';
import { dropOrphans } from './orphans.js';

/** A batch that knows which row its checks are judging. */
class WatchedBatch extends RowBatch {
  judged = 0;

  override row(row: number): Cell[] {
    this.judged = row;
    return super.row(row);
  }
}

/**
 * Adds rows that arrive over time to a relvar, as one change with every check. Until `commit` they
 * wait in a table of their own, so the relvar can be read and changed meanwhile.
 *
 * A row with a fault is reported and left out. To refuse the whole load, throw or never commit.
 */
export class Loader {
  readonly #variable: Variable;
  #report: (issue: Issue) => void;
  readonly #sink: ((judged: Judged) => void) | undefined;
  readonly #rules: Rules;
  readonly #stage: Table;
  readonly #batch: WatchedBatch;
  readonly #insertion: Insertion;
  readonly #readers: readonly InputReader[];
  /** The attributes whose cells must all be listed. */
  readonly #listed: ReadonlySet<number>;
  #lines = new Numbering();
  /** For each row that equals a tuple, its line and then that of the earlier row, or 0. */
  readonly #repeats: number[] = [];
  #open = true;
  /** The check that ran last in this batch. */
  #check: string | undefined;

  /**
   * With `sink`, no row is kept or compared with another, and there is nothing to commit. Each batch is
   * passed on as it is judged, with lines for its `rows`, and its issues reported already.
   */
  constructor(relvar: Relvar, report: (issue: Issue) => void, sink?: (judged: Judged) => void) {
    const variable = stateOf(relvar) as Variable | undefined;
    if (!variable?.change) throw new TypeError(`expected a relvar, got ${show(relvar)}`);
    const { layout, version } = variable;
    this.#variable = variable;
    this.#report = report;
    this.#sink = sink;
    // Where the relvar has tuples, those decide which of two clashing rows is at fault.
    this.#stage = version.size === 0 ? version.table.blank() : new Table(layout.domains, []);
    // A table from an older copy of this package knows only lists of cells.
    const listsAll = sink || variable.checks.length > 0 || !('elastic' in this.#stage);
    const keyed = this.#stage.indexes.flatMap(({ positions }) => positions);
    this.#listed = new Set(listsAll ? layout.names.keys() : keyed);
    if ('elastic' in this.#stage) this.#stage.elastic = true;
    this.#batch = new WatchedBatch(layout, true);
    this.#readers = layout.names.map((_, position) => new InputReader(this.#batch, position));
    const checks: Rules['checks'] = variable.checks.map(([name, check, sieve]) => [
      name,
      (tuple) => {
        this.#check = name;
        return check(tuple);
      },
      sieve,
    ]);
    this.#rules = { layout, checks };
    this.#insertion = new Insertion(this.#rules, this.#stage, this.#batch);
    this.#noteRepeats(this.#insertion, this.#batch, (row) => row);
  }

  #noteRepeats(insertion: Insertion, batch: Batch, inputRowOf: (row: number) => number): void {
    const lineOf = (row = 0): number => row && this.#lines.get(inputRowOf(row))!;
    insertion.repeated = (at, holder) => {
      if (batch.faulty.has(at)) return;
      this.#repeats.push(lineOf(batch.offset + at + 1), lineOf(insertion.inputRowOf(holder)));
    };
  }

  /**
   * Takes one row for each of `lines`, which are what its issues will give as `line`. `columns` has
   * a list of input for each attribute, in the heading's order. A list or an item that is
   * `undefined` stands for an absent value.
   */
  addColumns(columns: readonly (ColumnInput | undefined)[], lines: ArrayLike<number>): void {
    const batch = this.#batch;
    const { length: degree } = batch.inputs;
    if (columns.length !== degree) {
      throw new TypeError(`expected ${degree} columns, got ${columns.length}`);
    }
    if (columns.some((each) => each && lengthOf(each) !== lines.length)) {
      throw new TypeError(`each column must have ${lines.length} items, one for each line`);
    }
    this.#inBatches(lines, (from, count) => {
      batch.count = count;
      columns.forEach((input, position) => {
        this.#readers[position]!.read(input, from);
        if (this.#listed.has(position))
          batch.packed[position]?.unpack(batch.cells[position]!, 0, count);
      });
    });
  }

  /** The same for rows in any form that `addAll` takes. */
  addRows(rows: ArrayLike<unknown>, lines: ArrayLike<number>): void {
    const batch = this.#batch;
    this.#inBatches(lines, (from, count) => {
      for (let at = from; at < from + count; at++) {
        batch.push(rows[at]);
        if (batch.issues.length > 0) this.#tell(batch, (row) => row);
      }
    });
  }

  #inBatches(lines: ArrayLike<number>, fill: (from: number, count: number) => void): void {
    const batch = this.#batch;
    this.#close();
    const size = Math.ceil(lines.length / Math.ceil(lines.length / BATCH_SIZE));
    for (let from = 0; from < lines.length; from += size) {
      const count = Math.min(size, lines.length - from);
      this.#noteLines(lines, from, count);
      this.#placing(() => fill(from, count));
      this.#placing(() => (this.#sink ? judge(this.#rules, batch) : this.#insertion.flush()));
      this.#tell(batch, (row) => row);
      this.#sink?.(judgedIn(batch, (at) => lines[from + at]!, []));
      if (this.#sink) this.#lines = new Numbering();
      batch.advance();
    }
    this.#open = true;
  }

  #noteLines(lines: ArrayLike<number>, from: number, count: number): void {
    const first = this.#batch.offset + 1;
    for (let at = 0, last = 0; at < count; at++) {
      const line = lines[from + at]!;
      if (at === 0 || line !== last + 1) this.#lines.set(first + at, line);
      last = line;
    }
  }

  /** Runs a step that calls the user's functions, and says where a fault in one of them was met. */
  #placing(step: () => void): void {
    const batch = this.#batch;
    const lineOf = (row: number): number => this.#lines.get(batch.offset + row + 1)!;
    this.#check = undefined;
    try {
      step();
    } catch (error) {
      const [thrown, attribute, row = 0] = batch.lastThrow ?? [];
      const check = this.#check as string | undefined;
      if (check !== undefined) placeFault(error, lineOf(batch.judged), { check });
      else if (thrown === error && attribute !== undefined)
        placeFault(error, lineOf(row), { attribute });
      throw error;
    }
  }

  /** Closed during each step, so that one that throws leaves no half batch to go on from. */
  #close(): void {
    if (!this.#open) throw new ProgramError('this load has ended');
    this.#open = false;
  }

  /** Reports a batch's issues by line. `inputRowOf` leads from its rows to those that were added. */
  #tell(batch: Batch, inputRowOf: (row: number) => number): void {
    const lineOf = (row: number): number => this.#lines.get(inputRowOf(row))!;
    for (const { row, otherRow, ...issue } of batch.issues.splice(0)) {
      const otherLine = otherRow && lineOf(otherRow);
      const message = otherRow
        ? issue.message.replace(/^row \d+/, `line ${otherLine}`)
        : issue.message;
      this.#report({ ...issue, message, line: lineOf(row!), ...(otherLine && { otherLine }) });
    }
  }

  /**
   * Checks the rows against the relvar's tuples and foreign keys, adds those that pass, and tells
   * how many tuples were new. `approve` runs once every fault is reported; a throw undoes the change.
   * Before that, `repeated` hears of each row that equals an earlier one, or a tuple that was there.
   */
  commit(approve?: () => void, repeated?: (line: number, otherLine?: number) => void): number {
    const variable = this.#variable;
    const stage = this.#stage;
    const adopt = variable.version.size === 0 && stage.indexes.length > 0;
    const before = variable.version.size;
    let added = 0;
    this.#close();
    if (adopt) stage.trim();
    const [report, repeats] = [this.#report, this.#repeats];
    const late = new Map<number | undefined, Issue[]>();
    this.#report = (issue) => {
      if (repeats.length > 0 && !late.get(issue.line)?.push(issue)) late.set(issue.line, [issue]);
      report(issue);
    };
    variable.change(
      (table) => {
        const start = adopt ? 0 : table.length;
        const inputRowOf = adopt
          ? (row: number) => this.#insertion.inputRowOf(row)!
          : this.#merge(table);
        dropOrphans(variable, table, start, (issue, row) =>
          this.#report({ ...issue, line: this.#lines.get(inputRowOf(row)) }),
        );
        for (let at = 0; at < repeats.length; at += 2) {
          const [line, otherLine] = [repeats[at]!, repeats[at + 1]!];
          // A copy of a row that has just been refused has its faults too.
          const faults = late.get(otherLine);
          for (const issue of faults ?? []) report({ ...issue, line });
          if (!faults) repeated?.(line, otherLine || undefined);
        }
        approve?.();
        added = table.length - table.deletions.length - before;
      },
      adopt ? stage : undefined,
    );
    return added;
  }

  /** Copies the waiting rows, and gives the way back from a row of `table` to its input. */
  #merge(table: Table): (row: number) => number {
    const { layout } = this.#variable;
    const { length } = this.#stage;
    const batch = new Batch(layout, true);
    const insertion = new Insertion({ layout, checks: [] }, table, batch);
    const inputRowOf = (row: number): number => this.#insertion.inputRowOf(row - 1)!;
    this.#noteRepeats(insertion, batch, inputRowOf);
    const large = length > table.length;
    const expected = table.length + length;
    drain(this.#stage, batch, () => {
      insertion.flush();
      this.#tell(batch, inputRowOf);
      // Sized only now, when each column knows what kind of array it needs.
      if (large) table.reserve(expected);
    });
    if (large) table.trim();
    return (row) => inputRowOf(insertion.inputRowOf(row)!);
  }
}
