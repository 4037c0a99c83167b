/** Whether two values hold the same data. Private state of a class is out of its sight. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) {
    return a === b || Object.is(a, b);
  }
  const tagOf = (value: object): string => Object.prototype.toString.call(value);
  if (tagOf(a) !== tagOf(b)) return false;
  if (a instanceof Date || a instanceof RegExp)
    return Object.is(Number(a), Number(b)) && `${a}` === `${b}`;
  const entriesOf = (value: object): Map<unknown, unknown> =>
    new Map<unknown, unknown>(
      Symbol.iterator in value
        ? [...(value as Iterable<unknown>)].entries()
        : Object.entries(value),
    );
  const [ours, theirs] = [entriesOf(a), entriesOf(b)];
  return (
    ours.size === theirs.size &&
    [...ours].every(([key, value]) => theirs.has(key) && sameValue(value, theirs.get(key)))
  );
}
