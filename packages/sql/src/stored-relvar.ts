import { from } from '@relvar/algebra';
import { type Heading, RefusalError, type Tuple } from '@relvar/core';
import { type PartialInput, show, type TupleInput, type TuplesInput } from '@relvar/core/columns';
import { loadInto } from './loading/stored-loader.js';
import { standFor } from './query/sources.js';
import { loadRows } from './rows/load.js';
import { deleteRow, findRow, putRow, unnumbered, updateRow } from './rows/modify.js';
import { pagesOf, type Reader } from './rows/pages.js';
import { countRows, rowAt } from './rows/select.js';
import type { Scope } from './scope.js';
import { pagesOfQuery, STORED, type Stored } from './stream.js';
import type { Table } from './table.js';

/** A relvar whose body is a table. Its calls mean what a `Relvar`'s do, and refuse alike. */
export class StoredRelvar<Values = Record<string, unknown>, Defaulted = string>
  implements AsyncIterable<Tuple<Values>>
{
  readonly heading: Heading<Values, Defaulted>;
  readonly keys: readonly (readonly string[])[];
  readonly #scope: Scope;
  readonly #table: Table;

  /** @internal */
  constructor(scope: Scope, table: Table) {
    this.heading = table.template.heading as unknown as Heading<Values, Defaulted>;
    this.keys = table.template.keys;
    this.#scope = scope;
    this.#table = table;
    standFor(this, table);
    const stored: Stored = {
      template: table.template,
      pages: () => pagesOfQuery(scope, from(this as never).node),
      load: (report, work) => loadInto(scope, table, report, work),
    };
    Object.freeze(Object.defineProperty(this, STORED, { value: stored }));
  }

  async add<Given>(tuple: TupleInput<Values, Defaulted, Given>): Promise<void> {
    try {
      await this.#scope.change(this.#table, (session, unchecked) =>
        loadRows(session, unchecked, this.#table, [tuple], false),
      );
    } catch (error) {
      throw error instanceof RefusalError ? unnumbered(error.issues) : error;
    }
  }

  /** Adds a tuple, in place of any that has its values for the first key. */
  put<Given>(tuple: TupleInput<Values, Defaulted, Given>): Promise<void> {
    return this.#scope.change(this.#table, (session, unchecked) =>
      putRow(session, unchecked, this.#table, tuple),
    );
  }

  /** Adds all of the tuples, or none. It holds only a batch of them in memory. */
  async addAll<Given>(
    tuples: TuplesInput<Values, Defaulted, Given> | AsyncIterable<object>,
  ): Promise<void> {
    if (
      typeof tuples !== 'object' ||
      !tuples ||
      !(Symbol.iterator in tuples || Symbol.asyncIterator in tuples)
    ) {
      throw new TypeError(
        `addAll takes an iterable or an async iterable of tuples, not ${show(tuples)}`,
      );
    }
    const scope = this.#scope;
    await scope.change(this.#table, (session, unchecked) => {
      // Another relvar of this store must be read on the connection that the change is holding.
      const sibling = #scope in tuples && tuples.#scope.schema === scope.schema;
      const input = sibling ? tuples.#tuples((work) => work(session)) : tuples;
      return loadRows(session, unchecked, this.#table, input, !scope.unchecked);
    });
  }

  /** Inside a transaction, no other writer can change the tuple until it ends. */
  async get<Given>(
    key: PartialInput<Values, Given, Defaulted>,
  ): Promise<Tuple<Values> | undefined> {
    const { size, columns } = await this.#scope.session.read(async (session) =>
      findRow(session, this.#table, key, false, this.#scope.unchecked !== undefined),
    );
    return size > 0 ? ([...this.#table.relationOf(1, columns)][0] as Tuple<Values>) : undefined;
  }

  async has<Given>(tuple: TupleInput<Values, Defaulted, Given>): Promise<boolean> {
    return (
      (
        await this.#scope.session.read(async (session) =>
          findRow(session, this.#table, tuple, true),
        )
      ).size > 0
    );
  }

  update<Key, Changes>(
    key: PartialInput<Values, Key, Defaulted>,
    changes: PartialInput<Values, Changes, Defaulted>,
  ): Promise<void> {
    return this.#scope.change(this.#table, (session, unchecked) =>
      updateRow(session, unchecked, this.#table, key, changes),
    );
  }

  /** Tells whether there was such a tuple. */
  delete<Given>(tupleOrKey: PartialInput<Values, Given, Defaulted>): Promise<boolean> {
    return this.#scope.change(this.#table, async (session, unchecked) => {
      const found = await findRow(session, this.#table, tupleOrKey, false, true);
      if (found.size > 0) await deleteRow(session, unchecked, this.#table, rowAt(found, 0));
      return found.size > 0;
    });
  }

  clear(): Promise<void> {
    return this.#scope.change(this.#table, async (session, unchecked) => {
      await session.write(this.#table, { sql: `DELETE FROM ${this.#table.name}` });
      unchecked.removed(this.#table);
    });
  }

  count(): Promise<number> {
    return this.#scope.session.read((session) => countRows(session, this.#table));
  }

  /**
   * Fetches a page at a time, and holds no connection in between. A tuple that stays is visited
   * once; one that is added or removed meanwhile may or may not be.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<Tuple<Values>> {
    return this.#tuples((work) => this.#scope.session.read(work));
  }

  async *#tuples(read: Reader): AsyncGenerator<Tuple<Values>> {
    for await (const { size, columns } of pagesOf(read, this.#table)) {
      for (const tuple of this.#table.relationOf(size, columns)) yield tuple as Tuple<Values>;
    }
  }
}
