import { type Issue, RefusalError } from '@relvar/core';
import { MAX_ISSUES } from '@relvar/core/columns';
import type { Schema } from '../schema.js';
import type { Table } from '../table.js';
import type { Session } from '../transactions/session.js';
import type { StoredConstraint } from './stored-constraint.js';
import { needsTurns, takeTurns } from './turns.js';

export async function areEmpty(session: Session, tables: readonly Table[]): Promise<boolean> {
  for (const { name } of tables) {
    const { rows } = await session.run({ sql: `SELECT 1 AS found FROM ${name} LIMIT 1` });
    if (rows.length > 0) return false;
  }
  return true;
}

/** Throws if the changes of a transaction that is about to end have broken a constraint. */
export async function enforceConstraints(
  session: Session,
  schema: Schema,
  changed: ReadonlySet<Table>,
): Promise<void> {
  if (changed.size === 0) return;
  const due: StoredConstraint[] = [];
  for (const constraint of schema.constraints) {
    const { reads } = constraint;
    // A store with no tuples at all has not been judged, and its first change may be to any relvar.
    if (
      reads.some((table) => changed.has(table)) ||
      (constraint.needsTuples && (await areEmpty(session, reads)))
    )
      due.push(constraint);
  }
  if (needsTurns(session.engine, schema)) await takeTurns(session, schema, due);
  const issues: Issue[] = [];
  for (const constraint of due)
    if (issues.length <= MAX_ISSUES) issues.push(...(await constraint.judge(session)));
  if (issues.length > 0) throw new RefusalError(issues);
}
