import { expectSynchronous, failureOf } from '../attributes/verdict.js';
import { describeKey } from '../constraints/keys.js';
import { RowBatch } from '../input/row-batch.js';
import { type Issue, RefusalError } from '../messages/refusal.js';
import { sameCell } from '../storage/cell.js';
import { BATCH_SIZE } from '../storage/packed.js';
import type { Table } from '../storage/table.js';
import { CONTENTS, makeTuple } from '../tuples/tuple.js';
import { isIterable } from '../values/guards.js';
import { Insertion } from './insertion.js';
import type { Variable } from './variable.js';

/** Reads some of a tuple's values. Nobody means a value that no tuple can have, so that is refused. */
function readPart({ layout }: Variable, part: unknown): RowBatch {
  const batch = new RowBatch(layout);
  batch.gather(part);
  batch.read();
  if (batch.issues.length > 0) throw new RefusalError(batch.issues);
  return batch;
}

/** The rows whose tuples pass a function, or have some values. */
export function rowsWhere(variable: Variable, test: unknown): number[] {
  const { layout, version } = variable;
  const { table } = version;
  let passes = (row: number): boolean => {
    const tuple = makeTuple<Record<string, unknown>>(layout, table.row(row));
    const result = expectSynchronous('the test', (test as (tuple: unknown) => unknown)(tuple));
    return Boolean(result) && !failureOf(result, tuple);
  };
  if (typeof test !== 'function') {
    const batch = readPart(variable, test);
    const given = [...layout.names.keys()].filter((position) => batch.gave(position));
    passes = (row) =>
      given.every((at) => sameCell(table.columns[at]!.get(row), batch.cells[at]![0]));
  }
  const rows: number[] = [];
  for (let row = version.next(0); row < version.length; row = version.next(row + 1))
    if (passes(row)) rows.push(row);
  return rows;
}

/** Deletes some rows, and only then adds their changed tuples, so that none clashes with an old one. */
export function updateRows(
  variable: Variable,
  table: Table,
  rows: readonly number[],
  given: unknown,
): void {
  const { layout, keys } = variable;
  // Pairs may come from an iterator, which gives them only once.
  const changes = isIterable(given) && !(CONTENTS in given) ? [...given] : given;
  if (typeof changes !== 'function') readPart(variable, changes);
  for (const row of rows) table.delete(row);
  const batch = new RowBatch(layout, true);
  const insertion = new Insertion(variable, table, batch);
  for (let at = 0; at < rows.length && !batch.hasTooManyIssues; at++) {
    const cells = table.row(rows[at]!);
    const own = typeof changes === 'function' ? changes(makeTuple(layout, cells)) : changes;
    batch.push(expectSynchronous('the function of changes', own), cells);
    if (batch.count < BATCH_SIZE) continue;
    insertion.flush();
    batch.advance();
  }
  insertion.flush();
  if (batch.issues.length === 0) return;

  // There are no rows of input to count, so an issue names the tuple that was to change.
  const tupleAt = (number: number): string =>
    describeKey(layout, keys[0] ?? [...layout.names.keys()], table.row(rows[number - 1]!))[0];
  const named = ({ row, otherRow, ...issue }: Issue): Issue => {
    const cause = otherRow
      ? issue.message.replace(/^row \d+/, () => `the changed ${tupleAt(otherRow)}`)
      : issue.message;
    return { ...issue, message: `${cause} (in changing ${tupleAt(row!)})` };
  };
  throw new RefusalError(batch.issues.sort((a, b) => a.row! - b.row!).map(named));
}
