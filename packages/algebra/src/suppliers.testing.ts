import { Relvar } from '@relvar/core';
import { isFixnum, isInteger } from '@relvar/types';

/** Takes `{ NAME: type }`, and rows as arrays. */
export function relvarOf(types, rows = [], keys = []) {
  const names = Object.keys(types);
  const attributes = names.map((name) => ({ name, type: types[name] }));
  return new Relvar(attributes, { keys }).addAll(
    rows.map((row) => names.map((name, at) => [name, row[at]])),
  );
}

/** A result's tuples in order, as arrays of what they write. */
export const rowsOf = (query) =>
  query.toArray({ orderBy: [] }).map((tuple) => Object.values(tuple.toJSON()));

export const parts = () =>
  relvarOf(
    { PNO: String, COLOR: String, WEIGHT: isFixnum(1) },
    [
      ['P1', 'Red', 12],
      ['P2', 'Green', 17],
      ['P3', 'Red', 14.5],
    ],
    [['PNO']],
  );

export const shipments = () =>
  relvarOf(
    { SNO: String, PNO: String, QTY: isInteger({ min: 1, max: 400 }) },
    [
      ['S1', 'P1', 300],
      ['S1', 'P2', 200],
      ['S1', 'P3', 400],
      ['S2', 'P1', 300],
    ],
    [['SNO', 'PNO']],
  );
