import type { Written } from '../type.js';

export type Scalar = Written | bigint;

/** Writes a value that is its own text. An object is input that no such type can stand for. */
export function writeScalar(value: unknown): Written {
  if (value == null || Object(value) === value) throw TypeError('expected text');
  return typeof value === 'bigint' ? `${value}` : (value as Written);
}

/** The order of `<`, which is right for numbers, bigints, booleans and ASCII text. */
export function compareScalars(a: Scalar, b: Scalar): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The order of code points, where `<` would put an emoji before U+FFFD. */
export function compareText(a: string, b: string): number {
  for (let at = 0; ; ) {
    const ours = a.codePointAt(at) ?? -1;
    const theirs = b.codePointAt(at) ?? -1;
    if (ours !== theirs || ours < 0) return ours - theirs;
    at += ours > 0xffff ? 2 : 1;
  }
}
