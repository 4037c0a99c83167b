import { type Candidate, candidatesOf, noHeader, tidyName } from './header.js';
import { checkOptions, type LoadCsvOptions } from './options.js';
import { extentOf, isBlank } from './records.js';
import { OPENING_LINES, openText } from './text/file-text.js';
import { type CsvSource, Source } from './text/source.js';

export interface CsvLayout {
  readonly separator: string;
  readonly headerLine: number;
  /** As the header has them, less the spaces around them and the blank ones. */
  readonly names: readonly string[];
}

type SniffOptions = Pick<LoadCsvOptions, 'encoding' | 'separator' | 'headerLine' | 'maxRowLength'>;

/** The rows that one separator gives, without the lines that lie inside a row's quotes. */
function rowsUnder(separator: string, candidates: readonly Candidate[]): Candidate[] {
  let next = 0;
  return candidates.filter((row) => {
    if (row.separator !== separator || row.line < next) return false;
    next = row.next;
    return !isBlank(row.cells);
  });
}

const isNumber = (cell: string): boolean => /^\s*[+-]?[\d.,]+\s*$/.test(cell);

/** Whether the rows above this one can be taken for titles, rather than for a header and its data. */
function followsTitles(rows: readonly Candidate[], at: number): boolean {
  if (at === 0 || rows[at - 1]!.next < rows[at]!.line) return true;
  const standsOut =
    !rows[at]!.cells.some(isNumber) && rows.slice(at + 1).some(({ cells }) => cells.some(isNumber));
  return standsOut && rows.slice(0, at).every(({ cells }) => extentOf(cells) === 1);
}

/** The row that most of the rows below it fit, and how many those are. */
function likelyHeader(rows: readonly Candidate[]): [header: Candidate, agreeing: number] {
  const extents = rows.map(({ cells }) => extentOf(cells));
  const fits = (row: number, below: number): boolean =>
    extents[below]! <= extents[row]! && rows[below]!.cells.length >= extents[row]!;
  const scores = rows.map((_, at) =>
    followsTitles(rows, at) ? rows.filter((_, below) => below >= at && fits(at, below)).length : 0,
  );
  const most = Math.max(...scores);
  return [rows[scores.indexOf(most)]!, most];
}

/**
 * Guesses a file's header and separator from its first lines, for drafting a heading. `loadCsv`
 * never guesses: it has the heading.
 */
export async function sniffCsv(source: CsvSource, options: SniffOptions = {}): Promise<CsvLayout> {
  checkOptions('sniffCsv', options, ['encoding', 'separator', 'headerLine', 'maxRowLength']);
  const text = await openText(new Source(source), options);
  await text.rest.return(undefined);
  const candidates = candidatesOf(text, OPENING_LINES);
  let found: Candidate | undefined;
  let highest = 0;
  for (const separator of new Set(candidates.map((row) => row.separator))) {
    const rows = rowsUnder(separator, candidates);
    if (rows.length === 0) continue;
    const [likely, agreeing] = likelyHeader(rows);
    const header = options.headerLine ? rows[0]! : likely;
    // Any file is one column under a separator that it lacks, and commas are common inside cells.
    const score = header.cells.length > 1 ? agreeing + (separator === ',' ? 1 : 1.5) : 1;
    if (score > highest) [found, highest] = [header, score];
  }
  if (!found)
    throw noHeader(text.opening.text.trim() ? 'no line could be a header' : 'the file is empty');
  const names = found.cells.map(tidyName).filter((name) => name !== '');
  return { separator: found.separator, headerLine: found.line, names };
}
