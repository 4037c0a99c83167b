import {
  type Attribute,
  type AttributeDefinition,
  expectDescription,
} from './attributes/attribute.js';
import { resolveLocale } from './attributes/case-folding.js';
import { Layout } from './attributes/layout.js';
import { Insertion } from './changes/insertion.js';
import { findByKey } from './changes/lookup.js';
import { rowsWhere, updateRows } from './changes/set-changes.js';
import { stateOf } from './changes/state.js';
import { Subscribers } from './changes/subscribers.js';
import { Variable } from './changes/variable.js';
import { type Check, compileChecks, copyFunctions } from './constraints/checks.js';
import { compileKeys } from './constraints/keys.js';
import { Heading } from './heading.js';
import { RowBatch } from './input/row-batch.js';
import { show } from './messages/display.js';
import { type Issue, RefusalError } from './messages/refusal.js';
import { expectProperties } from './messages/unknown-name.js';
import { Relation } from './relation.js';
import type { Table } from './storage/table.js';
import type { Version } from './storage/version.js';
import type { Definitions, KeyOf } from './tuples/definition.js';
import type {
  DefaultedOf,
  PartialInput,
  PartialInputOr,
  TupleInput,
  TuplesInput,
  ValuesOf,
} from './tuples/inference.js';
import type { JsonOf } from './tuples/json.js';
import { makeTuple, type Tuple } from './tuples/tuple.js';
import { isIterable, isRecord } from './values/guards.js';

export interface RelvarOptions<Values = Record<string, unknown>, Name extends string = string> {
  /** Candidate keys, such as `[['SNO', 'PNO']]`. No two tuples agree on all of a key. */
  readonly keys?: readonly KeyOf<Values, Name>[];
  /** Named functions that each tuple must pass. */
  readonly checks?: Readonly<Record<string, Check<Values>>>;
  /** How names ignore case. Defaults to that of a heading passed in, or else the environment's. */
  readonly locale?: string;
  /** For people to read. */
  readonly description?: string;
  /** How its files are read: options for `@relvar/csv`, which a dictionary saves. */
  readonly reading?: object;
}

/** What one committed change did to a relvar. No tuple is in both. */
export interface Change<Values = Record<string, unknown>, Json = unknown> {
  readonly added: Relation<Values, string, Json>;
  readonly removed: Relation<Values, string, Json>;
}

/** Some values of a tuple, or a function of a tuple that gives `Result`. */
type ValuesOrFunction<A extends AttributeDefinition, Given, Result = unknown> = PartialInputOr<
  ValuesOf<A>,
  Given,
  DefaultedOf<A>,
  (tuple: Tuple<ValuesOf<A>>) => Result
>;

/**
 * A variable that holds a relation. Every change is all or nothing, and bad input throws a
 * `RefusalError`.
 *
 * @example
 * const parts = new Relvar([{ name: 'PNO', type: String }], { keys: [['PNO']] });
 * parts.add({ pno: 'P1' });
 */
export class Relvar<
  const A extends AttributeDefinition = Attribute,
  const KeyNames extends string = string,
> extends Relation<ValuesOf<A>, DefaultedOf<A>, JsonOf<A>> {
  readonly #checks: Readonly<Record<string, Check>>;
  readonly #reading: Readonly<Record<string, unknown>> | undefined;
  readonly #variable: Variable;

  constructor(attributes: Definitions<A>, options: RelvarOptions<ValuesOf<A>, KeyNames> = {}) {
    expectProperties('new Relvar', options, ['keys', 'checks', 'locale', 'description', 'reading']);
    const { description, reading } = options;
    if (reading !== undefined && !isRecord(reading))
      throw new TypeError(`the option "reading": expected options, got ${show(reading)}`);
    expectDescription('new Relvar', description);
    const { locale = (attributes as Partial<Heading> | undefined)?.locale } = options;
    const layout = new Layout(attributes, resolveLocale(locale), description);
    const checks = copyFunctions<Check>('check', options.checks);
    const variable = new Variable(
      layout,
      compileKeys(layout, options.keys),
      compileChecks(layout, checks),
    );
    super(new Heading(layout), variable);
    this.#checks = checks;
    this.#reading = reading && Object.freeze({ ...reading });
    this.#variable = variable;
  }

  /** The declared checks, by name. */
  get checks(): Readonly<Record<string, Check>> {
    return this.#checks;
  }

  get description(): string | undefined {
    return this.#variable.layout.description;
  }

  get reading(): Readonly<Record<string, unknown>> | undefined {
    return this.#reading;
  }

  /** Adds a tuple given as a Map, a plain object or pairs. Adding an equal one changes nothing. */
  add<Given>(tuple: TupleInput<ValuesOf<A>, DefaultedOf<A>, Given>): this {
    this.#variable.change((table) => this.#insert(table, tuple, false));
    return this;
  }

  /** Adds a tuple, in place of any that has its values for the first key. */
  put<Given>(tuple: TupleInput<ValuesOf<A>, DefaultedOf<A>, Given>): this {
    this.#variable.change((table) => this.#insert(table, tuple, true));
    return this;
  }

  /** Why `add` would refuse this input now. It is empty if it would not. Nothing changes. */
  issuesFor(tuple: unknown): readonly Issue[] {
    try {
      this.#variable.rehearse((table) => this.#insert(table, tuple, false));
      return [];
    } catch (error) {
      if (error instanceof RefusalError) return error.issues;
      throw error;
    }
  }

  #insert(table: Table, tuple: unknown, replace: boolean): void {
    const variable = this.#variable;
    const batch = RowBatch.take(variable.layout);
    batch.push(tuple);
    if (replace) {
      batch.read();
      const row = variable.version.find(0, batch.cells);
      if (row >= 0 && !table.equals(row, batch.cells, 0)) table.delete(row);
    }
    new Insertion(variable, table, batch).store();
    batch.release();
  }

  /** Adds all of the tuples, or none. Until it returns, the relvar reads as it did before. */
  addAll<Given>(tuples: TuplesInput<ValuesOf<A>, DefaultedOf<A>, Given>): this {
    return this.#load(tuples, false);
  }

  /** The tuple with this key, written like `{ PNO: 'P3' }`. A whole tuple is a key too. */
  get<Given>(
    key: PartialInput<ValuesOf<A>, Given, DefaultedOf<A>>,
  ): Tuple<ValuesOf<A>, JsonOf<A>> | undefined {
    const { layout, version } = this.#variable;
    const row = findByKey(this.#variable, key);
    return row < 0 ? undefined : makeTuple(layout, version.table.row(row));
  }

  /** Replaces some values of the tuple with this key. Refuses if there is no such tuple. */
  update<Key, Changes>(
    key: PartialInput<ValuesOf<A>, Key, DefaultedOf<A>>,
    changes: PartialInput<ValuesOf<A>, Changes, DefaultedOf<A>>,
  ): this {
    const variable = this.#variable;
    variable.change((table) => {
      const row = findByKey(variable, key, true);
      const batch = RowBatch.take(variable.layout);
      batch.push(changes, table.row(row));
      batch.read();
      if (batch.issues.length > 0 || !table.equals(row, batch.cells, 0)) {
        table.delete(row);
        new Insertion(variable, table, batch).store();
      }
      batch.release();
    });
    return this;
  }

  /** Removes the tuple with this key, and tells whether there was one. */
  delete<Given>(tupleOrKey: PartialInput<ValuesOf<A>, Given, DefaultedOf<A>>): boolean {
    const variable = this.#variable;
    let row = -1;
    variable.change((table) => {
      row = findByKey(variable, tupleOrKey);
      if (row >= 0) table.delete(row);
    });
    return row >= 0;
  }

  /**
   * Changes every tuple that passes the test, all at once, and tells how many did pass.
   *
   * @example
   * lines.updateWhere({ ORDER: 7 }, (line) => ({ NO: line.get('NO') + 1 }));
   */
  updateWhere<Given, Changes, Result>(
    test: ValuesOrFunction<A, Given>,
    changes: ValuesOrFunction<A, Changes, PartialInput<ValuesOf<A>, Result, DefaultedOf<A>>>,
  ): number {
    return this.#changeWhere(test, (table, rows) =>
      updateRows(this.#variable, table, rows, changes),
    );
  }

  /** Removes every tuple that passes the test, and tells how many. */
  deleteWhere<Given>(test: ValuesOrFunction<A, Given>): number {
    return this.#changeWhere(test, (table, rows) => {
      for (const row of rows) table.delete(row);
    });
  }

  #changeWhere(test: unknown, edit: (table: Table, rows: readonly number[]) => void): number {
    let rows: readonly number[] = [];
    this.#variable.change((table) => {
      rows = rowsWhere(this.#variable, test);
      edit(table, rows);
    });
    return rows.length;
  }

  /** Calls `listener` once for each committed change that makes a difference. Returns the function that ends it. */
  subscribe(listener: (change: Change<ValuesOf<A>, JsonOf<A>>) => void): () => void {
    if (typeof listener !== 'function')
      throw new TypeError(`subscribe takes a function, not ${show(listener)}`);
    const variable = this.#variable;
    const { layout, keys } = variable;
    const relationOf = (version: Version) => new Relation(this.heading, { layout, keys, version });
    const own = (added: Version, removed: Version): void =>
      listener({ added: relationOf(added), removed: relationOf(removed) } as Change<
        ValuesOf<A>,
        JsonOf<A>
      >);
    variable.subscribers ??= new Subscribers();
    const { listeners } = variable.subscribers;
    listeners.add(own);
    return () => void listeners.delete(own);
  }

  clear(): this {
    return this.#load([], true);
  }

  /** The relation that the relvar holds now. Copies nothing; later changes do not show in it. */
  snapshot(): Relation<ValuesOf<A>, DefaultedOf<A>, JsonOf<A>> {
    const { layout, keys, version } = this.#variable;
    return new Relation(this.heading, { layout, keys, version: version.pin() });
  }

  /** Replaces the body with that of a relation that has the same attribute names. */
  assign(relation: Relation): this {
    const theirs = stateOf(relation)?.layout;
    if (!theirs) {
      throw new TypeError('assign takes a relvar or its snapshot()');
    }
    const issues = this.#variable.layout.differencesFrom(theirs.names);
    if (issues.length > 0) throw new RefusalError(issues);
    return this.#load(relation, true);
  }

  #load(tuples: unknown, replace: boolean): this {
    if (!isIterable(tuples)) {
      throw new TypeError(`addAll takes a synchronous iterable of tuples, not ${show(tuples)}`);
    }
    this.#variable.load(tuples, replace);
    return this;
  }
}
