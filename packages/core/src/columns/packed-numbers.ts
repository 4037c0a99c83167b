import type { Cell } from '../storage/cell.js';
import type { GrowingColumn } from '../storage/column.js';
import type { Packed } from '../storage/packed.js';
import { BATCH_SIZE } from '../storage/packed.js';

type List = (Cell | undefined)[];

/** Cells that are numbers, with no object made for any. NaN stands where the list has the cell. */
export class PackedNumbers implements Packed {
  readonly numbers = new Float64Array(BATCH_SIZE);

  unpack(cells: List, from: number, to: number): void {
    const { numbers } = this;
    for (let at = from; at < to; at++) {
      const number = numbers[at]!;
      // A small integer is held as it is, where a double would need an object.
      if ((number | 0) === number) cells[at] = number | 0;
      else if (!Number.isNaN(number)) cells[at] = number;
    }
  }

  store(column: GrowingColumn, shift: number, cells: List, from: number, to: number): void {
    const { numbers } = this;
    const { data, gap } = column;
    let at = from;
    if (data instanceof Float64Array) {
      for (; at < to; at++) {
        const number = numbers[at]!;
        if (Number.isNaN(number) && (gap === undefined || cells[at] !== '')) break;
        data[shift + at] = number;
      }
    } else if (data instanceof Int32Array) {
      for (; at < to; at++) {
        const number = numbers[at]!;
        if ((number | 0) === number && number !== gap) data[shift + at] = number;
        else if (gap !== undefined && cells[at] === '') data[shift + at] = gap;
        else break;
      }
    }
    if (at === to) return;
    this.unpack(cells, at, to);
    column.write(shift, cells, at, to);
  }
}
