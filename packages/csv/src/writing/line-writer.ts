import { PIECE } from '../text/source.js';
import { type EncodedColumn, type Field, LONGEST, WIDEST } from './encoded-column.js';

const ZERO = 48;
const MAX_WHOLE = 2 ** 31 - 1;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Whether a `LineWriter` can spell a number by itself. */
export const isWhole = (number: number): boolean =>
  Number.isInteger(number) && number >= 0 && number <= MAX_WHOLE;

function putDigits(bytes: Uint8Array, start: number, whole: number): number {
  let end = start + 1;
  for (let power = 10; power <= whole; power *= 10) end++;
  for (let at = end - 1, rest = whole | 0; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return end;
}

/** Puts the cells of columns together as lines. It copies their bytes, which is quicker than joining texts. */
export class LineWriter {
  /** Never read. Keeping it stops the compiler from dropping the loads that fill the cache. */
  touched = 0;
  readonly #bytes: Uint8Array;
  readonly #words: DataView;
  /** What follows each column's cell, as one word and a length. */
  readonly #ends: Int32Array;
  readonly #endLengths: Uint8Array;
  /** What comes before the bytes. */
  #text = '';

  /** Neither `separator` nor `newline` may take more than four bytes. */
  constructor(
    readonly columns: readonly EncodedColumn[],
    separator: string,
    newline: string,
  ) {
    this.#bytes = new Uint8Array(2 * PIECE);
    this.#words = new DataView(this.#bytes.buffer);
    this.#ends = new Int32Array(columns.length);
    this.#endLengths = Uint8Array.from(columns, (_, position) => {
      const end = position === columns.length - 1 ? newline : separator;
      const { written } = encoder.encodeInto(end, this.#bytes);
      this.#ends[position] = this.#words.getInt32(0, true);
      return written;
    });
  }

  /** The lines of some rows, in pieces of a moderate size. */
  *linesOf(rows: ArrayLike<number>): Generator<string> {
    const fields = this.columns.map((column) => this.#touch(column.fieldsOf(rows), column));
    for (let row = 0; row < rows.length; ) {
      row = this.#putRows(fields, row, rows.length);
      const text = this.#text;
      this.#text = '';
      yield text;
    }
  }

  /** Loads that depend on nothing overlap, and bring a column's cells into the cache. */
  #touch(fields: Field[], { words }: EncodedColumn): Field[] {
    if (words.byteLength <= PIECE) return fields;
    let touched = 0;
    for (let row = 0; row < fields.length; row++) {
      const field = fields[row]!;
      if (typeof field === 'number' && field < 0) touched |= words.getUint8(~field);
    }
    this.touched = touched;
    return fields;
  }

  /** Goes on from a row until there is enough for a piece, and tells how far it got. */
  #putRows(fields: readonly Field[][], from: number, to: number): number {
    const { columns } = this;
    const bytes = this.#bytes;
    const words = this.#words;
    const ends = this.#ends;
    const endLengths = this.#endLengths;
    const full = bytes.length - (WIDEST + 1) * LONGEST;
    let size = 0;
    let row = from;
    for (; row < to && size + this.#text.length < PIECE; row++) {
      for (let position = 0; position < columns.length; position++) {
        const field = fields[position]![row]!;
        if (typeof field === 'string' || size > full) {
          this.#decode(size);
          size = 0;
        }
        if (typeof field === 'string') {
          this.#text += field;
        } else if (field >= 0) {
          size = putDigits(bytes, size, field);
        } else {
          const source = columns[position]!.words;
          const length = source.getInt32(~field, true);
          // Most cells are short, and are copied with no loop whose end the processor must guess.
          words.setInt32(size, source.getInt32(~field + 4, true), true);
          words.setInt32(size + 4, source.getInt32(~field + 8, true), true);
          words.setInt32(size + 8, source.getInt32(~field + 12, true), true);
          for (let at = 12; at < length; at += 4)
            words.setInt32(size + at, source.getInt32(~field + 4 + at, true), true);
          size += length;
        }
        words.setInt32(size, ends[position]!, true);
        size += endLengths[position]!;
      }
    }
    this.#decode(size);
    return row;
  }

  #decode(size: number): void {
    this.#text += decoder.decode(this.#bytes.subarray(0, size));
  }
}
