import type { Node } from '@relvar/algebra/tree';
import type { Heading, Issue, Relation, Relvar, Tuple } from '@relvar/core';
import type { StoredLoader } from './loading/stored-loader.js';
import { streamQuery } from './query/stream.js';
import type { Scope } from './scope.js';
import { handedOver } from './transactions/hand-over.js';

/** Under this key, `@relvar/csv` finds the `Stored` of a stored relvar or a stream. */
export const STORED = Symbol.for('relvar.stored.v1');

export interface Stored {
  pages(): AsyncIterable<Relation>;
  /** An empty relvar with the definition, if rows can be loaded. */
  readonly template?: Relvar;
  /** Runs `work` as one change. */
  load?<Result>(
    report: (issue: Issue) => void,
    work: (loader: StoredLoader) => Promise<Result>,
  ): Promise<Result>;
}

/** The tuples of a query, fetched as they are read. Each iteration runs the query anew. */
export interface TupleStream<Values = Record<string, unknown>>
  extends AsyncIterable<Tuple<Values>> {
  readonly heading: Heading<Values, never>;
}

export const pagesOfQuery = ({ session, schema }: Scope, query: Node): AsyncIterable<Relation> =>
  handedOver((give) => streamQuery(session, schema.tables, query, give));

export function streamOf(scope: Scope, query: Node): TupleStream {
  const stored: Stored = { pages: () => pagesOfQuery(scope, query) };
  const stream = {
    heading: query.heading as unknown as TupleStream['heading'],
    async *[Symbol.asyncIterator]() {
      for await (const page of stored.pages()) for (const tuple of page) yield tuple;
    },
  };
  return Object.defineProperty(stream, STORED, { value: stored });
}
