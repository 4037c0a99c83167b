import { type Cell, sameCell } from './cell.js';
import { hashCell, SEED } from './hash.js';

export const MAX_CODES = 2 ** 16;
/** The bits of a slot that hold a code plus 1, and that pick a slot. The others are from the hash. */
const LOW_BITS = 2 * MAX_CODES - 1;
/** Those of the cells that are being looked up. */
const hashes = new Int32Array(256);

type List = readonly (Cell | undefined)[];

/**
 * Numbers the different values of a column, in the order of the rows that first have them. It finds
 * them by open addressing, since a `Map` is larger, and slow for long texts and large bigints.
 */
export class CodeTable {
  readonly values: Cell[] = [];
  /** Never read. Keeping it stops the compiler from dropping the loads in `#touch`. */
  touched = 0;
  readonly #firstRows: number[] = [];
  readonly #hashes: number[] = [];
  #slots = new Int32Array(8);

  /** Stores the codes of some cells `shift` rows further on. Gives the place of the first that can have none, or `to`. */
  encode(data: Uint16Array, shift: number, cells: List, from: number, to: number): number {
    for (let start = from; start < to; start += hashes.length) {
      const count = Math.min(hashes.length, to - start);
      for (let at = 0; at < count; at++) hashes[at] = hashCell(SEED, cells[start + at]);
      if (count > 1) this.#touch(count);
      for (let at = start; at < start + count; at++) {
        const code = this.#codeOf(cells[at]!, hashes[at - start]!, shift + at);
        if (code < 0) return at;
        data[shift + at] = code;
      }
    }
    return to;
  }

  /** Loads that depend on nothing overlap, and bring the slots and values into the cache. */
  #touch(count: number): void {
    const slots = this.#slots;
    for (let at = 0; at < count; at++) {
      const entry = slots[hashes[at]! & (slots.length - 1)]! & LOW_BITS;
      if (entry > 0 && this.values[entry - 1] === undefined) this.touched++;
    }
  }

  #codeOf(cell: Cell, hash: number, row: number): number {
    const { values } = this;
    const slots = this.#slots;
    const mask = slots.length - 1;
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
