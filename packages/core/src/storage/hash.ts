import type { Cell, Cells } from './cell.js';

/** Random, so that nobody can prepare keys that collide. */
export const SEED = (Math.random() * 2 ** 32) | 0;

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** Two rounds, so that every bit of the word reaches both the high and the low bits. */
function mix(hash: number, word: number): number {
  let mixed = hash ^ word;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

function hashText(hash: number, text: string): number {
  let mixed = hash;
  for (let at = 0; at < text.length; at++) {
    mixed = Math.imul(mixed ^ text.charCodeAt(at), 0x9e3779b1);
    mixed ^= mixed >>> 15;
  }
  return mix(mixed, text.length);
}

/** Folds a cell into a running hash. Equal cells give equal results. */
export function hashCell(hash: number, cell: Cell | undefined): number {
  if (typeof cell === 'string') return hashText(hash, cell);
  if (typeof cell === 'number') {
    // NaN has many bit patterns, so it is hashed like zero.
    if ((cell | 0) === cell || Number.isNaN(cell)) return mix(hash, cell);
    double[0] = cell;
    return mix(mix(hash, words[0]!), words[1]!);
  }
  if (typeof cell === 'object') return hashText(hash, cell.text);
  return typeof cell === 'bigint' ? hashText(hash, cell.toString(32)) : mix(hash, cell ? 1 : 0);
}

export function hashKey(positions: readonly number[], cells: Cells, at: number): number {
  let hash = SEED;
  for (let part = 0; part < positions.length; part++) {
    hash = hashCell(hash, cells[positions[part]!]![at]);
  }
  return hash;
}
