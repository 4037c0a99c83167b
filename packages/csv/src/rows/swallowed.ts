import { RefusalError } from '@relvar/core';
import { shapeOf } from '../cells/shapes.js';
import { type CsvNote, Tally } from '../report/notes.js';
import type { Records } from './cutter.js';
import { extentOf, isBlank } from './parse.js';

const REMEDY = `if quotes are plain text in this file, set the option "quote" to "none", and otherwise to '"'`;

/** Watches for two stray quotes that make one cell of the rows between them. */
export class SwallowedRows {
  readonly #doubtful = new Tally();

  /** A row has from `least` to `most` cells. */
  constructor(
    readonly separator: string,
    readonly least: number,
    readonly most: number,
  ) {}

  /** Throws at a row whose lines could each be a row. */
  look({ spans }: Records): void {
    if (this.most < 2) return;
    for (const { line, text } of spans) {
      const rows = text.split('\n').map((each) => each.split(this.separator));
      const [first, ...others] = rows.filter((row) => !isBlank(row)) as [string[], ...string[][]];
      const fits = (row: string[]): boolean =>
        row.length >= this.least && extentOf(row) <= this.most;
      const fitting = others.filter(fits);
      if (!fits(first) || fitting.length === 0 || 2 * fitting.length < others.length) continue;
      // Prose in a cell has words where the row that holds it has a number or a date.
      const isProse = (row: string[]): boolean =>
        first.some(
          (cell, at) => shapeOf(cell) && /^\D*\p{L}\D*$/u.test(row[at]?.slice(0, 100) ?? ''),
        );
      if (fitting.length < others.length || fitting.every(isProse)) {
        this.#doubtful.add(line);
        continue;
      }
      const message = `a quote opens here and closes on line ${line + rows.length - 1}, but each of those lines looks like a row; ${REMEDY}`;
      throw new RefusalError([{ code: 'bad_quote', message, line }]);
    }
  }

  notes(): CsvNote[] {
    const { count, first: line } = this.#doubtful;
    const message = `a quoted cell takes in lines that have as many cells as a row (from ${this.#doubtful.listed()}); ${REMEDY}`;
    return count > 0 ? [{ option: 'quote', message, line }] : [];
  }
}
