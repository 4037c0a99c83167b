import type { Database, Relation } from '@relvar/core';
import { toDictionary } from '@relvar/dictionary';

/** A database as it stood when a call was made, to make a store or its next version from. */
export interface Blueprint {
  readonly source: Database;
  readonly dictionary: string;
  readonly bodies: ReadonlyMap<string, Relation>;
}

export function blueprintOf(place: string, given: unknown): Blueprint {
  const source = given as Database;
  if (!Array.isArray(source?.foreignKeys))
    throw new TypeError(`${place} takes a Database, as in new Database({ parts })`);
  return {
    source,
    dictionary: JSON.stringify(toDictionary(source), null, 2),
    bodies: new Map(Array.from(source, ([name, relvar]) => [name, relvar.snapshot()])),
  };
}
