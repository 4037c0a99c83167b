import type { Attribute } from '@relvar/core';
import { type Cell, type Column, domainOf, showName } from '@relvar/core/columns';
import { cellAt } from '../columns/frame.js';
import { addScaled, fromScaled, type Scaled, toScaled } from '../values/decimal.js';
import type { Summand } from './summand.js';

/** A double gives back any 15 digits. */
const EXACT = 1e15;

function overflow({ name }: Attribute, cause: string): RangeError {
  return new RangeError(`summarize: ${showName(name)} overflows: ${cause}`);
}

/** The step from the exact text of a sum to its cell. It throws if the result's type cannot hold it. */
export function finishSum(result: Attribute): (total: string) => Cell {
  const { read } = domainOf(result);
  return (total) => {
    try {
      return read(total);
    } catch (error) {
      throw overflow(
        result,
        `${(error as Error).message}; give the attribute a bigint or decimal type`,
      );
    }
  };
}

export function finishAverage(result: Attribute, total: string | number, count: number): number {
  const average = Number(total) / count + 0;
  if (Number.isFinite(average)) return average;
  throw overflow(result, 'it is too large for a Number');
}

/** Adds doubles with Neumaier's correction, so that the order of tuples all but never shows. */
function floatSums(
  column: Column,
  ids: Int32Array,
  count: number,
  result: Attribute,
): Float64Array {
  const [sums, lost] = [new Float64Array(count), new Float64Array(count)];
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at]!;
    const value = cellAt(column, at) as number;
    if (typeof value !== 'number')
      throw new TypeError(`summarize: ${showName(result.name)} met a value that is no number`);
    const before = sums[id]!;
    const after = before + value;
    lost[id]! +=
      Math.abs(before) >= Math.abs(value) ? before - after + value : value - after + before;
    sums[id] = after;
  }
  return sums.map((total, id) => finishAverage(result, total + lost[id]!, 1));
}

/** Adds numbers as whole units, unless one has more places or a sum too many digits for that. */
function unitSums(
  { data }: Column,
  ids: Int32Array,
  count: number,
  places: number,
): Float64Array | undefined {
  const unit = 10 ** places;
  const sums = new Float64Array(count);
  for (let at = 0; at < ids.length; at++) {
    const value = data[at] as number;
    const units = Math.floor(value * unit + 0.5);
    const total = sums[ids[at]!]! + units;
    if (units / unit !== value || !(Math.abs(total) < EXACT && Math.abs(units) < EXACT))
      return undefined;
    sums[ids[at]!] = total;
  }
  for (let id = 0; id < count; id++) sums[id]! /= unit;
  return sums;
}

function scaledSums(
  { data, values }: Column,
  ids: Int32Array,
  count: number,
  { domain }: Summand,
): string[] {
  const scaledOf = (cell: Cell): Scaled => toScaled(`${domain.write(cell)}`);
  const known: Scaled[] = [];
  const sums = Array.from({ length: count }, (): Scaled => [0n, 0]);
  for (let at = 0; at < ids.length; at++) {
    const code = data[at] as number;
    if (values) known[code] ??= scaledOf(values[code]!);
    sums[ids[at]!] = addScaled(sums[ids[at]!]!, values ? known[code]! : scaledOf(data[at]!));
  }
  return sums.map(fromScaled);
}

/** Each group's sum: as doubles where those are its cells, or else as exact text. */
export function sums(
  column: Column,
  ids: Int32Array,
  count: number,
  summand: Summand,
  result: Attribute,
): Float64Array | string[] {
  const { exact, places } = summand;
  if (!exact) return floatSums(column, ids, count, result);
  const quick =
    places !== undefined && places <= 15 && !column.values && ArrayBuffer.isView(column.data);
  return (quick && unitSums(column, ids, count, places)) || scaledSums(column, ids, count, summand);
}
