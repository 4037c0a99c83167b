/** A buffer that changes its size in place, where the platform has those. */
interface Elastic extends ArrayBuffer {
  readonly resizable?: boolean;
  readonly maxByteLength: number;
  resize(bytes: number): void;
}

/** A smaller array is as well copied, and so is any where no buffer can grow. */
export const LEAST_ELASTIC = 'resize' in ArrayBuffer.prototype ? 2 ** 12 : Infinity;
const COPIED_AT_ONCE = 2 ** 18;
/** How many times its size an elastic array reserves in addresses, which cost no memory. */
const HEADROOM = 64;
const MOST_ELASTIC_BYTES = 2 ** 32;

function elasticBuffer(bytes: number): ArrayBuffer | undefined {
  const maxByteLength = Math.min(HEADROOM * bytes, MOST_ELASTIC_BYTES);
  try {
    return Reflect.construct(ArrayBuffer, [bytes, { maxByteLength }]);
  } catch {
    // The process may have few addresses to spare.
    return undefined;
  }
}

/**
 * A typed array of another length with the same values, as far as they fit.
 *
 * An `elastic` one grows in place, but is slower to read. When it is made plain again, it gives
 * back its memory as it is copied, so nobody else may hold it.
 */
export function resized<Numbers extends Int32Array | Float64Array | Uint16Array>(
  numbers: Numbers,
  length: number,
  elastic = false,
): Numbers {
  const { BYTES_PER_ELEMENT: width } = numbers;
  const buffer = numbers.buffer as Elastic;
  const bytes = length * width;
  if (elastic && buffer.resizable && bytes <= buffer.maxByteLength) {
    buffer.resize(bytes);
    return numbers;
  }
  const room = elastic && length >= LEAST_ELASTIC ? elasticBuffer(bytes) : undefined;
  const copy: Numbers = Reflect.construct(numbers.constructor, [room ?? length]);
  for (let end = Math.min(length, numbers.length); end > 0; end -= COPIED_AT_ONCE) {
    const start = Math.max(0, end - COPIED_AT_ONCE);
    copy.set(numbers.subarray(start, end), start);
    if (buffer.resizable) buffer.resize(start * width);
  }
  return copy;
}
