import type { Layout } from './attributes/layout.js';
import { findTuple } from './changes/lookup.js';
import type { Version } from './storage/version.js';
import type { AnyValues, TupleInput, TupleJson } from './tuples/inference.js';
import type { KnownJson, WithKnownJson, Writing } from './tuples/json.js';
import { makeTuple, type Tuple } from './tuples/tuple.js';
import { writtenTuples } from './tuples/writer.js';
import { showContents, tupleTexts } from './values/deep-equality.js';

/** A set of tuples that never changes. */
export class Body<Values = AnyValues, Defaulted = string, Json = unknown>
  implements Iterable<Tuple<Values, Json>>
{
  /** For the compiler only, which types `toJSON()` by it. */
  declare readonly '~json'?: Writing<Json>;
  readonly size: number;
  readonly #layout: Layout;
  readonly #version: Version;

  /** @internal */
  constructor(layout: Layout, version: Version) {
    this.#layout = layout;
    this.#version = version.pin();
    this.size = version.size;
    showContents(this, tupleTexts);
    Object.freeze(this);
  }

  /** Whether it holds the tuple that this input stands for. */
  has<Given>(tuple: TupleInput<Values, Defaulted, Given>): boolean {
    return findTuple(this.#layout, this.#version, tuple) >= 0;
  }

  toJSON<Self>(this: WithKnownJson<Self>): KnownJson<Self, Values>[];
  toJSON(): TupleJson<Values>[];
  toJSON(): unknown[] {
    return writtenTuples(this.#layout, this.#version);
  }

  [Symbol.iterator](): IterableIterator<Tuple<Values, Json>> {
    return tuplesOf(this.#layout, this.#version.pin());
  }
}

/** Visits a version that has been pinned for it, and lets go when it ends. */
export function* tuplesOf<Values>(
  layout: Layout,
  version: Version,
): IterableIterator<Tuple<Values>> {
  try {
    for (let row = version.next(0); row < version.length; row = version.next(row + 1)) {
      yield makeTuple(layout, version.table.row(row));
    }
  } finally {
    version.holders--;
  }
}
