import type { Cell } from '@relvar/core/columns';

/** One attribute's cells. The cell of a row is `values[places[row]]`, and a gap is `''`. */
export interface Column<Value extends Cell = Cell> {
  /** They may hold a value more than once. */
  readonly values: readonly Value[];
  readonly places: Int32Array | Uint16Array;
}

export const cellAt = <Value extends Cell>({ values, places }: Column<Value>, row: number): Value =>
  values[places[row]!]!;

export function countGaps({ values, places }: Column): number {
  if (!values.includes('')) return 0;
  const isGap = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) if (values[at] === '') isGap[at] = 1;
  let gaps = 0;
  for (let row = 0; row < places.length; row++) gaps += isGap[places[row]!]!;
  return gaps;
}

/** The first few values that are no gaps. */
export function sampleOf<Value extends Cell>(values: readonly Value[], most = 20): Value[] {
  const sample: Value[] = [];
  for (let at = 0; at < values.length && sample.length < most; at++)
    if (values[at] !== '') sample.push(values[at]!);
  return sample;
}
