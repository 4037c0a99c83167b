/** Sums a hash of each row, so that order leaves no trace. */
export function digestOf(rows: Iterable<Iterable<unknown>>): string {
  let count = 0;
  let sum = 0;
  for (const row of rows) {
    const text = Array.from(row, (value) => `${typeof value}:${value}`).join();
    let hash = 0;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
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
