import { type Block, LINE_BREAKS } from '../text/blocks.js';

/** The characters that give a file its shape. */
export interface Dialect {
  /** With a space after it, it stands for one that may have a space after it. */
  readonly separator: string;
  readonly quote?: string;
  readonly escape?: string;
  readonly comment?: string;
}

export const LF = 10;
export const NO_CHARACTER = -1;

export const codeOf = (mark: string | undefined): number => mark?.charCodeAt(0) ?? NO_CHARACTER;

/** Reads any cell of a block as a string, whatever quotes, escapes and line breaks it has. */
export class CellScanner {
  /** Where the last cell ended, at a separator or a line break, and on which line. */
  at = 0;
  line = 0;
  #breaks: string[] | undefined;

  constructor(
    readonly block: Block,
    readonly dialect: Dialect,
  ) {}

  /** Reads to the separator or line break after a cell, unless the cell has a fault. */
  readCell(from: number, line: number): string | { cause: 'open' | 'badQuote' } {
    const { text } = this.block;
    const separator = codeOf(this.dialect.separator);
    const quote = codeOf(this.dialect.quote);
    const escaper = codeOf(this.dialect.escape);
    const quoted = text.charCodeAt(from) === quote;
    let cell = '';
    let start = quoted ? from + 1 : from;
    this.line = line;
    for (this.at = start; this.at < text.length; this.at++) {
      const { at } = this;
      const code = text.charCodeAt(at);
      if (!quoted && (code === separator || code === LF)) return cell + text.slice(start, at);
      if (code === LF) {
        cell += text.slice(start, at) + this.#takeBreak();
        start = at + 1;
      } else if (code === escaper) {
        const next = text.charCodeAt(at + 1);
        // Any other pair, such as \N, stays as it is.
        if (next !== quote && next !== separator && next !== escaper && next !== LF) continue;
        cell += text.slice(start, at) + (next === LF ? this.#takeBreak() : text[at + 1]);
        start = ++this.at + 1;
      } else if (quoted && code === quote) {
        cell += text.slice(start, at);
        start = ++this.at;
        if (text.charCodeAt(start) === quote) continue;
        for (; text.charCodeAt(this.at) !== separator && text[this.at] !== '\n'; this.at++)
          if (text[this.at]!.trim() !== '') return { cause: 'badQuote' };
        return cell;
      }
    }
    return { cause: 'open' };
  }

  /** A break inside a cell is data, so it goes back to what the file had. */
  #takeBreak(): string {
    const { raw, line } = this.block;
    this.#breaks ??= raw.includes('\r') ? raw.match(LINE_BREAKS)! : [];
    return this.#breaks[this.line++ - line] ?? '\n';
  }
}

/** The cells of a block's first row and the line after it, unless it has a fault. */
export function firstRow(
  block: Block,
  dialect: Dialect,
): { cells: string[]; next: number } | undefined {
  const scanner = new CellScanner(block, dialect);
  const cells: string[] = [];
  for (let [at, line] = [0, block.line]; ; line = scanner.line) {
    const cell = scanner.readCell(at, line);
    if (typeof cell !== 'string') return undefined;
    cells.push(cell);
    if (block.text[scanner.at] === '\n') return { cells, next: scanner.line + 1 };
    at =
      scanner.at +
      (block.text.startsWith(dialect.separator, scanner.at) ? dialect.separator.length : 1);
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
