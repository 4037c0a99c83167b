const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 16777619);
  return mixed ^ (mixed >>> 15);
}

function withValue(before: number, value: unknown): number {
  let hash = mix(before, (typeof value).charCodeAt(1));
  if (typeof value === 'number') {
    // Adding zero turns -0 into 0.
    double[0] = value + 0;
    return mix(mix(hash, words[0]!), words[1]!);
  }
  const text = `${value}`;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return mix(hash, text.length);
}

/** Sums a hash of each row, so that order leaves no trace. */
export function digestOf(rows: Iterable<Iterable<unknown>>): string {
  let count = 0;
  let sum = 0;
  for (const row of rows) {
    let hash = 0;
    for (const value of row) hash = withValue(hash, value);
    sum = (sum + hash) | 0;
    count++;
  }
  return `${count} rows, ${sum}`;
}

export function* each<From, To>(items: Iterable<From>, convert: (item: From) => To): Generator<To> {
  for (const item of items) yield convert(item);
}

export function digestTuples(tuples: Iterable<{ values(): Iterable<unknown> }>): string {
  return digestOf(each(tuples, (tuple) => tuple.values()));
}

export function digestObjects(objects: Iterable<object>): string {
  return digestOf(each(objects, Object.values));
}
