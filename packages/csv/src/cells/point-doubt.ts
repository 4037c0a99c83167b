import { type Issue, RefusalError } from '@relvar/core';
import { show } from '@relvar/core/columns';
import type { Selection } from '../rows/cutter.js';
import type { CellReader } from './cell-reader.js';

const POINT = 46;
const GROUPED = /^[+-]?[1-9]\d{0,2}(\.\d{3})+$/;
const FRACTION = /^[+-]?\d*\.\d+(e[+-]?\d+)?$/i;

/**
 * Where commas do not separate cells, they may be the decimal mark, and then `1.250` is 1250. A
 * number whose point cannot mark thousands settles that for the whole file.
 */
export class PointDoubt {
  #settled = false;
  readonly #doubts = new Map<CellReader, Issue>();

  /** Looks at the cells whose bounds are `shift` past each row's. */
  look(reader: CellReader, { records, starts, lines }: Selection, shift: number): void {
    if (this.#settled || !reader.assumesPoint) return;
    const { bytes, bounds } = records;
    for (let at = 0; at < starts.length && !this.#settled; at++) {
      const bound = starts[at]! + shift;
      let place = bounds[bound]!;
      while (place < bounds[bound + 1]! && bytes[place] !== POINT) place++;
      if (place === bounds[bound + 1]) continue;
      const value = records.cell(bound);
      const text = reader.read(value) ?? '';
      if (!GROUPED.test(text)) this.#settled = FRACTION.test(text);
      else if (!this.#doubts.has(reader) && reader.readsAsNumber(text)) {
        const message = `${show(value)} may be ${Number(text)} or ${text.replaceAll('.', '')}; set the option "decimal" to "." for the first, or the option "thousands" to "." for the second`;
        const { name: attribute } = reader;
        this.#doubts.set(reader, {
          code: 'invalid_value',
          message,
          attribute,
          value,
          line: lines[at],
        });
      }
    }
  }

  expectSettled(): void {
    if (!this.#settled && this.#doubts.size > 0) throw new RefusalError([...this.#doubts.values()]);
  }
}
