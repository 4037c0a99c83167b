import type { Attribute, Heading, Issue } from '@relvar/core';
import { show } from '@relvar/core/columns';
import { CellReader } from './cells/cell-reader.js';
import { detach } from './cells/detach.js';
import { misspeltNumber } from './cells/numbers.js';
import type { Header } from './header.js';
import type { LoadCsvOptions } from './options.js';
import { extentOf, isBlank, type Records } from './records.js';
import type { Cells } from './split-plain.js';

/** Input for a `Loader`. */
export interface Rows {
  readonly columns: (unknown[] | undefined)[];
  readonly lines: number[];
}

const cellCount = (count: number): string => `${count} cell${count === 1 ? '' : 's'}`;

/** Turns records into a list of input for each attribute. It reports the rows that do not fit. */
export class RowReader {
  /** Rows seen so far, blank ones aside. */
  count = 0;
  readonly #attributes: readonly Attribute[];
  readonly #readers: readonly CellReader[];
  readonly #header: Header;
  readonly #options: LoadCsvOptions;
  readonly #report: (issue: Issue) => void;
  /** The columns up to the last one with a name. */
  readonly #named: number;
  /** Columns that must be empty. */
  readonly #unnamed: readonly number[];
  /** Whether a valid row could end in an empty cell. Known on first need. */
  #mayEndEmpty: boolean | undefined;
  #firstWidth: number | undefined;

  constructor(
    heading: Heading,
    header: Header,
    options: LoadCsvOptions,
    report: (issue: Issue) => void,
  ) {
    this.#attributes = [...heading];
    this.#readers = this.#attributes.map((attribute) => new CellReader(attribute, options));
    this.#header = header;
    this.#options = options;
    this.#report = report;
    this.#named = header.unnamed.lastIndexOf(false) + 1;
    this.#unnamed = options.ignoreUnknown ? [] : header.unnamed.flatMap((is, at) => (is ? at : []));
  }

  /** How many cells make a row that needs no closer look, unless all of them do. */
  get plainWidth(): number | undefined {
    return this.#unnamed.length === 0 ? this.#header.cells.length : undefined;
  }

  read(given: Records | Cells): Rows {
    const { columns: cells, lines } = 'rows' in given ? this.#fitting(given) : given;
    if (!('rows' in given)) {
      this.count += lines.length;
      if (lines.length > 0) this.#firstWidth ??= cells.length;
    }
    const misspelt = new Set<number>();
    const columns = this.#header.places.map((place, position) => {
      if (place < 0) return undefined;
      const reader = this.#readers[position]!;
      const inputs: unknown[] = cells[place]!;
      for (let at = 0; at < inputs.length; at++) {
        const value = inputs[at] as string;
        const input = reader.read(value);
        inputs[at] = input;
        if (input !== null) continue;
        const message = misspeltNumber(value, this.#options);
        const attribute = this.#attributes[position]!.name;
        this.#report({ code: 'invalid_value', message, attribute, value, line: lines[at] });
        misspelt.add(at);
      }
      detach(inputs);
      return inputs;
    });
    if (misspelt.size === 0) return { columns, lines };
    const kept = (_: unknown, at: number): boolean => !misspelt.has(at);
    return { columns: columns.map((inputs) => inputs?.filter(kept)), lines: lines.filter(kept) };
  }

  /** The cells of the rows that have the header's shape. Columns that are not read stay empty. */
  #fitting({ rows, lines }: Records): Cells {
    const { plainWidth } = this;
    let kept = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at]!;
      const first = row[0]!.charCodeAt(0);
      if (!(first > 32 && first < 127) && !this.#options.exact && isBlank(row)) continue;
      this.count++;
      this.#firstWidth ??= row.length;
      const issue = row.length === plainWidth ? undefined : this.#misfit(row);
      if (issue) {
        this.#report({ ...issue, line: lines[at] });
      } else {
        rows[kept] = row;
        lines[kept++] = lines[at]!;
      }
    }
    rows.length = lines.length = kept;
    const columns = this.#header.cells.map((): string[] => []);
    for (const place of this.#header.places) {
      if (place >= 0) columns[place] = rows.map((row) => row[place]!);
    }
    return { columns, lines };
  }

  #misfit(row: readonly string[]): Issue | undefined {
    const { cells: header, separator, line } = this.#header;
    const wide =
      row.length > header.length && (extentOf(row) > header.length || this.#mayBeShifted(row));
    if (wide || row.length < this.#named) {
      const has = `the row has ${cellCount(row.length)}, but ${line ? 'the header has' : 'there should be'} ${wide ? header.length : this.#named}`;
      const remedy = wide ? `; put quotes around a value that holds ${show(separator[0])}` : '';
      return { code: 'ragged_row', message: has + remedy, value: row };
    }
    const place = this.#unnamed.find((at) => row[at]?.trim());
    if (place === undefined) return undefined;
    const message = `column ${place + 1} holds ${show(row[place])} but has no name; the option "ignoreUnknown" skips it`;
    return { code: 'unknown_attribute', message, attribute: '', value: row[place] };
  }

  /**
   * Empty cells past the header's are harmless, unless an unquoted separator could have pushed a
   * row's own empty last cell there. That is not so if the first row has them too.
   */
  #mayBeShifted(row: readonly string[]): boolean {
    if (row.length === this.#firstWidth) return false;
    const position = this.#header.places.indexOf(this.#named - 1);
    this.#mayEndEmpty ??=
      this.#attributes[position]?.default !== undefined ||
      (this.#readers[position]?.accepts('') ?? true);
    return this.#mayEndEmpty && row[this.#named - 1]!.trim() !== '';
  }

  /** Whether a row would pass for a tuple, on more evidence than that it is text. */
  looksLikeData(row: readonly string[]): boolean {
    const judged = this.#header.places.flatMap((place, position) =>
      place < 0 ? [] : { place, position },
    );
    const accepted = (cell: string | undefined, position: number): boolean => {
      const input = this.#readers[position]!.read(cell ?? '');
      return input === undefined || (input !== null && this.#readers[position]!.accepts(input));
    };
    return (
      extentOf(row) <= this.#named &&
      row.length >= this.#named &&
      judged.every(({ place, position }) => accepted(row[place], position)) &&
      judged.some(({ place, position }) => row[place]!.trim() && !accepted('A title', position))
    );
  }

  /** Adds what would settle a refused value, where its spelling in the file is the cause. */
  explain(issue: Issue): Issue {
    if (issue.code !== 'invalid_value' || typeof issue.value !== 'string') return issue;
    const position = this.#attributes.findIndex(({ name }) => name === issue.attribute);
    const hint = this.#readers[position]!.hint(issue.value);
    return hint ? { ...issue, message: `${issue.message}; ${hint}` } : issue;
  }
}
