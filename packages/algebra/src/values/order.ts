import type { Attribute } from '@relvar/core';
import { type AttributeDomain, type Cell, domainOf, openCell } from '@relvar/core/columns';
import { compareDecimals } from './decimal.js';

export type Order = (a: Cell, b: Cell) => number;

export const isNumeric = ({ kind = '' }: AttributeDomain): boolean =>
  /^(integer|decimal|float)$/.test(kind);

/** By code point, where `<` would put an emoji before U+FFFD. */
export function compareText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  // The texts may part inside a surrogate pair.
  const paired = at > 0 ? a.codePointAt(at - 1)! - b.codePointAt(at - 1)! : 0;
  return paired || (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** The order of values whose type has none. Objects go by their text, and dates by their time. */
function naturalOrder(a: Cell, b: Cell): number {
  if (typeof a !== typeof b) return compareText(typeof a, typeof b);
  if (typeof a === 'string') return compareText(a, b as string);
  if (typeof a === 'object') {
    const [ours, theirs] = [openCell(a), openCell(b)];
    const times = ours instanceof Date && theirs instanceof Date ? +ours - +theirs : 0;
    return times || compareText(a.text, (b as typeof a).text);
  }
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Compares numbers of any two types by what they write. */
export function numericOrder(ours: AttributeDomain, theirs: AttributeDomain): Order {
  return (a, b) => compareDecimals(`${ours.write(a)}`, `${theirs.write(b)}`);
}

export function orderOf(attribute: Attribute): Order {
  const domain = domainOf(attribute);
  const { compare } = domain;
  if (compare) return (a, b) => compare(openCell(a), openCell(b));
  if (!isNumeric(domain)) return naturalOrder;
  const written = numericOrder(domain, domain);
  return (a, b) =>
    typeof a === 'string' || typeof a === 'object' ? written(a, b) : naturalOrder(a, b);
}
