import { type Attribute, type Issue, RefusalError, type Relvar } from '@relvar/core';
import { show } from '@relvar/core/columns';
import { CellReader } from '../cells/cell-reader.js';
import { type ColumnInput, ColumnReader, itemAt } from '../cells/column-reader.js';
import { PointDoubt } from '../cells/point-doubt.js';
import { type Header, renaming } from '../header/header.js';
import { type CsvNote, plural } from '../report/notes.js';
import type { Settings } from '../settings.js';
import type { Records, Selection } from './cutter.js';
import { extentOf, isBlank } from './parse.js';

/** Input for a `Loader`. */
export interface Rows {
  readonly columns: (ColumnInput | undefined)[];
  readonly lines: Int32Array;
}

const COMMENT = 'if the line is a comment, set the option "comment" to "#"';

/** Turns records into a list of input for each attribute. It reports the rows that do not fit. */
export class RowReader {
  /** Rows seen so far, blank ones aside. */
  count = 0;
  readonly #attributes: readonly Attribute[];
  readonly #readers: readonly CellReader[];
  readonly #columns: readonly ColumnReader[];
  readonly #readerOf: (name: string) => CellReader;
  readonly #points: PointDoubt | undefined;
  readonly #header: Header;
  readonly #options: Settings;
  readonly #report: (issue: Issue) => void;
  /** The columns up to the last one with a name. */
  readonly named: number;
  /** Columns that must be empty. */
  readonly #unnamed: readonly number[];
  /** Whether a valid row could end in an empty cell. Known on first need. */
  #mayEndEmpty: boolean | undefined;
  #firstWidth: number | undefined;
  /** The fault that the first row has if a later one is narrower. */
  #doubt: Issue | undefined;

  constructor(
    { heading, keys }: Relvar,
    header: Header,
    options: Settings,
    report: (issue: Issue) => void,
  ) {
    this.#attributes = [...heading];
    this.#readers = this.#attributes.map(
      (attribute, at) => new CellReader(attribute, options.cells[at]!),
    );
    const sole = new Set(keys.flatMap((key) => (key.length === 1 ? key : [])));
    this.#columns = this.#readers.map((reader) => new ColumnReader(reader, sole.has(reader.name)));
    this.#points = header.separator[0] === ',' ? undefined : new PointDoubt();
    const readers = new Map(
      this.#attributes.map((each, position) => [each, this.#readers[position]!]),
    );
    this.#readerOf = (name) => readers.get(heading.get(name)!)!;
    this.#header = header;
    this.#options = options;
    this.#report = report;
    this.named = header.unnamed.lastIndexOf(false) + 1;
    this.#unnamed = options.ignoreUnknown ? [] : header.unnamed.flatMap((is, at) => (is ? at : []));
  }

  read(records: Records): Rows {
    const rows = this.#fitting(records);
    const { lines } = rows;
    const dropped = this.#repeatedHeaders(rows);
    const columns = this.#header.places.map((place, position) => {
      if (this.#attributes[position] === this.#options.lineHolder)
        return { numbers: new Float64Array(lines) };
      return place < 0 ? undefined : this.#readColumn(position, rows, 2 * place, dropped);
    });
    if (dropped.size === 0) return { columns, lines };
    const kept = (_: unknown, at: number): boolean => !dropped.has(at);
    const keptOf = (input: ColumnInput): unknown[] =>
      Array.from(lines, (_, at) => itemAt(input, at)).filter(kept);
    return { columns: columns.map((input) => input && keptOf(input)), lines: lines.filter(kept) };
  }

  #readColumn(position: number, rows: Selection, shift: number, dropped: Set<number>): ColumnInput {
    const { records, starts, lines } = rows;
    const [reader, column] = [this.#readers[position]!, this.#columns[position]!];
    this.#points?.look(reader, rows, shift);
    const input = column.read(rows, shift);
    for (let at = 0; (column.hasMisspelt || reader.countsGaps) && at < starts.length; at++) {
      const item = itemAt(input, at);
      if (item === null) {
        const value = records.cell(starts[at]! + shift);
        const [message, attribute] = [reader.whyMisspelt(value), reader.name];
        this.#report({ code: 'invalid_value', message, attribute, value, line: lines[at] });
        dropped.add(at);
      } else if (!item && reader.countsGaps) {
        reader.noteGap(records.cell(starts[at]! + shift), lines[at]!);
      }
    }
    return input;
  }

  /** The rows that have the header's shape. */
  #fitting(records: Records): Selection {
    const { bytes, bounds } = records;
    const { length: width } = this.#header.cells;
    const left = new Set<number>();
    for (let at = 0; at < records.count; at++) {
      const start = records.starts[at]!;
      const first = bounds[start]! < bounds[start + 1]! ? bytes[bounds[start]!]! : 0;
      // Nearly every row starts with a character that shows it is not blank, and has the right width.
      const isPlain =
        first > 32 &&
        first < 127 &&
        records.starts[at + 1]! - start === 2 * width &&
        this.#unnamed.length === 0;
      if (isPlain) this.#count(width);
      else if (!this.#fits(records.row(at), records.lines[at]!)) left.add(at);
    }
    const kept = (all: Int32Array): Int32Array => {
      const rows = all.subarray(0, records.count);
      return left.size === 0 ? rows : rows.filter((_, at) => !left.has(at));
    };
    return { records, starts: kept(records.starts), lines: kept(records.lines) };
  }

  /** Whether a row is to be read. One that is neither that nor blank is reported. */
  #fits(row: readonly string[], line: number): boolean {
    if (!this.#options.exact && isBlank(row)) return false;
    const hasSpareCells = row.length > this.#header.cells.length && extentOf(row) <= this.named;
    if (this.count === 0 && hasSpareCells && this.#mayBeShifted(row))
      this.#doubt = { ...this.#ragged(row, true), line };
    this.#count(row.length);
    const issue = this.#misfit(row);
    if (issue) this.#report({ ...issue, line });
    return !issue;
  }

  /** Counts a row. By now the first one is loaded, so a doubt that proves right refuses the whole file. */
  #count(width: number): void {
    this.count++;
    this.#firstWidth ??= width;
    if (this.#doubt && width === this.#header.cells.length) throw new RefusalError([this.#doubt]);
  }

  /** Reports the rows that repeat the header, as in files that were put together. */
  #repeatedHeaders({ records, starts, lines }: Selection): Set<number> {
    const { cells: given, replaced: names = given, places } = this.#header;
    const named = places.filter((place) => place >= 0);
    const found = new Set<number>();
    if (named.length < 2 || this.#options.exact) return found;
    const { bytes, bounds } = records;
    const shift = 2 * named[0]!;
    const initial = names[named[0]!]!.charCodeAt(0);
    for (let at = 0; at < starts.length; at++) {
      const start = starts[at]!;
      if (initial < 128 && bytes[bounds[start + shift]!] !== initial) continue;
      if (named.some((place) => !records.is(start + 2 * place, names[place]!))) continue;
      found.add(at);
      this.#report({ code: 'not_a_tuple', message: 'the row repeats the header', line: lines[at] });
    }
    return found;
  }

  #ragged(row: readonly string[], wide: boolean): Issue {
    const { cells: header, separator, line } = this.#header;
    const expected = `${line ? 'the header has' : 'there should be'} ${wide ? header.length : this.named}`;
    const other = header.length === 1 ? ', or name another with the option "separator"' : '';
    const remedy =
      this.#markFor(row) ??
      (wide
        ? `; put quotes around a value that holds the separator ${show(separator[0])}${other}`
        : '');
    return {
      code: 'ragged_row',
      message: `the row has ${plural(row.length, 'cell')}, but ${expected}${remedy}`,
      value: row,
    };
  }

  /** The remedy for a row that has another's number of cells because of a mark that was not named. */
  #markFor(row: readonly string[]): string | undefined {
    const { comment, escape: escaper, quote } = this.#options;
    if (!comment && row[0]!.startsWith('#')) return `; ${COMMENT}`;
    if (row.length <= this.#header.cells.length) return undefined;
    if (!escaper && row.some((cell) => cell.endsWith('\\')))
      return '; if a backslash makes the separator after it plain, set the option "escape" to "\\"';
    const opens = row.findIndex((cell) => cell.startsWith("'"));
    if (!quote && opens >= 0 && row.slice(opens + 1).some((cell) => cell.endsWith("'")))
      return `; if apostrophes quote its cells, set the option "quote" to "'"`;
    return undefined;
  }

  #misfit(row: readonly string[]): Issue | undefined {
    const { length } = this.#header.cells;
    const shifted = (): boolean => row.length !== this.#firstWidth && this.#mayBeShifted(row);
    const wide = row.length > length && (extentOf(row) > length || shifted());
    if (wide || row.length < this.named) return this.#ragged(row, wide);
    const place = this.#unnamed.find((at) => row[at]?.trim());
    if (place === undefined) return undefined;
    const naming = this.#options.columns ? '' : `${renaming(this.#header)}, or else `;
    const message = `column ${place + 1} holds ${show(row[place])} but has no name; ${naming}the option "ignoreUnknown" skips it`;
    return { code: 'unknown_attribute', message, attribute: '', value: row[place] };
  }

  /**
   * Empty cells past the header's are harmless, unless an unquoted separator could have pushed a
   * row's own empty last cell there. That is not so if all the rows have them.
   */
  #mayBeShifted(row: readonly string[]): boolean {
    const position = this.#header.places.indexOf(this.named - 1);
    this.#mayEndEmpty ??=
      this.#attributes[position]?.default !== undefined ||
      (this.#readers[position]?.accepts('') ?? true);
    return this.#mayEndEmpty && row[this.named - 1]!.trim() !== '';
  }

  /** Throws at a doubt that the whole file has not settled, and gives the notes on its cells. */
  end(): CsvNote[] {
    this.#points?.expectSettled();
    return this.#readers.flatMap((reader) => reader.notes());
  }

  /** Adds what would settle a refused value, where its spelling in the file is the cause. */
  explain(issue: Issue): Issue {
    if (issue.code !== 'invalid_value' || typeof issue.value !== 'string') return issue;
    const reader = this.#readerOf(issue.attribute!);
    const isFirst = this.#header.places[this.#readers.indexOf(reader)] === 0;
    const isComment = isFirst && !this.#options.comment && /^#(?!N\/A)/.test(issue.value);
    const hint = isComment ? COMMENT : reader.hint(issue.value);
    return hint ? { ...issue, message: `${issue.message}; ${hint}` } : issue;
  }
}
