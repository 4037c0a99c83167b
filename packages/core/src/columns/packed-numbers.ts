import type { Cell } from '../storage/cell.js';
import type { GrowingColumn } from '../storage/column.js';
import type { Packed } from '../storage/packed.js';
import { BATCH_SIZE } from '../storage/packed.js';

type List = (Cell | undefined)[];

/** Among the numbers, it stands where the list has the cell, or the row has none. */
export const LISTED = Infinity;

/** Cells that are numbers, with no object made for any. NaN stands for a gap, as it does in a column. */
export class PackedNumbers implements Packed {
  readonly numbers = new Float64Array(BATCH_SIZE);
  hasListed = false;

  unpack(cells: List, from: number, to: number): void {
    const { numbers } = this;
    for (let at = from; at < to; at++) {
      const number = numbers[at]!;
      // A small integer is held as it is, where a double would need an object.
      if ((number | 0) === number) cells[at] = number | 0;
      else if (number !== LISTED) cells[at] = Number.isNaN(number) ? '' : number;
    }
  }

  store(column: GrowingColumn, shift: number, cells: List, from: number, to: number): void {
    const { numbers } = this;
    const { data, gap } = column;
    let at = from;
    if (data instanceof Float64Array && !this.hasListed) {
      data.set(numbers.subarray(from, to), shift + from);
      return;
    }
    for (const end = data instanceof Int32Array ? to : from; at < end; at++) {
      const number = numbers[at]!;
      if ((number | 0) === number && number !== gap) data[shift + at] = number;
      else if (Number.isNaN(number)) data[shift + at] = gap!;
      else break;
    }
    if (at === to) return;
    this.unpack(cells, at, to);
    column.write(shift, cells, at, to);
  }
}
