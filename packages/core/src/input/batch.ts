import type { Layout } from '../attributes/layout.js';
import { isNumeral } from '../attributes/numerals.js';
import { reasonOf } from '../attributes/verdict.js';
import { type Issue, MAX_ISSUES } from '../messages/refusal.js';
import type { Cell, Cells } from '../storage/cell.js';
import { FEW_ROWS, Memo } from '../storage/memo.js';
import { BATCH_SIZE, type Packed } from '../storage/packed.js';

/** Some rows of one change, as they are read from input into cells, a column at a time. */
export class Batch {
  /** Input still to be read, laid out like `cells`. */
  readonly inputs: unknown[][];
  readonly cells: Cells;
  /** For some attributes, a form of the cells that is quicker to store. */
  readonly packed: (Packed | undefined)[] = [];
  readonly issues: Issue[] = [];
  /** The rows of this batch that have an issue. */
  readonly faulty = new Set<number>();
  count = 0;
  /** The rows in earlier batches of the same change. */
  offset = 0;
  /** Where reading last threw, for a caller that knows what the row is called. */
  declare lastThrow?: [error: unknown, attribute: string | undefined, row: number];
  /** Never read. Keeping it stops the compiler from dropping the loads that fill the cache. */
  touched = 0;
  readonly #memos: Memo[] = [];

  /** Only the issues of a `bulk` change have a row. */
  constructor(
    readonly layout: Layout,
    readonly bulk = false,
  ) {
    this.cells = layout.names.map(() => []);
    this.inputs = layout.names.map(() => []);
  }

  /** Whether reading on could find nothing that a refusal has room for. */
  get hasTooManyIssues(): boolean {
    return this.issues.length > MAX_ISSUES;
  }

  /** Turns all input into cells. */
  read(): void {
    const { inputs, cells } = this;
    if (this.bulk) {
      for (let position = 0; position < inputs.length; position++) this.readColumn(position);
      return;
    }
    // A short first pass, so that the texts come from memory many at a time.
    let texts = 0;
    for (const column of inputs) if (typeof column[0] === 'string') texts++;
    this.touched = texts;
    for (let position = 0; position < inputs.length; position++) {
      const input = inputs[position]![0];
      if (input === undefined) continue;
      inputs[position]![0] = undefined;
      cells[position]![0] = this.readOne(position, 0, input);
    }
  }

  readColumn(position: number): void {
    const inputs = this.inputs[position]!;
    const cells = this.cells[position]!;
    // The same first pass.
    let texts = 0;
    for (let row = 0; row < inputs.length; row++) if (typeof inputs[row] === 'string') texts++;
    const memo = texts > 0 ? this.#prepare(position) : undefined;
    const known = memo?.known;
    for (let row = 0; row < inputs.length; row++) {
      const input = inputs[row];
      if (input === undefined) continue;
      inputs[row] = undefined;
      const place = memo?.places[row];
      if (place) known![place] ??= this.readOne(position, row, input);
      cells[row] = place ? known![place] : this.readOne(position, row, input);
    }
  }

  /** Gives a column's memo, if it is worth one, and lets a sandbox judge the other texts together. */
  #prepare(position: number): Memo | undefined {
    const { pure, verbatim, numerals, foresee } = this.layout.domains[position]!;
    if (this.offset + this.count < FEW_ROWS || !pure || verbatim || numerals) return undefined;
    const inputs = this.inputs[position]!;
    this.#memos[position] ??= new Memo();
    const memo = this.#memos[position];
    memo.locate(inputs);
    foresee?.(inputs.filter((_, row) => memo.known[memo.places[row] ?? 0] === undefined));
    this.packed[position] = memo;
    return memo;
  }

  /** The cell for some input, or `undefined` after a report. */
  readOne(position: number, row: number, value: unknown): Cell | undefined {
    const domain = this.layout.domains[position]!;
    try {
      if (typeof value === 'string') return domain.verbatim ? value : domain.read(value);
      if (typeof value === 'number' && domain.numerals && isNumeral(value, domain.numerals))
        return value;
      return domain.read(domain.textOf(value));
    } catch (error) {
      const attribute = this.layout.names[position];
      this.lastThrow = [error, attribute, row];
      this.report({ code: 'invalid_value', message: reasonOf(error), attribute, value }, row);
      return undefined;
    }
  }

  /** The cells of one row that has no issue. */
  row(row: number): Cell[] {
    return this.cells.map((column) => column[row]!);
  }

  report(issue: Issue, row = this.count): void {
    this.faulty.add(row);
    this.issues.push(this.bulk ? { ...issue, row: this.offset + row + 1 } : issue);
  }

  /** Makes room for the next rows. The issues stay. */
  advance(): void {
    const { cells } = this;
    for (let position = 0; position < cells.length; position++) {
      // A new list takes new numbers and texts faster than one that has outlived a collection.
      if (this.bulk) cells[position] = new Array(Math.min(2 * this.count, BATCH_SIZE));
      else cells[position]![0] = undefined;
    }
    if (this.bulk) this.packed.fill(undefined);
    this.offset += this.count;
    this.count = 0;
    if (this.faulty.size > 0) this.faulty.clear();
  }
}
