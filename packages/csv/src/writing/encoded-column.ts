import type { Attribute } from '@relvar/core';
import { type Column, writerOf } from '@relvar/core/columns';

/**
 * A cell that is ready to be written. A number from 0 up is its own value, a negative one is the
 * complement of a place in its column's bytes, and a text is one that is not kept as bytes.
 */
export type Field = number | string;

/** A longer text is written as it is. */
export const LONGEST = 256;
/** The most bytes that UTF-8 takes for one code unit. */
export const WIDEST = 3;
/** With this many bytes, a column forgets its cells and starts afresh. */
const MAX_BYTES = 2 ** 22;
/** So many bytes may be read past the last cell. */
const SPARE = 12;
/** UTF-8 cannot hold half of a pair. */
const LONE_SURROGATE = /\p{Surrogate}/u;

const encoder = new TextEncoder();

/** One attribute's cells as UTF-8, so that a cell which comes again need only be copied. */
export class EncodedColumn {
  /** Each cell is its length in four bytes, and then its text, padded to a multiple of four. */
  words = new DataView(new ArrayBuffer(0));
  #bytes = new Uint8Array(0);
  #size = 0;
  #write: ((rows: ArrayLike<number>) => Field[]) | undefined;

  /** `spell` gives a cell as a file has it. Whole numbers from 0 up may be left as they are. */
  constructor(
    readonly attribute: Attribute,
    readonly column: Column,
    readonly spell: (written: string | number | boolean) => Field,
  ) {}

  /** The fields hold until the next call. */
  fieldsOf(rows: ArrayLike<number>): Field[] {
    if (!this.#write || this.#size > MAX_BYTES) {
      this.#size = 0;
      this.#write = writerOf(this.attribute, this.column, (written) => {
        const field = this.spell(written);
        return typeof field === 'number' || field.length > LONGEST ? field : this.#encode(field);
      });
    }
    return this.#write(rows);
  }

  #encode(text: string): Field {
    const place = this.#size;
    const start = place + 4;
    if (start + WIDEST * text.length + SPARE > this.#bytes.length) this.#grow();
    const bytes = this.#bytes;
    let length = 0;
    for (; length < text.length; length++) {
      const code = text.charCodeAt(length);
      if (code >= 0x80) break;
      bytes[start + length] = code;
    }
    if (length < text.length) {
      if (LONE_SURROGATE.test(text)) return text;
      length = encoder.encodeInto(text, bytes.subarray(start)).written;
    }
    this.words.setInt32(place, length, true);
    this.#size = start + 4 * Math.ceil(length / 4);
    return ~place;
  }

  #grow(): void {
    const bytes = new Uint8Array(2 * this.#bytes.length + (WIDEST + 1) * LONGEST);
    bytes.set(this.#bytes);
    this.#bytes = bytes;
    this.words = new DataView(bytes.buffer);
  }
}
