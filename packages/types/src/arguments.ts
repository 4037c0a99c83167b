const isRecord = (value: unknown): value is object =>
  ({}).toString.call(value) === '[object Object]';

/** A frozen copy of a type's argument. Throws at anything that a dictionary could not store. */
export const copyData = (value: unknown): unknown => {
  if (Array.isArray(value)) return Object.freeze([...value].map(copyData));
  if (isRecord(value)) {
    return Object.freeze(
      Object.fromEntries(
        copyData(Object.entries(value).filter((entry) => entry[1] !== undefined)) as never,
      ),
    );
  }
  const data =
    value === null ||
    value instanceof RegExp ||
    Number.isFinite(value) ||
    // A string, boolean, bigint or function, but no factory.
    (/^(st|b|f)/.test(typeof value) && !(value as Record<string, unknown>)['~relvar.factory.v1']);
  if (data) return value;
  throw TypeError('expected data or a type');
};

/** An expression for a function, or for data that `copyData` passed. */
export const sourceOf = (value: unknown): string => {
  if (Array.isArray(value)) return `[${value.map(sourceOf)}]`;
  if (isRecord(value)) return `Object.fromEntries(${sourceOf(Object.entries(value))})`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'function') return `${value}`;
  if (/e code] }$/.test(`${value}`)) return value.name;
  // The source of a method is no expression until it stands in an object.
  return /^(function\b|\(|[^'"(]*=>)/.test(`${value}`)
    ? `${value}`
    : `Object.values({${value}})[0]`;
};
