import { gapAt, missing } from '../attributes/layout.js';
import { isNumeral } from '../attributes/numerals.js';
import type { Batch } from '../input/batch.js';
import type { Cell } from '../storage/cell.js';
import { MAX_CODES } from '../storage/code-table.js';
import { CodedCells } from '../storage/packed.js';
import { LISTED, PackedNumbers } from './packed-numbers.js';

/**
 * Input that repeats: a row's item is `items[codes[row]]`. For as long as the same list is given, it
 * may only grow, and a type that allows it reads each of its items once.
 */
interface CodedInput {
  readonly codes: ArrayLike<number>;
  readonly items: readonly unknown[];
}

/** Input that is mostly numbers: a row's item is `numbers[row]`, or if that is NaN, `items[row]`. */
interface NumericInput {
  readonly numbers: Float64Array;
  readonly items?: readonly unknown[];
}

/** One attribute's input for some rows. */
export type ColumnInput = ArrayLike<unknown> | CodedInput | NumericInput;

const isList = (input: ColumnInput): input is ArrayLike<unknown> => 'length' in Object(input);

export function lengthOf(input: ColumnInput): number {
  return (isList(input) ? input : 'codes' in input ? input.codes : input.numbers).length;
}

/** Reads one attribute's input, in any of its forms, into a batch. */
export class InputReader {
  #coded: CodedCells | undefined;
  /** The items whose cells `#coded` knows, each one place further on. */
  #items: readonly unknown[] | undefined;
  #foreseen = 0;
  /** How many of the first items all have a known cell. */
  #settled = 0;
  #numbers: PackedNumbers | undefined;

  constructor(
    readonly batch: Batch,
    readonly position: number,
  ) {}

  /** Takes as many rows as the batch counts, from this one on. */
  read(input: ColumnInput | undefined, from: number): void {
    if (!input || isList(input)) this.#readList(input, from);
    else if ('codes' in input) this.#readCoded(input, from);
    else this.#readNumbers(input, from);
  }

  #readList(items: ArrayLike<unknown> | undefined, from: number): void {
    const { batch, position } = this;
    const inputs = batch.inputs[position]!;
    for (let row = 0; row < batch.count; row++) {
      const item = items?.[from + row];
      inputs[row] = item ?? this.#inputOf(item, row);
    }
    batch.readColumn(position);
  }

  #readCoded({ codes, items }: CodedInput, from: number): void {
    const { batch, position } = this;
    const { count } = batch;
    const { foresee } = batch.layout.domains[position]!;
    if (this.#coded && items !== this.#items) this.#coded.forget();
    if (items !== this.#items) [this.#items, this.#foreseen, this.#settled] = [items, 0, 0];
    this.#coded ??= new CodedCells();
    const { places } = this.#coded;
    if (items.length > this.#foreseen) foresee?.(items.slice(this.#foreseen));
    this.#foreseen = items.length;
    for (let row = 0; row < count; row++) {
      const code = codes[from + row]!;
      places[row] = code >= 0 && code < this.#settled ? code + 1 : this.#placeOf(code, row);
    }
    batch.packed[position] = this.#coded;
  }

  /** The place of an item's cell, or 0 if only this row may have it, which is then listed. */
  #placeOf(code: number, row: number): number {
    const { batch, position } = this;
    const items = this.#items!;
    const { known } = this.#coded!;
    if (!(code >= 0 && code < items.length))
      throw new TypeError(`the code ${code} stands for none of its column's items`);
    const place = code + 1;
    while (known.length <= place) known.push(undefined);
    if (known[place] !== undefined) return place;
    const cell = this.#cellOf(items[code], row);
    const isShared = batch.layout.domains[position]!.pure && typeof items[code] !== 'object';
    if (cell === undefined || !isShared || place >= MAX_CODES) {
      batch.cells[position]![row] = cell;
      return 0;
    }
    known[place] = cell;
    if (code === this.#settled) this.#settled++;
    return place;
  }

  #readNumbers({ numbers: given, items }: NumericInput, from: number): void {
    const { batch, position } = this;
    const { count } = batch;
    const { numerals, optional } = batch.layout.domains[position]!;
    const isAbsenceGap = optional && batch.layout.attributes[position]!.default === undefined;
    this.#numbers ??= new PackedNumbers();
    const packed = this.#numbers;
    const { numbers } = packed;
    numbers.set(given.subarray(from, from + count));
    packed.hasListed = false;
    for (let row = 0; row < count; row++) {
      const number = numbers[row]!;
      if (numerals && isNumeral(number, numerals)) continue;
      const item = Number.isNaN(number) ? items?.[from + row] : number;
      if (item === undefined ? isAbsenceGap : optional && item === '') continue;
      const cell = this.#cellOf(item, row);
      numbers[row] = Number.isFinite(cell) ? (cell as number) : LISTED;
      packed.hasListed ||= numbers[row] === LISTED;
      batch.cells[position]![row] = cell;
    }
    batch.packed[position] = packed;
  }

  #cellOf(item: unknown, row: number): Cell | undefined {
    const input = item ?? this.#inputOf(item, row);
    return input === undefined ? input : this.batch.readOne(this.position, row, input);
  }

  /** The default or gap that stands for `null` or an absent item, or `undefined` after a report. */
  #inputOf(item: unknown, row: number): unknown {
    const { batch, position } = this;
    const { name, default: fallback } = batch.layout.attributes[position]!;
    const input = (item === null ? undefined : fallback) ?? gapAt(batch.layout, position);
    if (input !== undefined) return input;
    const message = 'null is not a value';
    const issue = { code: 'null_value', message, attribute: name, value: null } as const;
    batch.report(item === null ? issue : missing(name), row);
    return undefined;
  }
}
