import type { Cell } from '../storage/cell.js';
import { MAX_CODES } from '../storage/code-table.js';
import { CodedCells } from '../storage/packed.js';
import { BATCH_SIZE } from '../storage/table.js';

/** A longer text seldom comes again. */
const LONGEST = 256;

/** The cells of the texts that one attribute has read in one change, so that each is read once. */
export class Memo {
  readonly coded = new CodedCells(BATCH_SIZE);
  /** Whether texts have repeated too seldom to be worth looking up. */
  isSpent = false;
  readonly #places = new Map<unknown, number>();
  #hits = 0;

  /** Starts a batch. A memo that it could overfill starts afresh. */
  begin(): void {
    this.coded.places.fill(0);
    if (this.#places.size + BATCH_SIZE < MAX_CODES) return;
    this.isSpent = this.#hits < MAX_CODES;
    this.coded.forget();
    this.#places.clear();
    this.#hits = 0;
  }

  has(text: unknown): boolean {
    return this.#places.has(text);
  }

  /** The cell of the text in this row, if it is known. */
  find(text: string, row: number): Cell | undefined {
    const place = this.#places.get(text);
    if (place === undefined) return undefined;
    this.#hits++;
    this.coded.places[row] = place;
    return this.coded.known[place];
  }

  add(text: string, cell: Cell, row: number): void {
    if (text.length > LONGEST) return;
    const place = this.coded.known.push(cell) - 1;
    this.coded.places[row] = place;
    this.#places.set(text, place);
  }
}
