import type { Cell } from '../cell.js';
import { resized } from './resize.js';

/** V8 keeps an array that is sized past this as a dictionary, but not one that grows there. */
const MAX_PRESIZED = 2 ** 25;

/** One attribute's cells by row, in the narrowest array that has held them all. */
export class Column {
  #cells: Int32Array | Float64Array | (Cell | undefined)[] = new Int32Array(0);

  get(row: number): Cell {
    return this.#cells[row]!;
  }

  /** Stores `cells[from]` up to `cells[to]`, starting at `row`. Rows after those may be lost. */
  write(row: number, cells: readonly (Cell | undefined)[], from: number, to: number): void {
    const shift = row - from;
    let at = from;
    if (this.#cells instanceof Int32Array) {
      const integers = this.#cells;
      for (; at < to; at++) {
        const cell = cells[at] ?? 0;
        if (typeof cell !== 'number' || (cell | 0) !== cell) break;
        integers[shift + at] = cell;
      }
      if (at === to) return;
      if (typeof cells[at] === 'number') this.#cells = new Float64Array(integers);
    }
    if (this.#cells instanceof Float64Array) {
      const doubles = this.#cells;
      for (; at < to; at++) {
        const cell = cells[at] ?? 0;
        if (typeof cell !== 'number') break;
        doubles[shift + at] = cell;
      }
      if (at === to) return;
    }
    if (!Array.isArray(this.#cells)) {
      const capacity = this.#cells.length;
      this.#cells = Array.from(this.#cells.subarray(0, shift + at));
      this.resize(capacity);
    }
    const any = this.#cells;
    for (; at < to; at++) any[shift + at] = cells[at];
  }

  /** Lets go of what these rows refer to. */
  release(from: number, to: number): void {
    if (Array.isArray(this.#cells)) this.#cells.fill(undefined, from, to);
  }

  resize(capacity: number): void {
    if (!Array.isArray(this.#cells)) this.#cells = resized(this.#cells, capacity);
    else if (capacity < this.#cells.length) this.#cells = this.#cells.slice(0, capacity);
    else if (capacity <= MAX_PRESIZED) this.#cells.length = capacity;
  }
}
