import type { Issue } from '@relvar/core';
import type { Settings } from '../settings.js';
import type { AnyLoader } from '../stored.js';
import type { Faults } from './faults.js';
import { type CsvNote, plural, Tally } from './notes.js';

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
  readonly notes: readonly CsvNote[];
}

/** A file that has been read, and whose good rows wait in `loader`. */
interface Reading extends Pick<CsvReport, 'rows' | 'titles' | 'notes'> {
  readonly loader: AnyLoader;
  readonly faults: Faults;
  /** Where the loader's lines are really places in a JSON array, this gives an issue both. */
  readonly locate?: (issue: Issue) => Issue;
}

/** Makes the change, unless a fault refuses it. */
export async function commit(reading: Reading, { signal, repeats }: Settings): Promise<CsvReport> {
  const { loader, faults, locate, rows, titles } = reading;
  signal?.throwIfAborted();
  // A file that was not read to its end could seem to break a foreign key to itself.
  if (faults.hasTooMany) faults.refuse();
  const merged = new Tally();
  function repeated(line: number, otherLine?: number): void {
    if (repeats !== 'fail') {
      merged.add(line);
      return;
    }
    const message = otherLine
      ? `line ${otherLine} is the same row`
      : 'the same tuple is there already';
    const issue: Issue = { code: 'repeated_row', message, line, ...(otherLine && { otherLine }) };
    faults.add(locate?.(issue) ?? issue);
  }
  function approve(): void {
    signal?.throwIfAborted();
    faults.refuse();
  }
  const added = await loader.commit(approve, repeated);
  const notes = [...reading.notes];
  if (merged.count > 0 && repeats !== 'merge') {
    const where = merged.listed(locate ? 'object' : 'line');
    notes.push({
      option: 'repeats',
      message: `${plural(merged.count, 'repeated row')} left out (${where}); to keep or refuse such rows, set the option "repeats" to "keep" or "fail"`,
      ...(!locate && { line: merged.first }),
    });
  }
  return { rows, titles, added, ...faults.report(), notes };
}
