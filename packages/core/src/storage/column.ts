import type { Cell } from './cell.js';
import { CodeTable } from './code-table.js';
import { resized } from './resize.js';

/** V8 keeps an array that is sized past this as a dictionary, but not one that grows there. */
const MAX_PRESIZED = 2 ** 25;
/** So few different values are always worth their codes. */
const FEW_CODES = 1024;

/** What stands for a gap among 32-bit integers. Among doubles, NaN does. */
const INTEGER_GAP = -(2 ** 31);

/** Cells are kept, and copied to another form, this many at a time. */
const PAGE_BITS = 12;
const PAGE = 2 ** PAGE_BITS;

type Incoming = readonly (Cell | undefined)[];

/**
 * One attribute's cells by row number. Where there are `values`, `data` holds places in that list,
 * which has no value twice. Both may be longer than needed, and nobody may change them.
 */
export interface Column {
  readonly data: ArrayLike<Cell>;
  readonly values?: readonly Cell[];
  /** The number in `data`, perhaps NaN, that stands for the gap of an optional attribute. */
  readonly gap?: number;
}

function isGap(cell: Cell, gap: number | undefined): boolean {
  return gap !== undefined && (cell === gap || (Number.isNaN(gap) && Number.isNaN(cell)));
}

export function cellIn({ data, values, gap }: Column, row: number): Cell {
  const cell = data[row]!;
  return values ? values[cell as number]! : isGap(cell, gap) ? '' : cell;
}

/**
 * One attribute's cells by row, in the first of these forms that has held them all: 32-bit
 * integers, doubles, 16-bit codes for values that are each stored once, or the cells themselves.
 */
export class GrowingColumn {
  data: Int32Array | Float64Array | Uint16Array | (Cell | undefined)[] = new Int32Array(0);
  /** What the codes stand for, while `data` holds codes. */
  values: Cell[] | undefined;
  /** The number that stands for a gap, while `data` holds the numbers of an optional attribute. */
  gap: number | undefined;
  #codes: CodeTable | undefined;
  #capacity = 0;
  #elastic = false;
  /** While it is elastic, the cells themselves are kept here, since a list grows only by copying. */
  #pages: (Cell | undefined)[][] | undefined;

  constructor(readonly optional = false) {
    this.gap = optional ? INTEGER_GAP : undefined;
  }

  get(row: number): Cell {
    return this.#pages ? this.#pages[row >>> PAGE_BITS]![row % PAGE]! : cellIn(this as Column, row);
  }

  /** Stores `cells[from]` up to `cells[to]` at `shift` rows further on. Later rows may be lost. */
  write(shift: number, cells: Incoming, from: number, to: number): void {
    const { data, gap } = this;
    const codes = this.#codes;
    let at = from;
    if (codes) {
      at = codes.encode(data as Uint16Array, shift, cells, from, to);
    } else if (this.#pages) {
      for (; at < to; at++)
        this.#pages[(shift + at) >>> PAGE_BITS]![(shift + at) % PAGE] = cells[at];
    } else if (Array.isArray(data)) {
      for (; at < to; at++) data[shift + at] = cells[at];
    } else {
      const doubles = data.BYTES_PER_ELEMENT > 4;
      for (; at < to; at++) {
        const cell = cells[at];
        if (typeof cell === 'number' && (doubles || (cell | 0) === cell) && !isGap(cell, gap)) {
          data[shift + at] = cell;
        } else if (cell === '' && gap !== undefined) {
          data[shift + at] = gap;
        } else {
          break;
        }
      }
    }
    if (at === to) return;
    const wider = data instanceof Int32Array && typeof cells[at] === 'number';
    this.#convert(shift + at, codes ? Array : wider ? Float64Array : Uint16Array);
    this.write(shift, cells, at, to);
  }

  #convert(length: number, Form: new (length: number) => GrowingColumn['data']): void {
    const old = { data: this.data, values: this.values, gap: this.gap } as Column;
    this.data = new Form(0);
    this.#codes = Form === Uint16Array ? new CodeTable() : undefined;
    this.values = this.#codes?.values;
    const gap = Form === Int32Array ? INTEGER_GAP : Form === Float64Array ? NaN : undefined;
    this.gap = this.optional ? gap : undefined;
    this.resize(this.#capacity, this.#elastic);
    const cells: Cell[] = [];
    for (let start = 0; start < length; start += PAGE) {
      const count = Math.min(PAGE, length - start);
      for (let at = 0; at < count; at++) cells[at] = cellIn(old, start + at);
      this.write(start, cells, 0, count);
    }
  }

  /** Gives up codes that cost more memory than they save over this many rows. */
  trim(length: number): void {
    if (this.values && this.values.length > FEW_CODES + length / 4) this.#convert(length, Array);
  }

  /** Forgets the last rows. If they are most of the column, so is any form that only they needed. */
  release(from: number, to: number): void {
    if (to > 2 * from) this.#convert(from, Int32Array);
    else if (Array.isArray(this.data)) this.data.fill(undefined, from, to);
    else this.#codes?.forgetFrom(from);
  }

  resize(capacity: number, elastic = false): void {
    this.#capacity = capacity;
    this.#elastic = elastic;
    const { data } = this;
    if (!Array.isArray(data)) {
      this.data = resized(data, capacity, elastic);
    } else if (elastic || this.#pages) {
      const pages = this.#pages ?? [];
      for (let start = pages.length * PAGE; start < capacity; start += PAGE)
        pages.push(Object.assign(data.slice(start, start + PAGE), { length: PAGE }));
      pages.length = Math.ceil(capacity / PAGE);
      if (!elastic) pages.at(-1)?.splice(capacity - (pages.length - 1) * PAGE);
      this.data = elastic ? [] : ([] as Cell[]).concat(...(pages as Cell[][]));
      this.#pages = elastic ? pages : undefined;
    } else if (capacity < data.length) {
      this.data = data.slice(0, capacity);
    } else if (capacity <= MAX_PRESIZED) {
      data.length = capacity;
    }
  }
}
