import type { Cells } from './cell.js';
import { BATCH_SIZE } from './packed.js';
import type { Table } from './table.js';

/** How a version is read once its table has been taken back to before it. */
export interface Detachment {
  survives(row: number): boolean;
  find(key: number, cells: Cells): number;
}

/** A table as it stood at one moment. Making one copies nothing. */
export class Version {
  readonly length: number;
  readonly deletions: number;
  readonly first: number;
  /** How many snapshots, query results and unfinished iterators may still read it. */
  holders = 0;
  detachment: Detachment | undefined;

  constructor(readonly table: Table) {
    this.length = table.length;
    this.deletions = table.deletions.length;
    this.first = table.first;
  }

  get size(): number {
    return this.length - this.deletions;
  }

  /** Promises that this version stays readable, even if its transaction is undone. */
  pin(): this {
    this.holders++;
    return this;
  }

  /** The first row of this version from `row` on, or `length`. */
  next(row: number): number {
    let next = Math.max(row, this.first);
    while (next < this.length && !this.#survives(next)) next++;
    return next;
  }

  #survives(row: number): boolean {
    return this.detachment?.survives(row) ?? this.table.survives(row, this.deletions);
  }

  /** The row that has the same value for this key as the first row of `cells`, or -1. */
  find(key: number, cells: Cells): number {
    const row =
      this.detachment?.find(key, cells) ?? this.table.indexes[key]!.find(cells, this.length);
    return row >= 0 && this.#survives(row) ? row : -1;
  }

  /** The same tuples in the same order, in a table of their own with no history. */
  compact(): Version {
    const table = this.table.blank();
    const { columns } = this.table;
    const cells: Cells = columns.map(() => []);
    table.resize(this.size);
    for (let row = this.next(0); row < this.length; ) {
      let count = 0;
      for (; count < BATCH_SIZE && row < this.length; count++, row = this.next(row + 1)) {
        for (let at = 0; at < columns.length; at++) cells[at]![count] = columns[at]!.get(row);
      }
      table.append({ cells, count });
    }
    table.trim();
    return new Version(table);
  }

  /** How a database of the first release undoes a transaction, and so a part of `relvar.state.v1`. */
  restore(): Version {
    return this.compact();
  }
}
