import type { Issue, Relvar } from '@relvar/core';
import { openTable } from './header/open-table.js';
import type { LoadCsvOptions } from './options.js';
import { Faults } from './report/faults.js';
import type { CsvNote } from './report/notes.js';
import { type CsvReport, commit } from './report/report.js';
import { Lookout } from './rows/lookout.js';
import { RowReader } from './rows/row-reader.js';
import { settingsFor } from './settings.js';
import { destinationOf, type StoredTarget } from './stored.js';
import { openText } from './text/file-text.js';
import { type CsvSource, Source } from './text/source.js';

/**
 * Adds the rows of a file to a relvar, in memory or in a store, as one change at the end. A fault rejects with a
 * `RefusalError` whose issues have the `line`, unless `keepGood` is set and the file can be read on.
 * The options override those of the relvar's `reading`.
 *
 * @example
 * const { added } = await loadCsv(parts, createReadStream('parts.csv'), { decimal: ',' });
 */
export async function loadCsv(
  relvar: Relvar | StoredTarget,
  source: CsvSource,
  options: LoadCsvOptions = {},
): Promise<CsvReport> {
  const { template, load } = destinationOf(relvar);
  const settings = settingsFor('loadCsv', template, options);
  const faults = new Faults(settings);
  let rows: RowReader;
  const report = (issue: Issue): void => faults.add(rows.explain(issue));
  return load(report, async (loader) => {
    let titles: number;
    let notes: CsvNote[];
    const input = new Source(source, settings.signal);
    const text = await openText(input, settings);
    try {
      const table = openTable(text, template.heading, settings);
      const { header, hasComments } = table;
      rows = new RowReader(template, header, table.settings, (issue) => faults.add(issue));
      const shape = {
        separator: header.separator[0]!,
        least: rows.named,
        most: header.cells.length,
      };
      const lookout = new Lookout({ ...shape, hasComments }, table.settings);
      for await (const records of table.records()) {
        lookout.look(records);
        const { columns, lines } = rows.read(records);
        await loader.addColumns(columns, lines);
        if (faults.hasTooMany) break;
        settings.onProgress?.({ rows: rows.count, read: input.read, total: input.total });
      }
      const doubts = faults.hasTooMany ? [] : [...lookout.notes(), ...rows.end()];
      const footer = doubts.find(({ option }) => option === 'footer');
      if (footer) faults.advise(footer.line!, footer.message);
      [titles, notes] = [table.titles, [...table.notes, ...doubts]];
    } catch (error) {
      throw faults.before(error);
    } finally {
      await text.rest.return(undefined);
    }
    return commit({ loader, faults, rows: rows.count, titles, notes }, settings);
  });
}
