import type { Domain } from '../attributes/domain.js';
import type { Layout } from '../attributes/layout.js';
import type { Written } from '../attributes/type.js';
import type { Cell } from '../storage/cell.js';
import { type Column, cellIn } from '../storage/column.js';
import { FEW_ROWS, Memo } from '../storage/memo.js';
import { BATCH_SIZE } from '../storage/packed.js';
import type { Version } from '../storage/version.js';

/** Gives an item for each of some rows of a column. */
export type ColumnWriter<Item> = (rows: ArrayLike<number>) => Item[];

type Write<Item> = (cell: Cell) => Item;

/** Writes each of a coded column's values when it is first met. */
function codeWriter<Item>(data: Uint16Array, values: readonly Cell[], write: Write<Item>) {
  const known = new Array<Item>(values.length);
  return (rows: ArrayLike<number>): Item[] => {
    const items = new Array<Item>(rows.length);
    for (let at = 0; at < items.length; at++) {
      const code = data[rows[at]!]!;
      known[code] ??= write(values[code]!);
      items[at] = known[code];
    }
    return items;
  };
}

/** Looks cells up in a memo, once it has seen that writing changes them. */
function memoWriter<Item extends Written>(column: Column, write: Write<Item>): ColumnWriter<Item> {
  let memo: Memo | undefined;
  let empty: Item | undefined;
  return (rows) => {
    const items = new Array<Cell>(rows.length);
    for (let at = 0; at < items.length; at++) items[at] = cellIn(column, rows[at]!);
    memo?.locate(items);
    let isChanged = false;
    for (let at = 0; at < items.length; at++) {
      const cell = items[at]!;
      const place = memo?.places[at];
      if (place) {
        memo!.known[place] ??= write(cell);
        items[at] = memo!.known[place]!;
      } else if (cell === '') {
        empty ??= write(cell);
        items[at] = empty;
      } else {
        items[at] = write(cell);
        isChanged ||= items[at] !== cell;
      }
    }
    if (isChanged) memo ??= new Memo();
    return items as Item[];
  };
}

/** Writes a column's cells and passes them through `finish`. Where the type allows, equal cells share that work. */
export function columnWriter<Item extends Written>(
  domain: Domain,
  column: Column,
  finish: (written: Written) => Item,
): ColumnWriter<Item> {
  const { data, values } = column;
  const write = (cell: Cell): Item => finish(domain.write(cell));
  let shared: ColumnWriter<Item> | undefined;
  return (rows) => {
    if (rows.length >= FEW_ROWS && (domain.pure || !domain.custom))
      shared ??= values
        ? codeWriter(data as Uint16Array, values, write)
        : memoWriter(column, write);
    return shared?.(rows) ?? Array.from(rows, (row) => write(cellIn(column, row)));
  };
}

/** Each tuple as `toJSON()` gives it. */
export function writtenTuples({ names, domains }: Layout, version: Version): object[] {
  const writers = version.table.columns.map(({ data, values, gap }, position) =>
    columnWriter(domains[position]!, { data, values, gap } as Column, (written) => written),
  );
  // Copying an object that has all the names is quicker than adding them, and safe for `__proto__`.
  // One that was parsed holds them in itself, and so is copied in one piece.
  const blank = JSON.parse(`{${names.map((name) => `${JSON.stringify(name)}:""`)}}`);
  const tuples: object[] = [];
  for (let row = version.next(0); row < version.length; ) {
    const rows: number[] = [];
    for (; rows.length < BATCH_SIZE && row < version.length; row = version.next(row + 1))
      rows.push(row);
    const columns = writers.map((write) => write(rows));
    for (let at = 0; at < rows.length; at++) {
      const tuple: Record<string, Written> = { ...blank };
      for (let position = 0; position < names.length; position++)
        tuple[names[position]!] = columns[position]![at]!;
      tuples.push(tuple);
    }
  }
  return tuples;
}
