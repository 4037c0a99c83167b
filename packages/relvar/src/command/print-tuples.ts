import type { Relation } from '@relvar/core';
import { readColumns, writerOf } from '@relvar/core/columns';
import { type CsvNote, toCsvChunks } from '@relvar/csv';
import { listNotes } from './fault-list.js';
import { jsonWriterFor } from './json-values.js';
import { writeWhole } from './output-file.js';
import { harmless, note, print } from './terminal.js';

export interface PrintFlags {
  readonly escapeFormulas: boolean;
  readonly output?: string;
  readonly outputSeparator?: string;
  readonly jsonValues?: boolean;
}

const CHUNK = 2 ** 16;
const ROWS_AT_ONCE = 1024;

/** One tuple to a line, also in an array. */
function* jsonOf(
  relation: Relation,
  degree: number,
  asArray: boolean,
  flags: PrintFlags,
): Generator<string> {
  const { size, rows, columns } = readColumns(relation);
  const members = [...relation.heading].slice(0, degree).map((attribute, position) => {
    const name = JSON.stringify(attribute.name);
    const toJson = flags.jsonValues ? jsonWriterFor(attribute) : JSON.stringify;
    return writerOf(attribute, columns[position]!, (written) => `${name}:${toJson(written)}`);
  });
  let text = asArray ? '[\n' : '';
  let written: string[][] = [];
  for (let at = 0; at < size; at++) {
    if (at % ROWS_AT_ONCE === 0) {
      const length = Math.min(ROWS_AT_ONCE, size - at);
      const numbers = Array.from({ length }, (_, next) => rows?.[at + next] ?? at + next);
      written = members.map((write) => write(numbers));
    }
    const json = `{${written.map((cells) => cells[at % ROWS_AT_ONCE])}}`;
    text += asArray ? `  ${json}${at + 1 < size ? ',' : ''}\n` : `${json}\n`;
    if (text.length < CHUNK) continue;
    yield harmless(text);
    text = '';
  }
  yield harmless(asArray ? `${text}]\n` : text);
}

/** CSV has no escapes, so only a terminal gets them. */
export const printCsv = (text: string): Promise<boolean> =>
  print(process.stdout.isTTY ? harmless(text) : text);

/** Prints each tuple's first `degree` values, or writes them to the file that the flags name. */
export async function printTuples(
  relation: Relation,
  format: 'csv' | 'json' | 'jsonl',
  flags: PrintFlags,
  degree = relation.heading.degree,
): Promise<void> {
  const { escapeFormulas, output, outputSeparator: separator } = flags;
  const notes: CsvNote[] = [];
  const columns = Array.from(relation.heading, ({ name }) => name).slice(0, degree);
  const onNote = (each: CsvNote): unknown => notes.push(each);
  const chunks =
    format === 'csv'
      ? toCsvChunks(relation, { columns, separator, escapeFormulas, onNote })
      : jsonOf(relation, degree, format === 'json', flags);
  if (output !== undefined) await writeWhole(output, chunks);
  else for (const chunk of chunks) if (!(await (format === 'csv' ? printCsv : print)(chunk))) break;
  if (notes.length > 0) note(listNotes(output ?? '(stdout)', notes).trimEnd());
}
