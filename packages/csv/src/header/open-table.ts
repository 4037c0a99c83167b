import type { Heading } from '@relvar/core';
import { MAX_ROW_LENGTH } from '../options.js';
import { type CsvNote, plural } from '../report/notes.js';
import type { Records } from '../rows/cutter.js';
import { withoutFooter } from '../rows/footer.js';
import { recordsOf } from '../rows/records.js';
import type { Settings } from '../settings.js';
import { type Block, fromLine } from '../text/blocks.js';
import { type FileText, REJECT_COLUMNS } from '../text/file-text.js';
import { findHeader, type Header } from './header.js';
import { titlesAbove } from './titles.js';

/** A file whose header has been found. */
export interface Table {
  readonly header: Header;
  /** Those that hold for this file. */
  readonly settings: Settings;
  readonly titles: number;
  /** Whether a title starts as comments commonly do. */
  readonly hasComments: boolean;
  /** What has been skipped so far. */
  readonly notes: readonly CsvNote[];
  /** The rows below the header. */
  records(): AsyncGenerator<Records>;
}

/** A file of refused rows spells its cells as their first file did, in a layout of its own. */
function forRejects(settings: Settings): Settings {
  const layout = { headerLine: 1, columns: undefined, footer: 0, quote: '"', escape: undefined };
  const cells = settings.cells.map((each) => ({ ...each, unescapeFormulas: true }));
  return { ...settings, ...layout, unescapeFormulas: true, cells };
}

export function openTable(text: FileText, heading: Heading, given: Settings): Table {
  const settings = text.isRejects ? forRejects(given) : given;
  const header = findHeader(text, heading, settings);
  const titles = titlesAbove(text, header, heading, settings);
  const notes: CsvNote[] = [];
  if (titles[0]) {
    const message = `${plural(titles.length, 'line')} above the header skipped; to settle that, set the option "headerLine" to ${header.line}`;
    notes.push({ option: 'headerLine', message, line: titles[0].line });
  }
  if (text.isRejects && !heading.has(REJECT_COLUMNS[0]) && !settings.ignoreUnknown) {
    const message = `the columns ${REJECT_COLUMNS.join(' and ')} are skipped, as with the option "ignoreUnknown"`;
    notes.push({ option: 'ignoreUnknown', message, line: 1 });
  }

  async function* blocks(): AsyncGenerator<Block> {
    yield fromLine(text.opening, header.next);
    yield* text.rest;
  }
  function records(): AsyncGenerator<Records> {
    const { footer, maxRowLength = MAX_ROW_LENGTH } = settings;
    const dialect = { ...text.marks, separator: header.separator };
    const body = footer ? withoutFooter(blocks(), dialect, footer, notes) : blocks();
    return recordsOf(body, dialect, maxRowLength);
  }
  const hasComments = titles.some(({ cells }) => cells[0]!.startsWith('#'));
  return { header, settings, titles: titles.length, hasComments, notes, records };
}
