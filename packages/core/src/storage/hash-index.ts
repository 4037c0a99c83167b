import { type Cells, sameCell } from './cell.js';
import type { GrowingColumn } from './column.js';
import { hashCell, hashKey } from './hash.js';
import { BATCH_SIZE } from './packed.js';
import { resized } from './resize.js';

const MAX_LOAD = 0.75;
const TOUCHED_AT_ONCE = 512;
/** In `older`, for a row that is in no chain. */
const RETIRED = -1;

/**
 * Finds a key's rows by open addressing with linear probing.
 *
 * A slot is 0 when empty. Otherwise its low bits hold a row plus 1, and the bits above those hold
 * the same bits of the row's hash, so most mismatches touch no column. A slot names the newest row
 * with its key, deleted or not, and `older` leads from there to the rows that snapshots still see.
 */
export class HashIndex {
  /** Never read. Keeping it stops the compiler from dropping the loads in `#touch`. */
  touched = 0;
  #slots = new Int32Array(2);
  #mask = 1;
  #hashes = new Int32Array(0);
  /** For each row, the row before it with the same key, plus 1. Made on first use. */
  #older: Int32Array | undefined;
  /** The same for the nearest such row of a higher random rank, to cross a long chain in leaps. */
  #leaps: Int32Array | undefined;

  constructor(
    protected readonly columns: readonly GrowingColumn[],
    /** The positions of the key's attributes. */
    readonly positions: readonly number[],
  ) {}

  /** Hashes the keys of rows that are about to be stored from `row` on. */
  prepare(row: number, cells: Cells, count: number): void {
    const { positions } = this;
    const hashes = this.#hashes;
    for (let at = 0; at < count; at++) hashes[row + at] = hashKey(positions, cells, at);
    this.#touch(row, row + count);
  }

  /** Loads that depend on nothing overlap, and bring the slots of some rows into the cache. */
  #touch(from: number, to: number): void {
    const hashes = this.#hashes;
    const slots = this.#slots;
    const mask = this.#mask;
    let touched = 0;
    for (let row = from; row < to; row++) touched |= slots[hashes[row]! & mask]!;
    this.touched = touched;
  }

  /**
   * Enters prepared rows from `row` on, for as long as their hashes alone show their keys to be
   * new. Returns how many that were. This loop takes nearly all the rows of a load.
   */
  linkFresh(row: number, preparedAs: number, count: number): number {
    const slots = this.#slots;
    const hashes = this.#hashes;
    const mask = this.#mask;
    for (let at = 0; at < count; at++) {
      const hash = hashes[preparedAs + at]!;
      let slot = hash & mask;
      for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
        if (((slots[slot]! ^ hash) & ~mask) === 0) return at;
      }
      slots[slot] = (hash & ~mask) | (row + at + 1);
      hashes[row + at] = hash;
    }
    return count;
  }

  /** The slot that holds, or would hold, the key of row `at` of `cells`, prepared as `row`. */
  seek(row: number, cells: Cells, at: number): number {
    return this.#probe(this.#hashes[row]!, cells, at);
  }

  /** The newest row below `length` that has the key of the first row of `cells`, or -1. */
  find(cells: Cells, length: number): number {
    let row = this.rowIn(this.#probe(hashKey(this.positions, cells, 0), cells, 0));
    while (row >= length) {
      const leap = this.#leaps?.[row] ?? 0;
      row = (leap > length ? leap : (this.#older?.[row] ?? 0)) - 1;
    }
    return row;
  }

  #probe(hash: number, cells: Cells, at: number): number {
    const slots = this.#slots;
    const mask = this.#mask;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot]!;
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) === 0 && this.#matches((entry & mask) - 1, cells, at))
        return slot;
    }
  }

  #matches(row: number, cells: Cells, at: number): boolean {
    for (const position of this.positions) {
      if (!sameCell(this.columns[position]!.get(row), cells[position]![at])) return false;
    }
    return true;
  }

  /** The row that a slot names, or -1. */
  rowIn(slot: number): number {
    return (this.#slots[slot]! & this.#mask) - 1;
  }

  /** Enters `row`, which was prepared as `preparedAs`, in the slot that `seek` gave. */
  link(slot: number, row: number, preparedAs: number): void {
    const hash = this.#hashes[preparedAs]!;
    const previous = this.#slots[slot]! & this.#mask;
    if (previous !== 0) {
      this.#older ??= new Int32Array(this.#hashes.length);
      this.#leaps ??= new Int32Array(this.#hashes.length);
      const rank = hashCell(0, row + 1);
      let leap = previous;
      while (leap !== 0 && hashCell(0, leap) < rank) leap = this.#leaps[leap - 1]!;
      this.#older[row] = previous;
      this.#leaps[row] = leap;
    }
    this.#hashes[row] = hash;
    this.#slots[slot] = (hash & ~this.#mask) | (row + 1);
  }

  /**
   * Undoes the last `link`. Rows are always entered in order, so no probe passes over its slot. A
   * row that `stays` in the table is never found again. It tells whether the row was linked.
   */
  unlink(row: number, stays = false): boolean {
    const previous = this.#older?.[row] ?? 0;
    const hash = this.#hashes[row]!;
    if (previous !== RETIRED) {
      this.#slots[this.#slotOf(hash, row + 1)] = previous && (hash & ~this.#mask) | previous;
    }
    if (stays) this.#older ??= new Int32Array(this.#hashes.length);
    if (this.#older) this.#older[row] = stays ? RETIRED : 0;
    if (this.#leaps) this.#leaps[row] = 0;
    return previous !== RETIRED;
  }

  /** The first slot from `hash` on whose low bits are `entry`. */
  #slotOf(hash: number, entry: number): number {
    const slots = this.#slots;
    const mask = this.#mask;
    let slot = hash & mask;
    while ((slots[slot]! & mask) !== entry) slot = (slot + 1) & mask;
    return slot;
  }

  /** Fills an empty index with the first `length` rows of its columns. */
  rebuild(capacity: number, length: number, elastic = false): void {
    const { columns } = this;
    const cells: Cells = columns.map(() => []);
    this.resize(capacity, 0, elastic);
    for (let start = 0; start < length; start += BATCH_SIZE) {
      const count = Math.min(BATCH_SIZE, length - start);
      for (const position of this.positions) {
        for (let at = 0; at < count; at++)
          cells[position]![at] = columns[position]!.get(start + at);
      }
      this.prepare(start, cells, count);
      for (let at = 0, row = start; at < count; at++, row++)
        this.link(this.seek(row, cells, at), row, row);
    }
  }

  /** Makes room for `capacity` rows, of which `length` are in use. */
  resize(capacity: number, length: number, elastic = false): void {
    const hashes = resized(this.#hashes, capacity, elastic);
    const older = this.#older && resized(this.#older, capacity);
    this.#hashes = hashes;
    this.#older = older;
    this.#leaps &&= resized(this.#leaps, capacity);
    let size = 2;
    while (size * MAX_LOAD < capacity) size *= 2;
    if (size === this.#slots.length) return;
    // Reading a page that was never written, as `#touch` would, makes the system map it twice.
    const slots = new Int32Array(size).fill(0);
    const mask = size - 1;
    this.#slots = slots;
    this.#mask = mask;
    for (let row = 0; row < length; row++) {
      if (row % TOUCHED_AT_ONCE === 0) this.#touch(row, Math.min(row + TOUCHED_AT_ONCE, length));
      const hash = hashes[row]!;
      const previous = older ? older[row]! : 0;
      if (previous !== RETIRED) slots[this.#slotOf(hash, previous)] = (hash & ~mask) | (row + 1);
    }
  }
}
