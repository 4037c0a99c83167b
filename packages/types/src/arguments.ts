const MAX_DEPTH = 32;

/** A frozen copy of a type's argument. Throws at anything that a dictionary could not store. */
export function copyData(value: unknown, depth = 0): unknown {
  const prototype: unknown = Object.getPrototypeOf(value ?? 0) ?? Object.prototype;
  const copy = (item: unknown) => copyData(item, depth + 1);
  if (depth < MAX_DEPTH) {
    if (value instanceof RegExp) return RegExp(value);
    if (Array.isArray(value)) return Object.freeze(Array.from(value, copy));
    if (!Object.getPrototypeOf(prototype) && typeof value === 'object') {
      const given = Object.entries(value!).filter((entry) => entry[1] !== undefined);
      return Object.freeze(Object.fromEntries(given.map(([name, item]) => [name, copy(item)])));
    }
    if (typeof value === 'function' ? !('~relvar.factory.v1' in value) : isScalar(value)) {
      return value === 0 ? 0 : value;
    }
  }
  throw TypeError('arguments must be JSON, bigints, RegExps or types, and a factory is no type');
}

function isScalar(value: unknown): boolean {
  return value === null || Number.isFinite(value) || /^(st|b)/.test(typeof value);
}

/** An expression for a function, or for data that `copyData` passed. */
export function sourceOf(value: unknown): string {
  if (typeof value === 'function') {
    const source = `${value}`;
    if (source.endsWith('[native code] }')) return value.name;
    // The source of a method is no expression until it stands in an object.
    return /^(function\b|\(|[^'"(]*=>)/.test(source) ? source : `Object.values({${source}})[0]`;
  }
  if (Array.isArray(value)) return `[${value.map(sourceOf)}]`;
  if (value instanceof RegExp) return `${value}`;
  if (value && typeof value === 'object') {
    // A computed name, so that `__proto__` is an ordinary one.
    return `{${Object.entries(value).map(([name, item]) => `[${sourceOf(name)}]:${sourceOf(item)}`)}}`;
  }
  return typeof value === 'bigint' ? `${value}n` : JSON.stringify(value);
}
