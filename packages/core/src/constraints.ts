import { show, showNames } from './display.js';
import type { AnyValues } from './inference.js';
import type { Layout } from './layout.js';
import { isIterable, isRecord } from './shapes.js';
import type { Tuple } from './tuple.js';
import { expectFunction } from './verdict.js';

/** Judges a whole tuple: truthy accepts, and falsy or a thrown `TypeError` refuses. */
export type Check<Values = AnyValues> = (tuple: Tuple<Values>) => unknown;

/** The positions of a key's attributes. */
export type Key = readonly number[];

export function sameKey(a: Key, b: Key): boolean {
  return a.length === b.length && a.every((position) => b.includes(position));
}

/** The keys of a definition, checked against its heading. */
export function compileKeys(layout: Layout, spec: unknown = []): Key[] {
  const place = `the option "keys", written like [['ID']]`;
  if (!isIterable(spec)) throw new TypeError(`${place}: expected a list, got ${show(spec)}`);
  const keys: Key[] = [];
  for (const names of spec) {
    const key = layout.positionsOf(place, names);
    if (keys.some((other) => sameKey(key, other))) {
      throw new TypeError(`the key ${showNames(layout.namesAt(key))} is listed twice`);
    }
    keys.push(key);
  }
  return keys;
}

/** The checks of a definition, copied. */
export function copyChecks(spec: unknown = {}): Readonly<Record<string, Check>> {
  if (!isRecord(spec)) {
    throw new TypeError(`the option "checks": expected { name: function }, got ${show(spec)}`);
  }
  const checks = { ...spec };
  for (const name of Object.keys(checks)) expectFunction(`check ${show(name)}`, checks[name]);
  return Object.freeze(checks as Record<string, Check>);
}
