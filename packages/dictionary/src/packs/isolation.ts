/** Through this key, `@relvar/core` learns that a function runs in a sandbox, and makes many calls of it at once. */
export const ISOLATED = Symbol.for('relvar.isolated.v1');

/** Marks a function that does nothing but call another as sandboxed, if that one is. */
export function isolatedAs<Outer extends object>(outer: Outer, inner: unknown): Outer {
  const isolation: unknown = Reflect.get(Object(inner), ISOLATED);
  return isolation ? Object.defineProperty(outer, ISOLATED, { value: isolation }) : outer;
}
