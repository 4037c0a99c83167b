import { type Cell, type Cells, sameCell } from './cell.js';
import { GrowingColumn } from './column.js';
import { KeyIndex } from './key-index.js';
import { BATCH_SIZE, type Packed } from './packed.js';
import { LEAST_ELASTIC, resized } from './resize.js';

/** Rows to store, and where to tell what became of them. */
export interface Incoming {
  readonly cells: Cells;
  readonly count: number;
  /** For some attributes, what stands for the cells that are not listed. Those of keys all are. */
  readonly packed?: readonly (Packed | undefined)[];
  /** Rows that are only tested for clashes, never stored. */
  readonly faulty?: ReadonlySet<number>;
  /** Row `at` has the key of a different tuple, in row `holder`. */
  clashed?(at: number, key: readonly number[], holder: number): void;
  /** Row `at` equals the tuple in row `holder`. */
  repeated?(at: number, holder: number): void;
  /** A row was not stored. */
  skipped?(): void;
}

/**
 * A body and its history, as columns. A change only appends rows and logs deletions, so any
 * earlier state is known by two numbers: how many rows and how many deletions there were.
 */
export class Table {
  readonly columns: readonly GrowingColumn[];
  /** One for each key. The first one tells equal tuples apart from new ones. */
  readonly indexes: readonly KeyIndex[];
  /** Deleted rows, in the order of their deletion. */
  readonly deletions: number[] = [];
  /** Rows in use, deleted ones included. */
  length = 0;
  capacity = 0;
  /** All rows before this one are deleted, so taking tuples off the front stays cheap. */
  first = 0;
  /** Whether its columns grow in place. Nobody may read them until `trim` has ended that. */
  elastic = false;
  /** For each row, its place in `deletions` plus 1, or 0. Made on first use. */
  #deletedAs: Int32Array | undefined;
  readonly #slots: number[];

  /** Of each attribute, it needs to know only whether it is optional. */
  constructor(
    attributes: readonly { readonly optional: boolean }[],
    keys: readonly (readonly number[])[],
  ) {
    this.columns = attributes.map(({ optional }) => new GrowingColumn(optional));
    this.indexes = keys.map((key) => new KeyIndex(this.columns, key));
    this.#slots = keys.map(() => 0);
  }

  /** An empty table for the same heading and keys. */
  blank(): Table {
    return new Table(
      this.columns,
      this.indexes.map(({ positions }) => positions),
    );
  }

  /** Whether the row was still there after this many deletions. */
  survives(row: number, deletions: number): boolean {
    const place = this.#deletedAs ? this.#deletedAs[row]! : 0;
    return place === 0 || place > deletions;
  }

  row(row: number): Cell[] {
    const { columns } = this;
    const cells = new Array<Cell>(columns.length);
    for (let at = 0; at < columns.length; at++) cells[at] = columns[at]!.get(row);
    return cells;
  }

  /** Whether a stored row equals row `at` of `cells`. */
  equals(row: number, cells: Cells, at: number): boolean {
    return this.columns.every((column, position) =>
      sameCell(column.get(row), cells[position]![at]),
    );
  }

  append(incoming: Incoming): void {
    const { cells, count, faulty, packed } = incoming;
    const { columns, indexes, length: start } = this;
    const sole = indexes.length === 1 && !faulty?.size ? indexes[0] : undefined;
    const rises = sole?.risesWith(start, cells, count);
    if (!sole) indexes[0]?.hashRows(start);
    this.reserve(start + count);
    if (!rises) for (const index of indexes) index.prepare(start, cells, count);

    for (let at = 0; at < count; ) {
      const row = this.length;
      let kept = rises ? count : sole ? sole.linkFresh(row, start + at, count - at) : 0;
      if (kept === 0) {
        if (!this.#isNew(incoming, at, start + at) || faulty?.has(at)) {
          incoming.skipped?.();
          at++;
          continue;
        }
        for (let key = 0; key < indexes.length; key++) {
          indexes[key]!.link(this.#slots[key]!, row, start + at);
        }
        kept = 1;
      }
      // Only now, so that no column ever sees a row that is not kept.
      for (let position = 0; position < columns.length; position++) {
        const column = columns[position]!;
        const form = packed?.[position];
        if (form) form.store(column, row - at, cells[position]!, at, at + kept);
        else column.write(row - at, cells[position]!, at, at + kept);
      }
      this.length += kept;
      at += kept;
    }
  }

  /** Whether no live row has any of this row's keys. Leaves each key's slot in `#slots`. */
  #isNew(incoming: Incoming, at: number, preparedAs: number): boolean {
    let isNew = true;
    for (let key = 0; key < this.indexes.length; key++) {
      const index = this.indexes[key]!;
      const slot = index.seek(preparedAs, incoming.cells, at);
      const holder = index.rowIn(slot);
      this.#slots[key] = slot;
      if (holder < 0 || !this.survives(holder, this.deletions.length)) continue;
      incoming.packed?.forEach((form, position) => {
        form?.unpack(incoming.cells[position]!, at, at + 1);
      });
      if (key === 0 && this.equals(holder, incoming.cells, at)) {
        incoming.repeated?.(at, holder);
        return false;
      }
      incoming.clashed?.(at, index.positions, holder);
      isNew = false;
    }
    return isNew;
  }

  delete(row: number): void {
    this.#deletedAs ??= new Int32Array(this.capacity);
    this.#deletedAs[row] = this.deletions.push(row);
    while (this.first < this.length && this.#deletedAs[this.first] !== 0) this.first++;
  }

  /** Goes back to the state that had this many rows and deletions. */
  rewind(length: number, deletions: number, first: number): void {
    if (this.elastic) this.trim();
    this.first = first;
    while (this.deletions.length > deletions) this.#deletedAs![this.deletions.pop()!] = 0;
    for (const index of this.indexes) {
      for (let row = this.length - 1; row >= length; row--) index.unlink(row);
    }
    for (const column of this.columns) column.release(length, this.length);
    this.length = length;
    if (this.capacity > 2 * length + BATCH_SIZE) this.trim();
  }

  /** Frees what a large change left unused. It costs as much as the table is long. */
  trim(): void {
    const wasElastic = this.elastic;
    this.elastic = false;
    if (wasElastic || this.capacity > this.length * 1.125) this.resize(this.length);
    for (const column of this.columns) column.trim(this.length);
  }

  /** Makes room for this many rows in all. Growing by a share keeps the cost a row flat. */
  reserve(length: number): void {
    if (length <= this.capacity) return;
    const share = this.elastic && length > LEAST_ELASTIC ? 1 / 16 : 1 / 2;
    this.resize(Math.max(length, Math.floor(this.length * (1 + share)), 8));
  }

  resize(capacity: number): void {
    for (const column of this.columns) column.resize(capacity, this.elastic);
    for (const index of this.indexes) index.resize(capacity, this.length, this.elastic);
    this.#deletedAs &&= resized(this.#deletedAs, capacity);
    this.capacity = capacity;
  }
}
