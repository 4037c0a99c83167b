import { type LoadCsvOptions, MAX_ROW_LENGTH } from '../options.js';
import { type Block, blockOf, blocksOf, fromLine, joinBlocks } from './blocks.js';
import { decode } from './decode.js';
import type { Source } from './source.js';

/** The header is looked for in this many lines. */
export const OPENING_LINES = 100;

/** A file whose first lines have been read, for finding the header in. */
export interface FileText {
  readonly opening: Block;
  /** From an option, or from Excel's `sep=` line, which is then no part of `opening`. */
  readonly separator: string | undefined;
  readonly rest: AsyncGenerator<Block>;
}

/** Starts to read. The caller ends that with `rest.return()`. */
export async function openText(source: Source, options: LoadCsvOptions): Promise<FileText> {
  const { encoding, maxRowLength = MAX_ROW_LENGTH, headerLine = 1, exact } = options;
  const rest = blocksOf(decode(source.pieces(), encoding), maxRowLength);
  let opening = blockOf('', 1);
  let declared: string | undefined;
  while (opening.count <= OPENING_LINES && opening.text.length <= 2 * maxRowLength) {
    const next = await rest.next();
    if (next.done) break;
    opening = joinBlocks(opening, next.value);
    if (opening.line === 1 && !exact)
      declared = /^"?sep=([^"\n])"?[,;\t| ]*\n/i.exec(opening.text)?.[1];
    opening = fromLine(opening, Math.max(opening.line, headerLine, declared ? 2 : 1));
  }
  return { opening, separator: options.separator ?? declared, rest };
}
