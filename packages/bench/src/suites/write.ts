import { toCsv } from '@relvar/csv';
import * as aq from 'arquero';
import Papa from 'papaparse';
import { type Contender, contender, type Suite } from '../harness/contest.js';
import { digestOf } from '../harness/digest.js';
import { relvarFor } from '../load/ours.js';
import { isNumeric, rowsOf, type Shape } from '../load/shapes.js';
import { TABLES } from '../load/tables.js';

/** Typed arrays for numbers with no gaps. Dates stay text, which Arquero writes fastest. */
function arqueroTable(shape: Shape, count: number): aq.ColumnTable {
  const rows = rowsOf(shape, count);
  const columns = Object.entries(shape.fields).map(([name, field]) => {
    const texts = rows.map((row) => row[name]!);
    if (!isNumeric(field)) return [name, texts];
    if (field.optional) return [name, texts.map((text) => (text === '' ? null : Number(text)))];
    return [name, field.kind === 'integer' ? Int32Array.from(texts) : Float64Array.from(texts)];
  });
  return aq.table(Object.fromEntries(columns));
}

/** Reading a character joins the parts of a text, as writing it to a file would. */
function flat(text: string): string {
  return text.charCodeAt(text.length >> 1) >= 0 ? text : '';
}

const FORMATS = {
  CSV: {
    ours: (relvar: ReturnType<typeof relvarFor>) => toCsv(relvar),
    theirs: (table: aq.ColumnTable) => table.toCSV(),
    read: (text: string) => Papa.parse<object>(text, { header: true, skipEmptyLines: true }).data,
  },
  JSON: {
    ours: (relvar: ReturnType<typeof relvarFor>) => JSON.stringify(relvar),
    theirs: (table: aq.ColumnTable) => JSON.stringify(table.objects()),
    read: (text: string): object[] => JSON.parse(text),
  },
};

export const suite: Suite = (scale) => {
  const count = 1_000_000 * scale;
  return Object.entries(FORMATS).flatMap(([format, { ours, theirs, read }]) =>
    Object.entries(TABLES).map(([name, shape]) => {
      const numeric = Object.values(shape.fields).map(isNumeric);
      // Ours puts an apostrophe before text that a spreadsheet would run.
      const byValue = (cell: unknown, at: number): unknown =>
        cell === null || cell === ''
          ? ''
          : numeric[at]
            ? Number(cell)
            : `${cell}`.replace(/^'/, '');
      const writing = <Input>(setUp: () => Input, write: (input: Input) => string): Contender =>
        contender({
          setUp,
          run: (input) => flat(write(input)),
          digest: (text) => digestOf(read(text).map((row) => Object.values(row).map(byValue))),
          keepsInput: true,
        });
      const contenders = {
        Relvar: writing(() => relvarFor(shape).addAll(rowsOf(shape, count)), ours),
        Arquero: writing(() => arqueroTable(shape, count), theirs),
      };
      return { name: `${format}, ${name}`, units: count, contenders };
    }),
  );
};
