import { Body } from './body.js';
import type { Key } from './constraints.js';
import type { Heading } from './heading.js';
import type { AnyValues, Json, TupleInput } from './inference.js';
import type { Layout } from './layout.js';
import { findTuple } from './lookup.js';
import type { Version } from './storage/version.js';
import type { Tuple } from './tuple.js';

/** What a relation reads from. A relvar's `version` moves on with each change. */
export interface State {
  readonly layout: Layout;
  readonly keys: readonly Key[];
  readonly version: Version;
}

/** Any copy of this package reaches a relation's state through this key. */
const STATE = Symbol.for('relvar.state.v1');

export function stateOf(relation: unknown): State | undefined {
  return (relation as { [STATE]?: State } | undefined)?.[STATE];
}

/** A heading and a body. A relvar can stand wherever one is read, for the relation it holds. */
export class Relation<Values = AnyValues, Defaulted = string> implements Iterable<Tuple<Values>> {
  readonly heading: Heading<Values, Defaulted>;
  /** The declared keys, in the declared spellings. */
  readonly keys: readonly (readonly string[])[];
  readonly #state: State;

  /** @internal */
  constructor(heading: Heading<Values, Defaulted>, state: State) {
    this.heading = heading;
    this.keys = Object.freeze(state.keys.map((key) => state.layout.namesAt(key)));
    this.#state = state;
    for (const name of ['heading', 'keys']) Object.defineProperty(this, name, { writable: false });
  }

  /** The tuples as they are now. Later changes do not show in it. */
  get body(): Body<Values, Defaulted> {
    return new Body(this.#state.layout, this.#state.version);
  }

  get size(): number {
    return this.#state.version.size;
  }

  /** Whether it holds this tuple. A value outside its type gives false; a wrong name throws. */
  has<Given>(tuple: TupleInput<Values, Defaulted, Given>): boolean {
    return findTuple(this.#state.layout, this.#state.version, tuple) >= 0;
  }

  /** Visits the tuples that there were when iteration began, whatever changes meanwhile. */
  [Symbol.iterator](): IterableIterator<Tuple<Values>> {
    return this.body[Symbol.iterator]();
  }

  toJSON(): Json<Values>[] {
    return Array.from(this, (tuple) => tuple.toJSON());
  }

  /** @internal */
  get [STATE](): State {
    return this.#state;
  }
}
