import { type Issue, Relvar } from '@relvar/core';
import { readColumns, show } from '@relvar/core/columns';
import { type CsvNote, type LoadCsvOptions, sniffCsv } from '@relvar/csv';
import { readJsonRows } from '@relvar/csv/raw';
import { isInteger } from '@relvar/types';
import { at } from '../failure.js';
import type { Input } from '../inputs.js';
import { loadFile } from '../load-file.js';
import { withProgress } from '../progress.js';
import { TextMap } from '../text-map.js';
import type { Column } from './column.js';
import { type JsonKind, kindOf, textOf } from './json-values.js';
import { NameMap, textRelvar } from './name-map.js';
import { separatorOf } from './opening.js';
import { Unreadable } from './unreadable.js';

export interface SurveyedFile {
  readonly input: Input;
  /** The line of each row, or its place in a JSON array. */
  readonly lines: ArrayLike<number>;
  /** JSON has none. */
  readonly separator?: string;
  readonly notes: readonly CsvNote[];
}

/** All that the files of one relvar hold under one name. What a row lacks is `''`. */
export interface Surveyed extends Column<string> {
  readonly name: string;
  /** The cells of each file that has it. */
  readonly parts: ReadonlyMap<SurveyedFile, Column<string>>;
  /** What JSON has given it. No option respells those texts. */
  readonly kinds: ReadonlySet<JsonKind>;
}

export interface Survey {
  readonly files: readonly SurveyedFile[];
  readonly columns: readonly Surveyed[];
  readonly rows: number;
}

interface Gathered {
  readonly name: string;
  readonly parts: Map<SurveyedFile, Column<string>>;
  readonly kinds: Set<JsonKind>;
}

const MAX_COLUMNS = 2000;

/** Keeps repeated rows apart. No header gives this name, since it starts with a space. */
const LINE = ' line of the row';

const listOf = (cells: ArrayLike<unknown>, size: number): readonly unknown[] =>
  Array.isArray(cells) && cells.length === size
    ? cells
    : Array.prototype.slice.call(cells, 0, size);

class Gatherer {
  readonly columns: Gathered[] = [];
  readonly #byName = new NameMap<Gathered>();

  #column(name: string): Gathered {
    const known = this.#byName.get(name);
    if (known) return known;
    if (this.columns.length === MAX_COLUMNS)
      throw new Error(`it has more than ${MAX_COLUMNS} columns`);
    const column: Gathered = { name, parts: new Map(), kinds: new Set() };
    this.columns.push(column);
    this.#byName.add(column);
    return column;
  }

  async addCsv(input: Input, given: LoadCsvOptions): Promise<SurveyedFile> {
    const { encoding, separator, quote, comment, maxRowLength, maxExpansion } = given;
    const layout = { encoding, separator, quote, escape: given.escape, comment };
    const headerLine = given.headerLine ?? (given.exact ? 1 : undefined);
    const found = given.columns
      ? undefined
      : await at(input.label, () =>
          Unreadable.catching(input, () =>
            sniffCsv(input.open(), { ...layout, headerLine, maxRowLength, maxExpansion }),
          ),
        );
    const names = (given.columns ?? found!.names)
      .map((name) => (given.unescapeFormulas ? name.replace(/^'(?='*\s*[=+@-])/, '') : name).trim())
      .filter((name) => name !== '');
    const columns = await at(input.label, () => [
      ...new Set(names.map((name) => this.#column(name))),
    ]);
    const { heading } = textRelvar(columns.map(({ name }) => name));
    const relvar: Relvar = new Relvar([...heading, { name: LINE, type: isInteger() }], {
      keys: [[LINE]],
      locale: 'und',
    });
    let options: LoadCsvOptions = { ...given, repeats: undefined, lineAttribute: LINE };
    let report = await loadFile(relvar, input, options);
    const notes: CsvNote[] = [];
    // Text takes any title for a row. Whether the drafted types do is seen once they are known.
    if (found && !headerLine && report.issues[0]?.code === 'no_header') {
      options = { ...options, headerLine: found.headerLine };
      report = await loadFile(relvar, input, options);
      const message = `the lines above the header are skipped; to settle that, set the option "headerLine" to ${found.headerLine}`;
      notes.push({ option: 'headerLine', message, line: 1 });
    }
    if (report.issues.length > 0) throw new Unreadable(input, report);

    const { size, columns: stored } = readColumns(relvar);
    const file = {
      input,
      lines: (stored.at(-1)!.data as Int32Array).slice(0, size),
      separator: await separatorOf(relvar, input, options),
      notes: [...notes, ...report.notes],
    };
    const rows = new Int32Array(size);
    for (let row = 0; row < size; row++) rows[row] = row;
    columns.forEach(({ parts }, position) => {
      const cells = stored[position]!;
      const values = cells.values ?? listOf(cells.data, size);
      const places = cells.values ? (cells.data as Uint16Array).subarray(0, size) : rows;
      parts.set(file, { values: values as string[], places });
    });
    return file;
  }

  async addJson(input: Input, options: LoadCsvOptions): Promise<SurveyedFile> {
    const lines: number[] = [];
    const found = new Map<
      Gathered,
      { values: string[]; places: number[]; known: TextMap<number> }
    >();
    const spellings = new TextMap<Gathered>();
    for await (const { rows } of readJsonRows(input.open(), options)) {
      const issues: Issue[] = [];
      for (const { line, row, fault, members } of rows) {
        if (fault) issues.push({ code: 'not_a_tuple', message: fault, line });
        for (const [name, json] of members) {
          const column = spellings.get(name) ?? spellings.set(name, this.#column(name)).get(name)!;
          if (!found.has(column))
            found.set(column, { values: [], places: [], known: new TextMap() });
          const { values, places, known } = found.get(column)!;
          const placeOf = (text: string): number =>
            known.get(text) ?? known.set(text, values.push(text) - 1).size - 1;
          if (places.length > lines.length) {
            const message = `the object has ${show(column.name)} twice`;
            issues.push({ code: 'duplicate_attribute', message, line });
            continue;
          }
          while (places.length < lines.length) places.push(placeOf(''));
          const text = textOf(json);
          if (text !== '') column.kinds.add(kindOf(json));
          places.push(placeOf(text));
        }
        lines.push(row ?? line);
      }
      if (issues.length > 0) throw new Unreadable(input, { issues, truncated: false });
    }
    const file = { input, lines, notes: [] };
    for (const [{ parts }, { values, places }] of found) {
      const all = new Int32Array(lines.length);
      if (places.length < lines.length) all.fill(values.push('') - 1);
      all.set(places);
      parts.set(file, { values, places: all });
    }
    return file;
  }
}

function joined({ parts }: Gathered, files: readonly SurveyedFile[], rows: number): Column<string> {
  if (files.length === 1) return parts.get(files[0]!)!;
  const places = new Int32Array(rows);
  let values: string[] = [];
  let start = 0;
  for (const file of files) {
    const part = parts.get(file) ?? { values: [''], places: new Int32Array(file.lines.length) };
    places.set(
      Int32Array.from(part.places).map((place) => place + values.length),
      start,
    );
    values = values.concat(part.values);
    start += file.lines.length;
  }
  return { values, places };
}

/** Reads the files of one relvar as text. It throws `Unreadable` at one that no types could make valid. */
export async function survey(inputs: readonly Input[], options: LoadCsvOptions): Promise<Survey> {
  const gatherer = new Gatherer();
  const addJson = (input: Input): Promise<SurveyedFile> =>
    withProgress(input.label, input.size, (onProgress) =>
      Unreadable.catching(input, () => gatherer.addJson(input, { ...options, onProgress })),
    );
  const files: SurveyedFile[] = [];
  for (const input of inputs)
    files.push(
      await (input.format === 'csv'
        ? gatherer.addCsv(input, options)
        : at(input.label, () => addJson(input))),
    );
  const rows = files.reduce((sum, { lines }) => sum + lines.length, 0);
  const columns = gatherer.columns.map((column) => ({ ...column, ...joined(column, files, rows) }));
  return { files, columns, rows };
}
