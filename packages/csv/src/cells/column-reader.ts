import type { Selection } from '../rows/cutter.js';
import type { CellReader } from './cell-reader.js';
import { detach } from './detach.js';
import { type Numerals, readNumerals } from './numerals.js';
import { TextTable } from './text-table.js';

/** One attribute's input, in the forms that a `Loader` takes. */
export type ColumnInput =
  | ArrayLike<unknown>
  | { readonly codes: Int32Array; readonly items: readonly unknown[] }
  | { readonly numbers: Float64Array; readonly items?: readonly unknown[] };

export function itemAt(input: ColumnInput, row: number): unknown {
  if ('length' in input) return input[row];
  if ('codes' in input) return input.items[input.codes[row]!];
  return Number.isNaN(input.numbers[row]) ? input.items?.[row] : input.numbers[row];
}

/** With this many different cells, or characters in them, a column's table starts afresh or is given up. */
const MAX_CELLS = 60_000;
const MAX_CHARACTERS = 2 ** 22;

/** Turns one column of each block into input, in the cheapest way that its type and its cells allow. */
export class ColumnReader {
  /** Whether any item so far has been `null`, which stands for a misspelt number. */
  hasMisspelt = false;
  readonly #reader: CellReader;
  #table: TextTable | undefined;
  /** The input for each code of the table. */
  #items: unknown[] = [];
  /** How many cells the table has been shown. */
  #seen = 0;
  #characters = 0;
  #numbers = new Float64Array(0);

  /** The cells of a column that `isKey` by itself are not worth remembering. */
  constructor(reader: CellReader, isKey: boolean) {
    this.#table = isKey ? undefined : new TextTable();
    this.#reader = reader;
  }

  /** Reads the cells whose bounds are `shift` past each row's. The result holds until the next call. */
  read(rows: Selection, shift: number): ColumnInput {
    const { numerals } = this.#reader;
    if (numerals) return this.#readNumbers(rows, shift, numerals);
    if (this.#items.length >= MAX_CELLS || this.#characters >= MAX_CHARACTERS) {
      this.#table = this.#seen >= 2 * this.#items.length ? new TextTable() : undefined;
      this.#items = [];
      this.#seen = this.#characters = 0;
    }
    if (!this.#table) return this.#readTexts(rows, shift);
    const codes = this.#table.encode(rows, shift);
    const [items, { texts }] = [this.#items, this.#table];
    for (const text of texts.slice(items.length)) {
      items.push(this.#readText(text));
      this.#characters += text.length;
    }
    this.#seen += codes.length;
    return { codes, items };
  }

  #readTexts({ records, starts }: Selection, shift: number): ColumnInput {
    const items: unknown[] = new Array(starts.length);
    for (let row = 0; row < starts.length; row++)
      items[row] = this.#readText(records.cell(starts[row]! + shift));
    detach(items);
    return items;
  }

  #readNumbers(rows: Selection, shift: number, numerals: Numerals): ColumnInput {
    const { records, starts } = rows;
    const { length: count } = starts;
    if (count > this.#numbers.length) this.#numbers = new Float64Array(count + (count >> 2));
    const numbers = this.#numbers.subarray(0, count);
    const { hasOthers, hasEmpty } = readNumerals(rows, shift, numerals, numbers);
    if (!hasOthers && (!hasEmpty || this.#reader.isEmptyAbsent)) return { numbers };
    const { bounds } = records;
    const empty = this.#readText('');
    const items: unknown[] = new Array(count);
    for (let row = 0; row < count; row++) {
      const bound = starts[row]! + shift;
      if (bounds[bound] === bounds[bound + 1]) items[row] = empty;
      else if (Number.isNaN(numbers[row])) items[row] = this.#readText(records.cell(bound));
    }
    detach(items);
    return { numbers, items };
  }

  #readText(cell: string): unknown {
    const input = this.#reader.read(cell);
    if (input === null) this.hasMisspelt = true;
    return input;
  }
}
