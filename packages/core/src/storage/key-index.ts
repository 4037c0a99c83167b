import type { Cells } from './cell.js';
import { HashIndex } from './hash-index.js';

/**
 * Finds a key's rows. While a table's only key is an integer that rises with each row, its column
 * is its own index, and nothing is hashed. The first row that is out of order ends that.
 */
export class KeyIndex extends HashIndex {
  #rises = false;
  #capacity = 0;
  #elastic = false;

  /** Whether these rows may follow `length` others as they are. If not, the hashes are ready for them. */
  risesWith(length: number, cells: Cells, count: number): boolean {
    const { positions } = this;
    if (positions.length !== 1 || !(this.#rises || length === 0)) return false;
    const keys = cells[positions[0]!]!;
    let last = length > 0 ? this.#keyIn(length - 1) : -Infinity;
    for (let at = 0; at < count; at++) {
      const key = keys[at] as number;
      if (!(Number.isSafeInteger(key) && key > last)) {
        this.hashRows(length);
        return false;
      }
      last = key;
    }
    if (!this.#rises) super.resize(0, 0);
    this.#rises = true;
    return true;
  }

  /** Stops relying on the order of the first `length` rows. */
  hashRows(length: number): void {
    if (!this.#rises) return;
    this.#rises = false;
    this.rebuild(this.#capacity, length, this.#elastic);
  }

  #keyIn(row: number): number {
    return this.columns[this.positions[0]!]!.get(row) as number;
  }

  override find(cells: Cells, length: number): number {
    if (!this.#rises) return super.find(cells, length);
    const key = cells[this.positions[0]!]![0];
    for (let low = 0, high = length - 1, step = 1; low <= high; step++) {
      const least = this.#keyIn(low);
      const most = this.#keyIn(high);
      if (!(typeof key === 'number' && key >= least && key <= most)) break;
      // Evenly spread keys are found at once. Halving now and then bounds the steps for any others.
      const share = step % 3 === 0 ? 0.5 : (key - least) / (most - least || 1);
      const row = low + Math.round(share * (high - low));
      const found = this.#keyIn(row);
      if (found === key) return row;
      if (found < key) low = row + 1;
      else high = row - 1;
    }
    return -1;
  }

  /** A rising row that stays hides no other, since none has its key. So it may go on being found. */
  override unlink(row: number, stays = false): boolean {
    return this.#rises || super.unlink(row, stays);
  }

  override resize(capacity: number, length: number, elastic = false): void {
    this.#capacity = capacity;
    this.#elastic = elastic;
    if (!this.#rises) super.resize(capacity, length, elastic);
  }
}
