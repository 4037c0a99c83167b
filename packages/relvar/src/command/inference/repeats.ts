import { hashCell } from '@relvar/core/columns';
import { type Column, cellAt } from './column.js';

/** Random, so that nobody can prepare rows that collide. */
const SEED = Math.floor(Math.random() * 2 ** 31);

/** Numbered rows are common, and need no table. */
function rises(column: Column): boolean {
  for (let row = 1; row < column.places.length; row++)
    if (!(cellAt(column, row - 1) < cellAt(column, row))) return false;
  return true;
}

/** The rows that equal an earlier one in all these columns, up to `most` of them. */
export function repeatedRows(columns: readonly Column[], most = Infinity): number[] {
  const repeated: number[] = [];
  const isPlain = (column: Column): boolean => !column.values.includes('');
  if (columns.some((column) => rises(column) && isPlain(column))) return repeated;
  const size = columns[0]?.places.length ?? 0;
  const mask = 2 ** Math.ceil(Math.log2(2 * size + 1)) - 1;
  // A slot has a row plus 1 in its low bits, and above those the same bits of the row's hash.
  const slots = new Int32Array(mask + 1);
  const areEqual = (row: number, other: number): boolean =>
    columns.every((column) => cellAt(column, row) === cellAt(column, other));
  for (let row = 0; row < size && repeated.length < most; row++) {
    let hash = SEED;
    for (const column of columns) hash = hashCell(hash, cellAt(column, row));
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask)
      if (((slots[slot]! ^ hash) & ~mask) === 0 && areEqual(row, (slots[slot]! & mask) - 1)) break;
    if (slots[slot] === 0) slots[slot] = (hash & ~mask) | (row + 1);
    else repeated.push(row);
  }
  return repeated;
}

/** Whether no two rows agree in these columns, except as `allowed` of them may. */
export function isUnique(columns: readonly Column[], allowed = 0): boolean {
  const combinations = columns.reduce((product, { values }) => product * values.length, 1);
  if (combinations < (columns[0]?.places.length ?? 0) - allowed) return false;
  return repeatedRows(columns, allowed + 1).length <= allowed;
}

export function isUniqueButForGaps(column: Column): boolean {
  const { values, places } = column;
  const filled = values.includes('') ? places.filter((place) => values[place] !== '') : places;
  return isUnique([{ values, places: filled }]);
}
