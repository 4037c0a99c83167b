import { appendFileSync } from 'node:fs';
import Papa from 'papaparse';
import { sharedFile } from '../harness/temporary.js';
import type { Shape } from '../load/shapes.js';

const ROWS_AT_ONCE = 2000;

/** Every cell is quoted, or the lines end as on Windows. */
export type Style = 'quoted' | 'crlf';

/** The path of a CSV file with this many rows. */
export function fileOf(shape: Shape, count: number, style?: Style): string {
  const newline = style === 'crlf' ? '\r\n' : '\n';
  const isText = Object.values(shape.fields).map(({ kind }) => kind === 'text');
  const quotes = (cell: string, place: number): boolean =>
    style === 'quoted' || (shape.quotesText === true && isText[place]! && cell !== '');
  return sharedFile(`${shape.name}-${count}${style ? `-${style}` : ''}.csv`, (path) => {
    const make = shape.maker();
    for (let start = 0; start < count; start += ROWS_AT_ONCE) {
      const length = Math.min(ROWS_AT_ONCE, count - start);
      const rows = Array.from({ length }, (_, at) => make(start + at));
      const text = Papa.unparse(rows, { header: start === 0, newline, quotes });
      appendFileSync(path, text + newline);
    }
  });
}
