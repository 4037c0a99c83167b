import type { Heading, Relation } from '@relvar/core';
import { readColumns } from '@relvar/core/columns';
import { type StoredTuples, storedIn } from './stored.js';
import { CsvWriter, type ToCsvOptions } from './writing/csv-writer.js';

function* inMemory(writer: CsvWriter, pieces: Iterable<string>): Generator<string> {
  yield* pieces;
  yield* writer.end();
}

async function* fromStore(
  writer: CsvWriter,
  pages: AsyncIterable<Relation>,
): AsyncGenerator<string> {
  for await (const page of pages) yield* writer.write(page);
  yield* writer.end();
}

/**
 * The text of a stored relvar, or of a store's `stream`, in pieces that are fetched as they are wanted.
 *
 * @example
 * await pipeline(toCsvChunks(store.stream(query)), createWriteStream('result.csv'));
 */
export function toCsvChunks(
  stored: StoredTuples,
  options?: ToCsvOptions,
): AsyncIterableIterator<string>;
/** The text of `toCsv` in pieces, for a stream. Later changes to a relvar do not show in them. */
export function toCsvChunks(relation: Relation, options?: ToCsvOptions): IterableIterator<string>;
export function toCsvChunks(
  given: Relation | StoredTuples,
  options: ToCsvOptions = {},
): IterableIterator<string> | AsyncIterableIterator<string> {
  const stored = storedIn(given);
  // This throws at what is no relation.
  if (!stored) readColumns(given as Relation);
  const writer = new CsvWriter(given.heading as Heading, options);
  return stored
    ? fromStore(writer, stored.pages())
    : inMemory(writer, writer.write(given as Relation));
}

/**
 * A relation as CSV: a header, then each tuple as `toJSON()` writes it. `loadCsv` gives the same
 * relation back with `{ exact: true, unescapeFormulas: true }`.
 */
export function toCsv(relation: Relation, options?: ToCsvOptions): string {
  if (storedIn(relation))
    throw new TypeError('toCsv takes a relation in memory; toCsvChunks writes one from a store');
  return [...toCsvChunks(relation, options)].join('');
}
