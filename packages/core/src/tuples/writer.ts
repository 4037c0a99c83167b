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

/** Writes a column's cells and passes them through `finish`. Where the type allows, equal cells share that work. */
export function columnWriter<Item extends Written>(
  domain: Domain,
  column: Column,
  finish: (written: Written) => Item,
): ColumnWriter<Item> {
  const { data, values } = column;
  const write = (cell: Cell): Item => finish(domain.write(cell));
  const isShared = domain.pure || !domain.custom;
  /** The items by code, or else in a memo. Neither is made for a few rows, or for cells that stay as they are. */
  let known: Item[] | Memo | undefined;
  return (rows) => {
    const { length: count } = rows;
    const items = new Array<Cell>(count);
    if (isShared && values && count >= FEW_ROWS) {
      known ??= new Array<Item>(values.length);
      const byCode = known as Item[];
      for (let at = 0; at < count; at++) {
        const code = data[rows[at]!] as number;
        byCode[code] ??= write(values[code]!);
        items[at] = byCode[code];
      }
      return items as Item[];
    }
    const isPlain = !values && column.gap === undefined;
    for (let at = 0; at < count; at++)
      items[at] = isPlain ? data[rows[at]!]! : cellIn(column, rows[at]!);
    const memo = known instanceof Memo ? known : undefined;
    memo?.locate(items);
    let isChanged = false;
    for (let at = 0; at < count; at++) {
      const cell = items[at]!;
      const place = memo?.places[at];
      if (place) memo!.known[place] ??= write(cell);
      items[at] = place ? memo!.known[place]! : write(cell);
      isChanged ||= items[at] !== cell;
    }
    if (isShared && isChanged && count >= FEW_ROWS) known ??= new Memo();
    return items as Item[];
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
