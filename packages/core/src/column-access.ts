import type { Attribute } from './attribute.js';
import type { Cell } from './cell.js';
import { show } from './display.js';
import { RefusalError } from './refusal.js';
import type { Relation } from './relation.js';
import { Relvar, type RelvarOptions } from './relvar.js';
import { stateOf } from './state.js';
import type { Variable } from './variable.js';

/** Some rows, as one list for each attribute. */
export interface Columns<Item> {
  /** The number of rows. A heading with no attributes has no list to tell it. */
  readonly size: number;
  readonly columns: Iterable<readonly [name: string, items: ArrayLike<Item>]>;
}

function columnsOf<Item>({ size, columns }: Columns<Item>): (readonly [string, ArrayLike<Item>])[] {
  const list = [...columns];
  if (!Number.isSafeInteger(size) || size < 0) {
    throw new TypeError(`size must be a count of rows, not ${show(size)}`);
  }
  for (const [name, { length }] of list) {
    if (length !== size)
      throw new TypeError(`column ${show(name)} has ${length} rows, not ${size}`);
  }
  return list;
}

/**
 * A copy of one attribute's cells, in the order of iteration. Columns read from one relation, or
 * from a relvar with no change in between, line up row by row.
 */
export function readColumn(relation: Relation, name: string): Cell[] {
  const state = stateOf(relation);
  if (!state) throw new TypeError(`readColumn takes a relation, not ${show(relation)}`);
  const { layout, version } = state;
  const column = version.table.columns[layout.positionsOf('readColumn', [name])[0]!]!;
  const cells: Cell[] = [];
  for (let row = version.next(0); row < version.length; row = version.next(row + 1)) {
    cells.push(column.get(row));
  }
  return cells;
}

/** `addAll` for input that comes as columns. All the batches together are one change. */
export function addColumns(relvar: Relvar, batches: Iterable<Columns<unknown>>): void {
  const variable = stateOf(relvar) as Variable | undefined;
  if (!variable?.load) throw new TypeError(`addColumns takes a relvar, not ${show(relvar)}`);
  variable.load((insertion, batch) => {
    let columns: (readonly [string, ArrayLike<unknown>])[] = [];
    function* rows(): Generator<number> {
      for (const next of batches) {
        columns = columnsOf(next);
        for (let row = 0; row < next.size; row++) yield row;
      }
    }
    insertion.storeAll(rows(), undefined, (row) => {
      batch.begin();
      for (const [name, items] of columns) batch.put(name, items[row]);
      batch.end();
    });
  });
}

/**
 * A relation made of cells that are already values of their attributes, such as those from
 * `readColumn`. No type runs, so the caller vouches for them. Duplicates go, and keys are checked.
 */
export function buildRelation(
  attributes: Iterable<Attribute>,
  cells: Columns<Cell>,
  options?: Pick<RelvarOptions, 'keys' | 'locale'>,
): Relation {
  const relvar = new Relvar(attributes, options);
  const variable = stateOf(relvar) as Variable;
  const columns = columnsOf(cells);
  const issues = variable.layout.differencesFrom(columns.map(([name]) => name));
  if (issues.length > 0) throw new RefusalError(issues);
  variable.load((insertion, batch) => {
    insertion.storeAll(Array.prototype.keys.call({ length: cells.size }), cells.size, (row) => {
      batch.begin();
      for (const [name, items] of columns) batch.putCell(name, items[row]);
      batch.end();
    });
  });
  return relvar.snapshot();
}
