import { type Cell, sameCell } from './cell.js';
import { hashCell, SEED } from './hash.js';

export const MAX_CODES = 2 ** 16;
/** The bits of a slot that hold a code plus 1, and that pick a slot. The others are from the hash. */
const LOW_BITS = 2 * MAX_CODES - 1;

/**
 * Numbers the different values of a column, in the order of the rows that first have them. It finds
 * them by open addressing, since a `Map` is larger, and slow for long texts and large bigints.
 */
export class CodeTable {
  readonly values: Cell[] = [];
  readonly #firstRows: number[] = [];
  readonly #hashes: number[] = [];
  #slots = new Int32Array(8);

  /** The code of the cell in this row, or -1 if it can have none. */
  codeOf(cell: Cell, row: number): number {
    const { values } = this;
    const slots = this.#slots;
    const mask = slots.length - 1;
    const hash = hashCell(SEED, cell);
    for (let slot = hash & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const code = (slots[slot]! & LOW_BITS) - 1;
      if (((slots[slot]! ^ hash) & ~LOW_BITS) === 0 && sameCell(cell, values[code])) return code;
    }
    const code = values.length;
    if (code === MAX_CODES || typeof cell === 'object') return -1;
    values.push(cell);
    this.#firstRows.push(row);
    this.#hashes.push(hash);
    const isFull = 2 * values.length > slots.length;
    if (isFull) this.#slots = new Int32Array(2 * slots.length);
    for (let each = isFull ? 0 : code; each <= code; each++)
      this.#slots[this.#slotOf(each, 0)] = (this.#hashes[each]! & ~LOW_BITS) | (each + 1);
    return code;
  }

  /** The first slot from a code's hash on whose low bits are `entry`. */
  #slotOf(code: number, entry: number): number {
    const slots = this.#slots;
    let slot = this.#hashes[code]! & (slots.length - 1);
    while ((slots[slot]! & LOW_BITS) !== entry) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  /** Forgets the values that no row before this one has. They came last, so no probe passes them. */
  forgetFrom(row: number): void {
    for (let code = this.values.length - 1; code >= 0 && this.#firstRows[code]! >= row; code--) {
      this.#slots[this.#slotOf(code, code + 1)] = 0;
      for (const list of [this.values, this.#firstRows, this.#hashes]) list.pop();
    }
  }
}
