import type { Relation } from '@relvar/core';
import { readColumns } from '@relvar/core/columns';
import { fieldOf } from './cells/field.js';
import { escapeFormula } from './cells/formulas.js';
import { checkOptions } from './options.js';
import type { CsvNote } from './report/notes.js';
import { attributeFor } from './settings.js';
import { PIECE } from './text/source.js';
import { EncodedColumn } from './writing/encoded-column.js';
import { isWhole, LineWriter } from './writing/line-writer.js';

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
  const encoded = attributes.map(
    (attribute, position) =>
      new EncodedColumn(attribute, columns[position]!, (written) => {
        if (typeof written !== 'number' || !areNumbersPlain)
          return field(String(written), attribute.name);
        return isWhole(written) ? written : String(written);
      }),
  );
  const writer = new LineWriter(encoded, separator, newline);

  function linesOf(start: number, end: number): Iterable<string> {
    if (columns.length === 0) return [newline.repeat(end - start)];
    return writer.linesOf(
      rows?.subarray(start, end) ?? new Int32Array(end - start).map((_, at) => start + at),
    );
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
