import { Body, tuplesOf } from './body.js';
import { findTuple } from './changes/lookup.js';
import { FIRST_STATE, STATE, type State } from './changes/state.js';
import type { Heading } from './heading.js';
import type { AnyValues, TupleInput, TupleJson } from './tuples/inference.js';
import type { KnownJson, WithKnownJson, Writing } from './tuples/json.js';
import { objectOf, type Tuple } from './tuples/tuple.js';
import { writtenTuples } from './tuples/writer.js';
import { showContents, tupleTexts } from './values/deep-equality.js';

/** A heading and a body. A relvar can stand wherever one is read, for the relation it holds. */
export class Relation<Values = AnyValues, Defaulted = string, Json = unknown>
  implements Iterable<Tuple<Values, Json>>
{
  /** For the compiler only, which types `toJSON()` by it. */
  declare readonly '~json'?: Writing<Json>;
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
    showContents(this, tupleTexts);
  }

  /** The tuples as they are now. Later changes do not show in it. */
  get body(): Body<Values, Defaulted, Json> {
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
  [Symbol.iterator](): IterableIterator<Tuple<Values, Json>> {
    return tuplesOf(this.#state.layout, this.#state.version.pin());
  }

  toJSON<Self>(this: WithKnownJson<Self>): KnownJson<Self, Values>[];
  toJSON(): TupleJson<Values>[];
  toJSON(): unknown[] {
    return writtenTuples(this.#state.layout, this.#state.version);
  }

  /** Plain objects of values, with the declared spellings. */
  toObjects(): Values[] {
    const { layout, version } = this.#state;
    const objects: Values[] = [];
    for (let row = version.next(0); row < version.length; row = version.next(row + 1))
      objects.push(objectOf(layout, version.table.row(row)) as Values);
    return objects;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    const tuples = [];
    for (const tuple of this) if (tuples.push(new Map(tuple)) === 20) break;
    return { attributes: [...this.#state.layout.names], keys: this.keys, size: this.size, tuples };
  }

  /** @internal */
  get [STATE](): State {
    return this.#state;
  }

  /** @internal */
  get [FIRST_STATE](): State {
    if (!this.#state.layout.domains.some(({ optional }) => optional)) return this.#state;
    throw new TypeError(
      'an older copy of @relvar/core cannot read optional attributes; upgrade it',
    );
  }
}
