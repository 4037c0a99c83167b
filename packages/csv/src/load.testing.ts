import { RefusalError, Relvar } from '@relvar/core';
import { isDate, isFixnum, isInteger } from '@relvar/types';
import { expect } from 'vitest';
import { loadCsv } from './index.js';

export const orders = () =>
  new Relvar(
    [
      { name: 'ID', type: isInteger() },
      { name: 'NAME', type: String },
      { name: 'PRICE', type: isFixnum(2) },
      { name: 'DUE', type: isDate(), default: '2000-01-01' },
    ],
    { keys: [['ID']] },
  );

export const texts = (...names) => new Relvar(names.map((name) => ({ name, type: String })));

/** The tuples that a source gives, as arrays of what they write. */
export async function loaded(relvar, source, options) {
  await loadCsv(relvar, source, options);
  return relvar.toJSON().map(Object.values);
}

/** The refusal of a source, which must leave the relvar as it was. */
export async function refusal(relvar, source, options) {
  const before = JSON.stringify(relvar);
  const error = await loadCsv(relvar, source, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RefusalError);
  expect(JSON.stringify(relvar)).toBe(before);
  return error;
}

export const brief = ({ issues }) =>
  issues.map(({ line, code, attribute }) => [line, code, attribute].filter(Boolean).join(' '));

export function* inPieces(whole, size) {
  for (let at = 0; at < whole.length; at += size) yield whole.slice(at, at + size);
}
