import type { Relation } from '@relvar/core';
import { readColumns, writerOf } from '@relvar/core/columns';
import { fieldOf } from './cells/field.js';
import { escapeFormula } from './cells/formulas.js';
import { checkOptions } from './options.js';
import type { CsvNote } from './report/notes.js';
import { attributeFor } from './settings.js';
import { PIECE } from './text/source.js';

const ROWS_AT_ONCE = 1024;
/** Most cells are such, and need neither quotes nor an escape. */
const WORD = /^\w[\w.:-]*$/;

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

/** The text of `toCsv` in pieces, for a stream. Later changes to a relvar do not show in them. */
export function toCsvChunks(
  relation: Relation,
  options: ToCsvOptions = {},
): IterableIterator<string> {
  checkOptions('toCsv', options, [
    'columns',
    'separator',
    'newline',
    'bom',
    'escapeFormulas',
    'onNote',
  ]);
  const { separator = ',', newline = '\n', bom = false, escapeFormulas = true } = options;
  const { size, rows, columns: all } = readColumns(relation);
  const { heading } = relation;
  const stored = new Map(Array.from(heading, (attribute, at) => [attribute, all[at]!]));
  const attributes = options.columns?.map((name) => attributeFor('columns', name, heading)) ?? [
    ...heading,
  ];
  const columns = attributes.map((attribute) => stored.get(attribute)!);
  const escaped = new Set<string>();
  const field = (given: string, attribute: string): string => {
    if (WORD.test(given) && !given.includes(separator)) return given;
    const text = escapeFormulas ? escapeFormula(given) : given;
    if (text !== given) escaped.add(attribute);
    return text === '' && columns.length === 1 ? '""' : fieldOf(text, separator);
  };
  const areNumbersPlain = !/[-+.\de]/.test(separator);
  const writers = attributes.map((attribute, position) => {
    const { name } = attribute;
    const end = position === attributes.length - 1 ? newline : separator;
    return writerOf(attribute, columns[position]!, (written) =>
      typeof written === 'number' && areNumbersPlain
        ? written + end
        : field(String(written), name) + end,
    );
  });

  /** The lines of some tuples, written a column at a time, in pieces of a moderate size. */
  function* linesOf(start: number, end: number): Generator<string> {
    const numbers =
      rows?.subarray(start, end) ?? new Int32Array(end - start).map((_, at) => start + at);
    const fields = new Array<string>(numbers.length * writers.length);
    // Asking for the lengths here brings the texts from memory many at a time, which `join` would not.
    let length = 0;
    writers.forEach((write, position) => {
      const cells = write(numbers);
      for (let at = 0; at < cells.length; at++) {
        fields[at * writers.length + position] = cells[at]!;
        length += cells[at]!.length;
      }
    });
    if (length <= 4 * PIECE) {
      yield length > 0 ? fields.join('') : newline.repeat(numbers.length);
      return;
    }
    const step = writers.length * Math.ceil((numbers.length * PIECE) / length);
    for (let at = 0; at < fields.length; at += step) yield fields.slice(at, at + step).join('');
  }

  function* chunks(): Generator<string> {
    let text =
      (bom ? '\ufeff' : '') +
      attributes.map(({ name }) => field(name, name)).join(separator) +
      newline;
    for (let at = 0; at < size; at += ROWS_AT_ONCE) {
      for (const lines of linesOf(at, Math.min(at + ROWS_AT_ONCE, size))) {
        text += lines;
        if (text.length < PIECE) continue;
        yield text;
        text = '';
      }
    }
    if (text !== '') yield text;
    const message = `text that a spreadsheet would run has gained a ' before it; to write it as it is, turn off the option "escapeFormulas"`;
    for (const attribute of escaped)
      options.onNote?.({ option: 'escapeFormulas', message, attribute });
  }
  return chunks();
}

/**
 * A relation as CSV: a header, then each tuple as `toJSON()` writes it. `loadCsv` gives the same
 * relation back with `{ exact: true, unescapeFormulas: true }`.
 */
export function toCsv(relation: Relation, options?: ToCsvOptions): string {
  return [...toCsvChunks(relation, options)].join('');
}
