import { show } from '@relvar/core/columns';
import { shapeOf } from '../cells/shapes.js';
import { type CsvNote, plural } from '../report/notes.js';
import { type Block, beforeLine, joinBlocks } from '../text/blocks.js';
import type { Records } from './cutter.js';
import { type Dialect, isBlank } from './parse.js';

interface Line {
  readonly line: number;
  readonly text: string;
}

/** The last lines of a block that say something, up to `most`, from the end backwards. */
function lastLines({ text, line, count }: Block, dialect: Dialect, most: number): Line[] {
  const { separator, quote = '', comment } = dialect;
  const found: Line[] = [];
  for (let end = text.length - 1, at = line + count - 1; at >= line && found.length < most; at--) {
    const start = end === 0 ? 0 : text.lastIndexOf('\n', end - 1) + 1;
    const own = text.slice(start, end);
    const isEmpty = own.replaceAll(separator[0]!, '').replaceAll(quote, '').trim() === '';
    if (!isEmpty && !(comment && own.startsWith(comment))) found.push({ line: at, text: own });
    end = start - 1;
  }
  return found;
}

/** The blocks less their last `count` lines that are not blank. A note says which those were. */
export async function* withoutFooter(
  blocks: AsyncIterable<Block>,
  dialect: Dialect,
  count: number,
  notes: CsvNote[],
): AsyncGenerator<Block> {
  const held: Block[] = [];
  let footer: Line[] = [];
  for await (const block of blocks) {
    held.push(block);
    footer = [...lastLines(block, dialect, count), ...footer].slice(0, count);
    while (held.length > 1 && held[1]!.line <= (footer.at(-1)?.line ?? Infinity))
      yield held.shift()!;
  }
  const first = footer.at(-1);
  if (!first) return;
  yield beforeLine(held.reduce(joinBlocks), first.line);
  const message = `the option "footer" skipped ${plural(footer.length, 'line')}, from ${show(first.text)} on`;
  notes.push({ option: 'footer', message, line: first.line });
}

/** A footer is looked for in this many rows, and compared with those above it. */
const WATCHED = 30;
const CLOSING_WORDS =
  /^\W*((grand |sub ?)?totals?|sum|summe|gesamt|page \d+|end of|sources?:|notes?:|generated (on|at|by)|printed (on|at|by)|\d+ (rows?|records?))(?![\p{L}\d])|^(©|--+ |\*\*)/iu;

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

const filledIn = ({ cells }: Row): string[] => cells.filter((cell) => cell.trim() !== '');

/** Keeps a file's last rows, to tell at its end whether some of them are no data. */
export class FooterWatch {
  #rows: Row[] = [];

  /** A row has `width` cells at least. */
  constructor(readonly width: number) {}

  look(given: Records): void {
    const last: Row[] = [];
    for (let at = given.count - 1; at >= 0 && last.length < WATCHED; at--) {
      const cells = given.row(at);
      if (!isBlank(cells)) last.unshift({ line: given.lines[at]!, cells });
    }
    this.#rows = [...this.#rows, ...last].slice(-WATCHED);
  }

  /** Whether a row stands apart from those of the table. */
  #isClosing(row: Row, table: readonly Row[]): boolean {
    const filled = filledIn(row);
    const place = row.cells.indexOf(filled[0]!);
    const label = filled[0]!.trim().slice(0, 200);
    const above = table.map(({ cells }) => cells[place] ?? '');
    const isStranger = !shapeOf(label) && above.every(shapeOf);
    const isSparse = table.every((each) => filledIn(each).length > filled.length);
    if (CLOSING_WORDS.test(label) && !above.some((cell) => CLOSING_WORDS.test(cell.slice(0, 200))))
      return isStranger || isSparse || place > 0 || /^\W*(\w+ ?){1,2}\W*$/.test(label.slice(0, 20));
    if (filled.length > 1 || !isSparse) return false;
    return (
      isStranger || place > 0 || (label.includes(' ') && (this.width > 2 || row.cells.length < 2))
    );
  }

  /** The note on the longest run of last rows that all stand apart. */
  note(): CsvNote | undefined {
    const rows = this.#rows;
    for (let start = Math.max(1, rows.length - WATCHED / 2); start < rows.length; start++) {
      const [table, footer] = [rows.slice(0, start), rows.slice(start)];
      if (!footer.every((row) => this.#isClosing(row, table))) continue;
      const lines = footer.flatMap(({ cells }) => cells.join('').split(/\r\n?|\n/));
      const count = lines.filter((line) => line.trim() !== '').length;
      const message = `if the file ends in a footer from line ${footer[0]!.line} on, set the option "footer" to ${count}`;
      return { option: 'footer', message, line: footer[0]!.line };
    }
    return undefined;
  }
}
