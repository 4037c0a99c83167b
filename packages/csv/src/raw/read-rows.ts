import type { Relvar } from '@relvar/core';
import { unescapeFormula } from '../cells/formulas.js';
import { openTable } from '../header/open-table.js';
import { isReject, type JsonRow, objectsOf } from '../json/objects.js';
import { checkOptions, LOAD_OPTIONS, type LoadCsvOptions } from '../options.js';
import { isBlank } from '../rows/parse.js';
import { settingsFor } from '../settings.js';
import { openText, REJECT_COLUMNS } from '../text/file-text.js';
import { type CsvSource, Source } from '../text/source.js';

/** Some rows of a CSV file, with their cells as no type has seen them. */
export interface CsvRows {
  readonly separator: string;
  /** Each column's name in the header, and the attribute that it gives, if any. */
  readonly columns: readonly { readonly name: string; readonly attribute?: string }[];
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
}

/** Some objects of a JSON file, with their values as JSON text. */
export interface JsonRows {
  readonly rows: readonly JsonRow[];
}

/**
 * The rows that `loadCsv` would find with the same arguments, good and bad, at least one batch of
 * them. The relvar does not change. Only `unescapeFormulas` is applied to the cells.
 */
export async function* readCsvRows(
  relvar: Relvar,
  source: CsvSource,
  options: LoadCsvOptions = {},
): AsyncGenerator<CsvRows> {
  const given = settingsFor('readCsvRows', relvar, options);
  const input = new Source(source, given.signal);
  const text = await openText(input, given);
  try {
    const { header, settings, records } = openTable(text, relvar.heading, given);
    const attributes = [...relvar.heading];
    const skipped =
      text.isRejects && !relvar.heading.has(REJECT_COLUMNS[0]) ? REJECT_COLUMNS.length : 0;
    const positions = new Map(header.places.map((place, position) => [place, position]));
    const plain = (cell: string, place: number): string =>
      (settings.cells[positions.get(place) ?? -1] ?? settings).unescapeFormulas
        ? unescapeFormula(cell)
        : cell;
    const columns = header.cells
      .map((name, place) => ({
        name: plain(name, -1),
        attribute: attributes[positions.get(place) ?? -1]?.name,
      }))
      .slice(skipped);
    let count = 0;
    for await (const batch of records()) {
      const rows = [...batch.lines.subarray(0, batch.count)].flatMap((line, at) => {
        const cells = batch.row(at);
        return isBlank(cells) && !settings.exact
          ? []
          : { line, cells: cells.map(plain).slice(skipped) };
      });
      count += rows.length;
      yield { separator: header.separator[0]!, columns, rows };
      settings.onProgress?.({ rows: count, read: input.read, total: input.total });
    }
  } finally {
    await text.rest.return(undefined);
  }
}

/** The objects that `loadJson` would find, and the lines or items that are no objects. */
export async function* readJsonRows(
  source: CsvSource,
  options: LoadCsvOptions = {},
): AsyncGenerator<JsonRows> {
  checkOptions('readJsonRows', options, LOAD_OPTIONS);
  const input = new Source(source, options.signal);
  let count = 0;
  for await (const objects of objectsOf(input, options)) {
    count += objects.length;
    const own = (row: JsonRow): JsonRow => ({
      ...row,
      members: row.members.slice(REJECT_COLUMNS.length),
    });
    yield { rows: objects.map((row) => (isReject(row) ? own(row) : row)) };
    options.onProgress?.({ rows: count, read: input.read, total: input.total });
  }
}
