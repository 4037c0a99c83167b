import type { Cell } from './cell.js';
import type { GrowingColumn } from './column.js';
import { resized } from './resize.js';

/** Rows are worked on this many at a time: few enough for their cells to stay in the cache. */
export const BATCH_SIZE = 1024;

type List = (Cell | undefined)[];

/** One attribute's incoming cells, in a form that is quicker to store. `cells` lists any that it lacks. */
export interface Packed {
  /** Lists the cells of some rows. */
  unpack(cells: List, from: number, to: number): void;
  /** Does what the column's `write` would with all of them listed. */
  store(column: GrowingColumn, shift: number, cells: List, from: number, to: number): void;
}

/** Cells that repeat, so that a column need look each one up only once. It serves one change. */
export class CodedCells implements Packed {
  /** For each row, the place of its cell in `known`, or 0. */
  readonly places = new Uint16Array(BATCH_SIZE);
  known: List = [undefined];
  /** For each place, the cell's code in the column plus 1, once that is known. */
  #codes = new Uint16Array(1);

  forget(): void {
    this.known = [undefined];
    this.places.fill(0);
    this.#codes.fill(0);
  }

  unpack(cells: List, from: number, to: number): void {
    const { places, known } = this;
    for (let at = from; at < to; at++) if (places[at] !== 0) cells[at] = known[places[at]!];
  }

  store(column: GrowingColumn, shift: number, cells: List, from: number, to: number): void {
    const { places, known } = this;
    if (known.length > this.#codes.length) this.#codes = resized(this.#codes, 2 * known.length);
    const codes = this.#codes;
    for (let at = from; at < to; at++) {
      const { data, values } = column;
      for (; values && at < to && codes[places[at]!] !== 0; at++)
        data[shift + at] = codes[places[at]!]! - 1;
      const end = values ? Math.min(at + 1, to) : to;
      this.unpack(cells, at, end);
      column.write(shift, cells, at, end);
      if (end === to) return;
      if (column.values && places[at] !== 0)
        codes[places[at]!] = (column.data[shift + at] as number) + 1;
    }
  }
}
