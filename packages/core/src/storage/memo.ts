import type { Cell } from './cell.js';
import { CodeTable, MAX_CODES } from './code-table.js';
import { BATCH_SIZE, CodedCells } from './packed.js';

/** Fewer rows than this are not worth a memo. */
export const FEW_ROWS = 256;
/** A longer text seldom comes again. */
const LONGEST = 256;

/** Its code 0 is for `false`, which stands in for all that is not worth remembering. */
function newTable(): CodeTable {
  const table = new CodeTable();
  table.encode(new Uint16Array(1), 0, [false], 0, 1);
  return table;
}

/** What has been made of a column's short texts and numbers so far, so that each is worked on once. */
export class Memo extends CodedCells {
  /** There is none once items have repeated too seldom to be worth looking up. */
  #table: CodeTable | undefined = newTable();
  #rows = 0;

  /** Gives each row the place in `known` that is for its item. A full memo starts afresh. */
  locate(items: readonly unknown[]): void {
    if (this.known.length + BATCH_SIZE > MAX_CODES) {
      this.#table = this.#rows > 2 * MAX_CODES ? newTable() : undefined;
      this.#rows = 0;
      this.forget();
    }
    const table = this.#table;
    if (!table) return;
    const count = Math.min(items.length, BATCH_SIZE);
    const keys = new Array<Cell>(count);
    for (let row = 0; row < count; row++) {
      const item = items[row];
      const isShort = typeof item === 'string' && item.length <= LONGEST;
      keys[row] = (isShort || typeof item === 'number') && (item as Cell);
    }
    table.encode(this.places, 0, keys, 0, count);
    while (this.known.length < table.values.length) this.known.push(undefined);
    this.#rows += count;
  }
}
