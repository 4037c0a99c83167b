import type { Issue, Relvar } from '@relvar/core';
import { Loader } from '@relvar/core/columns';
import { Faults } from './faults.js';
import { findHeader } from './header.js';
import { checkLoadOptions, type LoadCsvOptions, MAX_ROW_LENGTH } from './options.js';
import { recordsOf } from './records.js';
import { RowReader } from './row-reader.js';
import { fromLine } from './text/blocks.js';
import { openText } from './text/file-text.js';
import { type CsvSource, Source } from './text/source.js';
import { countTitles } from './titles.js';

export interface CsvReport {
  /** The rows of data in the file. */
  readonly rows: number;
  /** The lines above the header that were skipped, blank ones aside. */
  readonly titles: number;
  /** The tuples that were new. A row that repeats a tuple is neither added nor refused. */
  readonly added: number;
  /** The rows that `keepGood` left out. */
  readonly refused: number;
  /** Their faults, in the order of their lines. */
  readonly issues: readonly Issue[];
  /** Whether there were more faults than `maxIssues`. */
  readonly truncated: boolean;
}

/**
 * Adds the rows of a file to a relvar, as one change at the end. A fault rejects with a
 * `RefusalError` whose issues have the `line`, unless `keepGood` is set and the file can be read on.
 *
 * @example
 * const { added } = await loadCsv(parts, createReadStream('parts.csv'), { decimal: ',' });
 */
export async function loadCsv(
  relvar: Relvar,
  source: CsvSource,
  options: LoadCsvOptions = {},
): Promise<CsvReport> {
  checkLoadOptions(options);
  const { signal, onProgress, maxRowLength = MAX_ROW_LENGTH } = options;
  const faults = new Faults(options);
  let rows: RowReader;
  let titles: number;
  const loader = new Loader(relvar, (issue) => faults.add(rows.explain(issue)));
  const input = new Source(source, signal);
  const text = await openText(input, options);
  try {
    const header = findHeader(text, relvar.heading, options);
    rows = new RowReader(relvar.heading, header, options, (issue) => faults.add(issue));
    titles = countTitles(text, header, relvar.heading, options);
    const first = fromLine(text.opening, header.next);
    for await (const records of recordsOf(
      first,
      text.rest,
      header.separator,
      maxRowLength,
      rows.plainWidth,
    )) {
      const { columns, lines } = rows.read(records);
      loader.addColumns(columns, lines);
      if (faults.hopeless) break;
      onProgress?.({ rows: rows.count, read: input.read, total: input.total });
    }
  } catch (error) {
    throw faults.before(error);
  } finally {
    await text.rest.return(undefined);
  }
  signal?.throwIfAborted();
  // A file that was not read to its end could seem to break a foreign key to itself.
  if (faults.hopeless) faults.refuse();
  const added = loader.commit(() => faults.refuse());
  return { rows: rows.count, titles, added, ...faults.report() };
}
