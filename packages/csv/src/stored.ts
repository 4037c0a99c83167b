import type { Heading, Issue, Relation, Relvar } from '@relvar/core';
import { Loader } from '@relvar/core/columns';

/** A stored relvar of `@relvar/sql`, or the `stream` of a store's query. */
export interface StoredTuples extends AsyncIterable<unknown> {
  readonly heading: Pick<Heading, 'degree' | 'locale'>;
}

/** A stored relvar of `@relvar/sql`. */
export interface StoredTarget extends StoredTuples {
  count(): Promise<number>;
}

/** Core's `Loader`, or one like it whose steps take time. */
export type AnyLoader = {
  [Step in 'addColumns' | 'addRows' | 'commit']: (
    ...given: Required<Parameters<Loader[Step]>>
  ) => ReturnType<Loader[Step]> | Promise<ReturnType<Loader[Step]>>;
};

/** Where a file's rows go. */
export interface Destination {
  /** A relvar with its definition. */
  readonly template: Relvar;
  /** Runs `work` as one change. */
  load<Result>(
    report: (issue: Issue) => void,
    work: (loader: AnyLoader) => Promise<Result>,
  ): Promise<Result>;
}

/** What is kept in a database has this under a key that neither package imports from the other. */
interface Stored extends Partial<Destination> {
  pages(): AsyncIterable<Relation>;
}

export const storedIn = (given: unknown): Stored | undefined =>
  Object(given)[Symbol.for('relvar.stored.v1')];

export function destinationOf(relvar: Relvar | StoredTarget): Destination {
  const stored = storedIn(relvar);
  if (stored?.load) return stored as Destination;
  const template = relvar as Relvar;
  return { template, load: (report, work) => work(new Loader(template, report)) };
}
