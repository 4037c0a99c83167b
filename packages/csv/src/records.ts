import { RefusalError } from '@relvar/core';
import Papa from 'papaparse';
import { type Cells, splitPlain } from './split-plain.js';
import {
  type Block,
  blockOf,
  countLines,
  fromLine,
  joinBlocks,
  LINE_BREAKS,
  tooLong,
} from './text/blocks.js';

/** Rows of cells, each with the line that it starts on. */
export interface Records {
  readonly rows: string[][];
  readonly lines: number[];
}

interface Parsed extends Records {
  /** The line after the last whole row. */
  readonly next: number;
  /** The line of a quote that no later text could close properly. No row after it is given. */
  readonly badQuote: number | undefined;
}

/** A separator with a space after it stands for one that may have a space after it. */
function unspaced(text: string, separator: string): string {
  if (separator.length === 1) return text;
  const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const cellStart = RegExp(`(?:(^|\\n)(?=")|(${mark}) ?)("[^"]*(?:""[^"]*)*"?)?`, 'g');
  return text.replace(cellStart, '$1$2$3');
}

/** The whole rows of a block, or only the first `most`. */
export function parseBlock(block: Block, separator: string, most = 0): Parsed {
  const text = unspaced(block.text, separator);
  const config = {
    delimiter: separator[0],
    newline: '\n',
    fastMode: false,
    preview: most,
  } as const;
  const { data, errors } = new Papa.Parser(config).parse(text, 0, true) as Papa.ParseResult<
    string[]
  >;
  const [error] = errors;
  const rows = error ? data.slice(0, error.row) : data;
  const lines = new Array<number>(rows.length);
  let line = block.line;
  let breaks: string[] | undefined;
  for (let at = 0; at < rows.length; at++, line++) {
    lines[at] = line;
    if (rows.length === block.count) continue;
    const row = rows[at]!;
    for (let place = 0; place < row.length; place++) {
      if (!row[place]!.includes('\n')) continue;
      // A break inside quotes is data, so it goes back to what the file had.
      breaks ??= block.raw.match(LINE_BREAKS)!;
      row[place] = row[place]!.replace(/\n/g, () => breaks![line++ - block.line]!);
    }
  }
  const badQuote = error && block.line + countLines(text.slice(0, error.index));
  return { rows, lines, next: line, badQuote };
}

function badQuote(line: number, cause: string): RefusalError {
  return new RefusalError([{ code: 'bad_quote', message: `a quote opens here ${cause}`, line }]);
}

/** The first line of a row that is past the limit, if there is one. */
function firstTooLong(block: Block, { lines, next }: Parsed, limit: number): number | undefined {
  if (block.text.length <= limit) return undefined;
  const texts = block.text.split('\n');
  return [...lines, next].find((line, at) => {
    const end = at < lines.length ? (lines[at + 1] ?? next) : block.line + block.count;
    return texts.slice(line - block.line, end - block.line).join('\n').length > limit;
  });
}

/**
 * Parses blocks into records. A row whose quote is open waits for the next block. Given the
 * `width` that rows should have, it gives a plain block as columns.
 */
export async function* recordsOf(
  first: Block,
  rest: AsyncIterator<Block>,
  separator: string,
  limit: number,
  width: number | undefined,
): AsyncGenerator<Records | Cells> {
  let block = blockOf('', first.line);
  let waiting = 0;
  for (let next: Block | undefined = first; ; next = (await rest.next()).value) {
    if (next) block = joinBlocks(block, next);
    // Waiting for twice as much text keeps the time for a long row linear.
    if (next && block.text.length < Math.min(2 * waiting, limit)) continue;
    const plain =
      next && width && block.text.length <= limit && splitPlain(block, separator, width);
    if (plain) {
      yield plain;
      block = blockOf('', block.line + block.count);
      continue;
    }
    const parsed = parseBlock(block, separator);
    const long = parsed.badQuote ? undefined : firstTooLong(block, parsed, limit);
    if (long) throw tooLong(long, limit, long === parsed.next);
    yield parsed;
    if (parsed.badQuote) {
      throw badQuote(
        parsed.badQuote,
        'and is not closed at the end of its cell; write a quote inside it as ""',
      );
    }
    block = fromLine(block, parsed.next);
    waiting = block.text.length;
    if (next) continue;
    if (block.count === 0) return;
    const text = unspaced(block.text, separator);
    const [unclosed] = Papa.parse(text, { delimiter: separator[0], newline: '\n' }).errors;
    throw badQuote(
      block.line + countLines(text.slice(0, unclosed?.index ?? 0)),
      'and is never closed',
    );
  }
}

export function isBlank(row: readonly string[]): boolean {
  return row.every((cell) => cell.trim() === '');
}

/** How many cells a row has up to its last one that is not blank. */
export function extentOf(row: readonly string[]): number {
  let extent = row.length;
  while (extent > 0 && row[extent - 1]!.trim() === '') extent--;
  return extent;
}
