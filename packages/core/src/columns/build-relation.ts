import type { Layout } from '../attributes/layout.js';
import { stateOf } from '../changes/state.js';
import { compileKeys } from '../constraints/keys.js';
import type { Heading } from '../heading.js';
import { Relation } from '../relation.js';
import { Relvar } from '../relvar.js';
import type { Cells } from '../storage/cell.js';
import type { Column, GrowingColumn } from '../storage/column.js';
import { Table } from '../storage/table.js';
import { Version } from '../storage/version.js';

/** Most results are only ever iterated, so their indexes wait for the first look-up. */
class UnindexedVersion extends Version {
  readonly #indexed = new Set<number>();

  override find(key: number, cells: Cells): number {
    const { indexes, length } = this.table;
    if (!this.#indexed.has(key)) indexes[key]!.rebuild(length, length);
    this.#indexed.add(key);
    return super.find(key, cells);
  }
}

const layouts = new WeakMap<Heading, Layout>();

/**
 * A relation that keeps these columns as they are, one for each attribute of `shape`. Nothing is
 * checked: the caller vouches that the cells are values of their attributes, that no row is there
 * twice, and that the keys hold.
 */
export function buildRelation(
  shape: { readonly heading: Heading; readonly keys: Relation['keys'] },
  size: number,
  columns: readonly Column[],
): Relation {
  const layout = layouts.get(shape.heading) ?? stateOf(new Relvar(shape.heading))!.layout;
  layouts.set(shape.heading, layout);
  const { length: degree } = layout.names;
  if (columns.length !== degree || columns.some(({ data }) => data.length < size)) {
    throw new TypeError(`expected ${degree} columns of ${size} rows`);
  }
  const keys = compileKeys(layout, shape.keys);
  const table = new Table(layout.domains, keys.length > 0 ? keys : [[...layout.names.keys()]]);
  table.columns.forEach((column, position) => {
    const { data, values, gap } = columns[position]!;
    column.gap = gap;
    column.data = data as GrowingColumn['data'];
    column.values = values as GrowingColumn['values'];
  });
  table.length = size;
  return new Relation(shape.heading, { layout, keys, version: new UnindexedVersion(table) });
}
