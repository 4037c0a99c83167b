/** A typed array of another length with the same values, as far as they fit. */
export function resized<Numbers extends Int32Array | Float64Array | Uint16Array>(
  numbers: Numbers,
  length: number,
): Numbers {
  const copy = new (numbers.constructor as new (length: number) => Numbers)(length);
  copy.set(numbers.length > length ? numbers.subarray(0, length) : numbers);
  return copy;
}
