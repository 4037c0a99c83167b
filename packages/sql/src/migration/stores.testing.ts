import { Relvar } from '@relvar/core';
import { asSet, tuplesOf } from '../engines.testing.js';

/** A relvar from `{ name: type }`, where a type may also be the rest of an attribute. */
export function relvar(types, options) {
  const attributes = Object.entries(types).flatMap(([name, type]) =>
    type ? { name, ...(typeof type === 'function' ? { type } : type) } : [],
  );
  return new Relvar(attributes, options);
}

export async function contentsOf(store) {
  const contents = {};
  for (const [name, stored] of store) contents[name] = asSet(await tuplesOf(stored));
  return contents;
}
