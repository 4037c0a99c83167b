import type { Issue } from '@relvar/core';
import { buildRelation, type Cell, Judge, reasonOf, show } from '@relvar/core/columns';
import type { StoredConstraint } from './constraints/stored-constraint.js';
import { StoreError } from './error.js';
import type { Stored } from './forms.js';
import { pagesOf } from './rows/pages.js';
import type { Page } from './rows/select.js';
import type { Schema } from './schema.js';
import type { Table } from './table.js';
import type { Session } from './transactions/session.js';

/** A fault in a row that someone else wrote, or that a migration would meet. */
export interface StoredIssue extends Issue {
  /** For a constraint, the first that it reads. */
  readonly relvar: string;
  /** The row's values for its first key, by column, as they are stored; a null is `''`. A foreign key or a constraint has none. */
  readonly key?: Readonly<Record<string, string | number | boolean>>;
  /** In a migration, the same for the tuple that this one would merge or clash with. */
  readonly otherKey?: Readonly<Record<string, string | number | boolean>>;
}

function* faultsIn(table: Table, { size, columns }: Page): Generator<StoredIssue> {
  const placeOf = (row: number) => ({
    relvar: table.layout.relvar,
    key: keyOf(
      table,
      table.keys[0]!.map((at) => columns[at]![row]!),
    ),
  });
  const sound: number[] = [];
  const cells: Cell[][] = columns.map(() => []);
  for (let row = 0; row < size; row++) {
    let faults = 0;
    for (const [at, codec] of table.codecs.entries()) {
      const value: Stored = columns[at]![row]!;
      try {
        const cell = codec.decode(value);
        const proper = codec.encode(cell);
        // Look-ups and keys go by the stored text, so another spelling would hide the value.
        const byText = codec.form === 'text' || table.engine.types[codec.form] === 'TEXT';
        if (byText && proper !== value)
          throw new TypeError(`${show(value)} must be stored as ${show(proper)}`);
        cells[at]![sound.length] = cell;
      } catch (error) {
        faults++;
        yield {
          code: 'invalid_value',
          message: reasonOf(error),
          attribute: codec.attribute.name,
          value,
          ...placeOf(row),
        };
      }
    }
    if (faults === 0) sound.push(row);
  }
  for (const { row, ...issue } of failedChecks(table, sound.length, cells))
    yield { ...issue, ...placeOf(sound[row! - 1]!) };
}

/** The faults that a relvar's checks find in some rows of cells. */
export function failedChecks({ template }: Table, size: number, cells: Cell[][]): Issue[] {
  if (Object.keys(template.checks).length === 0) return [];
  const judge = new Judge(template);
  const columns = cells.map((data) => ({ data }));
  for (const tuple of buildRelation(template, size, columns)) judge.push(tuple);
  return judge.take().issues;
}

/** Some values of a table's first key, as an issue has them. */
export const keyOf = (table: Table, values: readonly Stored[]): NonNullable<StoredIssue['key']> =>
  Object.fromEntries(
    table.keys[0]!.map((position, at) => [table.layout.columns[position]!.name, values[at] ?? '']),
  );

/** A constraint that cannot be computed, as on a value that its type refuses, does not hold. */
export async function breachesOf(
  session: Session,
  constraint: StoredConstraint,
  most: number,
): Promise<Issue[]> {
  try {
    return await constraint.list(session, most);
  } catch (error) {
    if (error instanceof StoreError && error.code !== 'invalid_row') throw error;
    const message = `the constraint ${show(constraint.name)} cannot be judged: ${(error as Error).message}`;
    return [{ code: 'failed_constraint', constraint: constraint.name, message }];
  }
}

/** Reads every row, and gives the first `limit` faults. */
export async function verify(
  session: Session,
  { tables, links, constraints }: Schema,
  limit: number,
): Promise<StoredIssue[]> {
  const issues: StoredIssue[] = [];
  let isEmpty = true;
  for (const table of tables.values()) {
    for await (const page of pagesOf((work) => work(session), table)) {
      isEmpty = false;
      for (const issue of faultsIn(table, page)) if (issues.push(issue) >= limit) return issues;
    }
  }
  for (const link of links) {
    for await (const value of link.allDangling(session, false)) {
      if (issues.push({ ...link.missing(value), relvar: link.definition.from }) >= limit)
        return issues;
    }
  }
  // As in memory, no tuples at all break nothing yet.
  if (isEmpty) return issues;
  for (const constraint of constraints) {
    const { relvar } = (constraint.reads[0] ?? [...tables.values()][0]!).layout;
    for (const issue of await breachesOf(session, constraint, limit - issues.length))
      if (issues.push({ ...issue, relvar }) >= limit) return issues;
  }
  return issues;
}
