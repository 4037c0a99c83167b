import {
  type Expression,
  from,
  type Operand,
  type OutputOptions,
  type ValuesIn,
} from '@relvar/algebra';
import { type Node, ordered } from '@relvar/algebra/tree';
import type { Database, Heading, Relation, Relvar } from '@relvar/core';
import { expectProperties, unknownName } from '@relvar/core/columns';
import { Migration, type MigrationPlan } from './migration/migration.js';
import { expectOptions, type MigrationOptions, type MigrationSteps } from './migration/steps.js';
import { planQuery, type QueryStep } from './query/plan.js';
import { prepareQuery } from './query/run.js';
import { Scope } from './scope.js';
import { StoredRelvar } from './stored-relvar.js';
import { streamOf, type TupleStream } from './stream.js';
import { type StoredIssue, verify } from './verify.js';

type StoredOf<Given> = Given extends { readonly heading: Heading<infer Values, infer Defaulted> }
  ? StoredRelvar<Values, Defaulted>
  : StoredRelvar;

/** A query's tree, with a last step if the options ask for one. */
function treeOf(place: string, query: Operand, options: object): Node {
  const order = ordered(place, from(query).node, options);
  return order.terms || order.offset > 0 || order.limit < Infinity ? order : order.operand;
}

/** The relvars of a database. It iterates as `[name, relvar]` pairs. */
export class Store<Relvars extends Readonly<Record<string, Relvar>> = Record<string, Relvar>> {
  readonly #scope: Scope;
  readonly #relvars: ReadonlyMap<string, StoredRelvar>;

  /** @internal */
  constructor(scope: Scope) {
    this.#scope = scope;
    this.#relvars = new Map(
      Array.from(scope.schema.tables, ([name, table]) => [name, new StoredRelvar(scope, table)]),
    );
  }

  /** The views of its database. `@relvar/language` knows them by name, and `views.name(store)` is a query. */
  get views(): Readonly<Record<string, (store: Iterable<readonly [string, Operand]>) => Operand>> {
    return this.#scope.schema.views as never;
  }

  /** The relvar of that name. Throws if there is none. */
  get<Name extends keyof Relvars & string>(name: Name): StoredOf<Relvars[Name]> {
    const relvar = this.#relvars.get(name);
    if (!relvar) throw new TypeError(unknownName('relvar', name, this.#relvars.keys()));
    return relvar as StoredOf<Relvars[Name]>;
  }

  has(name: string): boolean {
    return this.#relvars.has(name);
  }

  [Symbol.iterator](): IterableIterator<[string, StoredRelvar]> {
    return this.#relvars.entries();
  }

  /**
   * Runs `work` on a store whose changes are all or nothing. Foreign keys and constraints are checked
   * when it ends. Transactions nest. Inside, use only the store that `work` is given.
   */
  transaction<Result>(work: (store: Store<Relvars>) => Result | Promise<Result>): Promise<Result> {
    return this.#scope.change('any', async (session, unchecked) =>
      work(new Store(new Scope(this.#scope.schema, session, this.#scope.version, unchecked))),
    );
  }

  /**
   * Computes a query in the database, as far as that gives the same result, and the rest in memory.
   * With `orderBy`, the relation iterates in that order.
   */
  async query<Given extends Operand>(
    query: Given,
    options: OutputOptions<ValuesIn<Given>, Expression> = {},
  ): Promise<Relation<ValuesIn<Given>, never>> {
    const { schema, session } = this.#scope;
    const run = prepareQuery(session.engine, schema.tables, treeOf('query', query, options));
    const result = await run(session);
    return result as unknown as Relation<ValuesIn<Given>, never>;
  }

  /**
   * The tuples that `query` would give, in bounded memory, for `for await` or `toCsvChunks`. An
   * iteration holds a connection until it ends.
   */
  stream<Given extends Operand>(
    query: Given,
    options: OutputOptions<ValuesIn<Given>, Expression> = {},
  ): TupleStream<ValuesIn<Given>> {
    const stream = streamOf(this.#scope, treeOf('stream', query, options));
    return stream as unknown as TupleStream<ValuesIn<Given>>;
  }

  /** The SQL that `query` would run, and the operators that it would then run in memory. */
  explain<Given extends Operand>(
    query: Given,
    options: OutputOptions<ValuesIn<Given>, Expression> = {},
  ): QueryStep[] {
    const { schema, session } = this.#scope;
    return planQuery(session.engine, schema.tables, treeOf('explain', query, options), true).steps;
  }

  /**
   * What `migrate` would change, and the tuples that stand in its way, 1,000 at most by default. It
   * changes nothing.
   */
  async planMigration<Next extends Readonly<Record<string, Relvar>>>(
    next: Database<Next>,
    steps: MigrationSteps = {},
    options: MigrationOptions & { readonly maxIssues?: number } = {},
  ): Promise<MigrationPlan> {
    expectOptions('planMigration', options, true);
    const migration = new Migration('planMigration', this.#scope, next, steps);
    return migration.plan(options.maxIssues ?? 1000, options);
  }

  /**
   * Moves the store to the definitions of `next`, all or nothing, and gives the store to use from
   * then on. It throws a `RefusalError` if any tuple would be refused or would merge with another.
   *
   * @example
   * const migrated = await store.migrate(next, { relvars: { parts: { rename: { COLOR: 'COLOUR' } } } });
   */
  async migrate<Next extends Readonly<Record<string, Relvar>>>(
    next: Database<Next>,
    steps: MigrationSteps = {},
    options: MigrationOptions = {},
  ): Promise<Store<Next>> {
    expectOptions('migrate', options, false);
    return new Store(await new Migration('migrate', this.#scope, next, steps).run(options));
  }

  /** Finds what other writers have done that the dictionary refuses, 1,000 at most by default. */
  async verify(options: { readonly maxIssues?: number } = {}): Promise<StoredIssue[]> {
    expectProperties('verify', options as unknown, ['maxIssues']);
    const { maxIssues = 1000 } = options;
    if (!(maxIssues >= 1)) throw new TypeError('verify: the option "maxIssues" must be 1 or more');
    return this.#scope.session.read((session) => verify(session, this.#scope.schema, maxIssues));
  }
}
