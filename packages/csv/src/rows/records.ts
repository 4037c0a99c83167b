import { RefusalError } from '@relvar/core';
import { show } from '@relvar/core/columns';
import { type Block, blockOf, fromLine, joinBlocks, tooLong } from '../text/blocks.js';
import { Cutter, type Records } from './cutter.js';
import type { Dialect } from './parse.js';

/** The refusal of the row at which parsing stopped. `rest` starts with that row. */
function refusalOf({ stop, next }: Records, rest: Block, dialect: Dialect, limit: number) {
  const { cause, line } = stop!;
  if (cause === 'tooLong' || cause === 'openTooLong')
    return tooLong(next, limit, cause === 'openTooLong');
  const { quote, escape: escaper } = dialect;
  const { text } = fromLine(rest, line);
  const refusal = (message: string) => new RefusalError([{ code: 'bad_quote', message, line }]);
  if (cause === 'open' && !(quote && text.includes(quote)))
    return refusal(`the file ends with ${show(escaper)}, which escapes nothing`);
  const remedy =
    !escaper && text.slice(0, text.indexOf('\n')).includes(`\\${quote}`)
      ? 'if a backslash makes the quote after it plain, set the option "escape" to "\\"'
      : `write a quote inside it as ${quote}${quote}, or if quotes are plain text in this file, set the option "quote" to "none"`;
  const fault = cause === 'open' ? 'is never closed' : 'is not closed at the end of its cell';
  return refusal(`a quote opens here and ${fault}; ${remedy}`);
}

/** Cuts blocks into records. A row whose quote is open waits for the next block. */
export async function* recordsOf(
  blocks: AsyncIterator<Block>,
  dialect: Dialect,
  limit: number,
): AsyncGenerator<Records> {
  const cutter = new Cutter(dialect, limit);
  let block = blockOf('', 1);
  let waiting = 0;
  for (let ended = false; !ended; ) {
    const next = await blocks.next();
    ended = Boolean(next.done);
    if (!ended) block = joinBlocks(block, next.value);
    // Waiting for twice as much text keeps the time for a long row linear.
    if (!ended && block.text.length < Math.min(2 * waiting, limit)) continue;
    const records = cutter.cut(block);
    block = fromLine(block, records.next);
    waiting = block.text.length;
    yield records;
    if (records.stop && (ended || records.stop.cause !== 'open'))
      throw refusalOf(records, block, dialect, limit);
  }
}
