import type { Attribute, Heading, Relation } from '@relvar/core';
import { readColumns } from '@relvar/core/columns';
import { fieldOf } from '../cells/field.js';
import { escapeFormula } from '../cells/formulas.js';
import { checkOptions } from '../options.js';
import type { CsvNote } from '../report/notes.js';
import { attributeFor } from '../settings.js';
import { PIECE } from '../text/source.js';
import { EncodedColumn, type Field } from './encoded-column.js';
import { isWhole, LineWriter } from './line-writer.js';

const ROWS_AT_ONCE = 1024;
/** Most cells are such, and need neither quotes nor an escape. */
const WORD = /^\w[\w.:-]*$/;
const OPTIONS = ['columns', 'separator', 'newline', 'bom', 'escapeFormulas', 'onNote'] as const;

export interface ToCsvOptions {
  /** The attributes to write, in order. Each tuple still has its row, even if two then look alike. */
  readonly columns?: readonly string[];
  /** Defaults to a comma. */
  readonly separator?: string;
  /** Defaults to LF. */
  readonly newline?: '\n' | '\r\n';
  /** Starts with a byte-order mark, without which Excel does not read UTF-8. */
  readonly bom?: boolean;
  /** Puts `'` before text that a spreadsheet would run. On by default. */
  readonly escapeFormulas?: boolean;
  /** Hears at the end of each attribute that has gained a `'`. */
  readonly onNote?: (note: CsvNote) => void;
}

/** Writes one file from any number of relations with one heading, in pieces of a moderate size. */
export class CsvWriter {
  readonly #attributes: readonly Attribute[];
  /** Where each of those is in the heading. */
  readonly #positions: readonly number[];
  readonly #options: ToCsvOptions;
  readonly #separator: string;
  readonly #newline: string;
  readonly #escaped = new Set<string>();
  /** What is too short for a piece yet. */
  #text: string;

  constructor(heading: Heading, options: ToCsvOptions) {
    checkOptions('toCsv', options, OPTIONS);
    const positions = new Map(Array.from(heading, (attribute, at) => [attribute, at]));
    const chosen = options.columns?.map((name) => attributeFor('columns', name, heading));
    this.#attributes = chosen ?? [...heading];
    this.#positions = this.#attributes.map((attribute) => positions.get(attribute)!);
    this.#options = { ...options };
    this.#separator = options.separator ?? ',';
    this.#newline = options.newline ?? '\n';
    const names = this.#attributes.map(({ name }) => this.#fieldOf(name, name));
    this.#text = (options.bom ? '\ufeff' : '') + names.join(this.#separator) + this.#newline;
  }

  #fieldOf(given: string, attribute: string): string {
    if (WORD.test(given) && !given.includes(this.#separator)) return given;
    const text = this.#options.escapeFormulas === false ? given : escapeFormula(given);
    if (text !== given) this.#escaped.add(attribute);
    return text === '' && this.#attributes.length === 1 ? '""' : fieldOf(text, this.#separator);
  }

  /** The pieces that are full once the tuples have been written. Later changes to a relvar do not show in them. */
  write(relation: Relation): Iterable<string> {
    const { size, rows, columns } = readColumns(relation);
    const areNumbersPlain = !/[-+.\de]/.test(this.#separator);
    const encoded = this.#attributes.map((attribute, at) => {
      const spell = (written: string | number | boolean): Field => {
        if (typeof written !== 'number' || !areNumbersPlain)
          return this.#fieldOf(String(written), attribute.name);
        return isWhole(written) ? written : String(written);
      };
      return new EncodedColumn(attribute, columns[this.#positions[at]!]!, spell);
    });
    return this.#pieces(new LineWriter(encoded, this.#separator, this.#newline), size, rows);
  }

  *#pieces(writer: LineWriter, size: number, rows: Int32Array | undefined): Generator<string> {
    for (let start = 0; start < size; start += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, size - start);
      const numbers =
        rows?.subarray(start, start + count) ?? new Int32Array(count).map((_, at) => start + at);
      const isBare = this.#attributes.length === 0;
      for (const lines of isBare ? [this.#newline.repeat(count)] : writer.linesOf(numbers)) {
        this.#text += lines;
        if (this.#text.length < PIECE) continue;
        yield this.#text;
        this.#text = '';
      }
    }
  }

  /** The last piece, if there is one, and then the notes. */
  *end(): Generator<string> {
    if (this.#text !== '') yield this.#text;
    const message = `text that a spreadsheet would run has gained a ' before it; to write it as it is, turn off the option "escapeFormulas"`;
    for (const attribute of this.#escaped)
      this.#options.onNote?.({ option: 'escapeFormulas', message, attribute });
  }
}
