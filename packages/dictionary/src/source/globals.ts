/**
 * What a stored function may use from outside itself. `globalThis`, `eval` and `Function` are left
 * out because they lead to the host, and `escape` and `unescape` because programs so often declare
 * their own, which source cannot tell from the global ones.
 */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set(
  `undefined NaN Infinity isFinite isNaN parseFloat parseInt
  decodeURI decodeURIComponent encodeURI encodeURIComponent
  Object Array String Number Boolean BigInt Symbol Date RegExp Math JSON Intl
  Map Set WeakMap WeakSet WeakRef FinalizationRegistry Iterator Promise Proxy Reflect
  Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError
  ArrayBuffer SharedArrayBuffer DataView Atomics
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
  BigInt64Array BigUint64Array Float16Array Float32Array Float64Array`.split(/\s+/),
);

/** Globals of Node, of browsers or of a module, named so that a message can tell them apart. */
export const HOST_GLOBALS: ReadonlySet<string> = new Set(
  `process require module Buffer global __dirname __filename window self document navigator
  fetch console crypto performance setTimeout setInterval queueMicrotask structuredClone
  URL URLSearchParams TextEncoder TextDecoder atob btoa WebAssembly globalThis`.split(/\s+/),
);
