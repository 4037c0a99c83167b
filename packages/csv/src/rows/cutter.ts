import type { Block } from '../text/blocks.js';
import { CellScanner, codeOf, type Dialect, LF, NO_CHARACTER } from './parse.js';

/**
 * Whole rows of a block, as places in a text, so that no string is made for a cell that needs none.
 * It holds only until its cutter takes the next block.
 */
export class Records {
  /** How many rows there are. The lists may be longer. */
  count = 0;
  /** The rows that take several lines, as the file has them. */
  readonly spans: { readonly line: number; readonly text: string }[] = [];
  /** The line after the last whole row. */
  next = 0;
  /** What keeps the row on that line from being given. Only `open` may be mended by more text. */
  stop?: {
    readonly cause: 'open' | 'badQuote' | 'tooLong' | 'openTooLong';
    /** The line on which its last cell starts. */
    readonly line: number;
  } = undefined;

  constructor(
    /** The block, followed by the cells that had to be unescaped. */
    public text: string,
    /** A byte for each character of `text`. It is the character itself if that is ASCII. */
    readonly bytes: Uint8Array,
    /** The same bytes, with some to spare, for reading four at once. */
    readonly words: DataView,
    /** For each cell in turn, where in `text` it starts and where it ends. */
    readonly bounds: Int32Array,
    /** Where in `bounds` each row starts, and then where the last one ends. */
    readonly starts: Int32Array,
    /** The line that each row starts on. */
    readonly lines: Int32Array,
  ) {}

  /** The cell whose bounds are at this place. */
  cell(at: number): string {
    return this.text.slice(this.bounds[at], this.bounds[at + 1]);
  }

  /** Whether that cell is this text. */
  is(at: number, text: string): boolean {
    const start = this.bounds[at]!;
    return this.bounds[at + 1]! - start === text.length && this.text.startsWith(text, start);
  }

  row(row: number): string[] {
    const cells: string[] = [];
    for (let at = this.starts[row]!; at < this.starts[row + 1]!; at += 2) cells.push(this.cell(at));
    return cells;
  }
}

/** Some of the rows of `records`: where each starts in its `bounds`, and on which line. */
export interface Selection {
  readonly records: Records;
  readonly starts: Int32Array;
  readonly lines: Int32Array;
}

const SPACE = 32;
/** So many bytes may be read past the last cell. */
const SPARE = 12;
const NOT_ASCII = 0x80;
/** Text that is not all ASCII is copied in parts of this length, most of which are. */
const PART = 512;

const fourOf = (byte: number): number => Math.imul(byte, 0x01010101);

/** The top bit of each byte of a word that is 0. It may also mark bytes after the first such. */
const zerosIn = (word: number): number => (word - 0x01010101) & ~word & 0x80808080;

/** The place of the next line break or either of two marks, looking at four bytes at a time. A block ends in a break. */
function nextMark(words: DataView, from: number, ones: number, others: number): number {
  for (let at = from; ; at += 4) {
    const word = words.getInt32(at, true);
    const found = zerosIn(word ^ 0x0a0a0a0a) | zerosIn(word ^ ones) | zerosIn(word ^ others);
    if (found !== 0) return at + 3 - (Math.clz32(found & (~found + 1)) >> 3);
  }
}

/** Cuts one file's blocks into rows and cells. */
export class Cutter {
  #bytes = new Uint8Array(0);
  #words = new DataView(this.#bytes.buffer);
  #bounds = new Int32Array(0);
  #starts = new Int32Array(0);
  #lines = new Int32Array(0);
  readonly #encoder = new TextEncoder();
  readonly #marks: readonly number[];

  /** `limit` is the most characters in a row. */
  constructor(
    readonly dialect: Dialect,
    readonly limit: number,
  ) {
    this.#marks = [dialect.separator, dialect.quote, dialect.escape].map(codeOf);
  }

  cut(block: Block): Records {
    const { text } = block;
    // Unescaped cells can at most double a text, but for the CRs that they get back.
    const room = text.length + block.raw.length + SPARE;
    if (room > this.#bytes.length) {
      this.#bytes = new Uint8Array(room + (room >> 2));
      this.#words = new DataView(this.#bytes.buffer);
      this.#bounds = new Int32Array(this.#bytes.length);
    }
    if (block.count >= this.#starts.length) {
      this.#starts = new Int32Array(2 * block.count + 1);
      this.#lines = new Int32Array(this.#starts.length);
    }
    this.#copy(text, 0);
    const records = new Records(
      text,
      this.#bytes,
      this.#words,
      this.#bounds,
      this.#starts,
      this.#lines,
    );
    const unescaped = this.#cutRows(block, records).join('');
    this.#copy(unescaped, text.length);
    records.text += unescaped;
    return records;
  }

  /** ASCII is its own UTF-8, which the platform copies fifty times as fast as a loop here. */
  #copy(text: string, to: number): void {
    const bytes = this.#bytes.subarray(to, to + text.length);
    if (this.#encoder.encodeInto(text, bytes).read === text.length) return;
    if (text.length > PART) {
      for (let at = 0; at < text.length; at += PART) this.#copy(text.slice(at, at + PART), to + at);
    } else {
      for (let at = 0; at < text.length; at++) bytes[at] = this.#byteOf(text.charCodeAt(at));
    }
  }

  /** Characters past ASCII share one byte, unless they give the file its shape. */
  #byteOf(code: number): number {
    return code < NOT_ASCII ? code : NOT_ASCII + 1 + this.#marks.indexOf(code);
  }

  /** Gives the cells that are no plain stretch of the block, for their bounds to point to. */
  #cutRows(block: Block, records: Records): string[] {
    const { text } = block;
    const { dialect, limit } = this;
    const { bytes, words, bounds, lines, starts } = records;
    const separator = this.#byteOf(codeOf(dialect.separator));
    const quote = this.#byteOf(codeOf(dialect.quote));
    const escaper = this.#byteOf(codeOf(dialect.escape));
    const commenter = this.#byteOf(codeOf(dialect.comment));
    const spaced = dialect.separator.length > 1;
    const separators = fourOf(separator);
    const quotes = fourOf(quote);
    const escapers = fourOf(escaper === NO_CHARACTER ? LF : escaper);
    const scanner = new CellScanner(block, dialect);
    const unescaped: string[] = [];
    let end = text.length;
    let line = block.line;
    let bound = 0;
    for (let at = 0; at < text.length; at++, line++) {
      if (bytes[at] === commenter && text.startsWith(dialect.comment!, at)) {
        at = text.indexOf('\n', at);
        continue;
      }
      const rowStart = at;
      const firstLine = line;
      records.next = firstLine;
      for (;;) {
        const cellStart = at;
        let code: number;
        if (bytes[at] === quote) {
          at = nextMark(words, at + 1, quotes, escapers);
          bounds[bound] = cellStart + 1;
          bounds[bound + 1] = at;
          code = bytes[at] === quote ? bytes[++at]! : NO_CHARACTER;
        } else {
          at = nextMark(words, at, separators, escapers);
          bounds[bound] = cellStart;
          bounds[bound + 1] = at;
          code = bytes[at]!;
        }
        if (code !== separator && code !== LF) {
          const cell = scanner.readCell(cellStart, line);
          at = scanner.at;
          if (typeof cell !== 'string') {
            const isLong = cell.cause === 'open' && at - rowStart > limit + 1;
            records.stop = { cause: isLong ? 'openTooLong' : cell.cause, line };
            return unescaped;
          }
          line = scanner.line;
          code = bytes[at]!;
          bounds[bound] = end;
          end += cell.length;
          bounds[bound + 1] = end;
          unescaped.push(cell);
        }
        bound += 2;
        if (code === LF) break;
        at += spaced && bytes[at + 1] === SPACE ? 2 : 1;
      }
      if (at - rowStart > limit) {
        records.stop = { cause: 'tooLong', line };
        return unescaped;
      }
      if (line > firstLine) records.spans.push({ line: firstLine, text: text.slice(rowStart, at) });
      lines[records.count] = firstLine;
      starts[++records.count] = bound;
    }
    records.next = line;
    return unescaped;
  }
}
