import { catalogIn } from '../catalog.js';
import { type Engine, qualified } from '../engines/engine.js';
import { StoreError } from '../error.js';
import { OWN } from '../names.js';
import type { Schema } from '../schema.js';
import type { Session } from '../transactions/session.js';
import type { StoredConstraint } from './stored-constraint.js';

/** It has a row for each constraint, numbered from 0 in the order of their names. */
export const TURNS = `${OWN}constraints`;

/** SQLite has one writer at a time, and lets none write from an old snapshot. */
export const needsTurns = (engine: Engine, { constraints }: Schema): boolean =>
  constraints.length > 0 && engine.gate !== undefined;

/** Gives the table of turns the rows that `next` needs. It exists only while a store needs it. */
export async function arrangeTurns(
  { run, engine }: Session,
  next: Schema,
  earlier?: Schema,
): Promise<void> {
  const table = qualified(engine, TURNS);
  const [had, needs] = [earlier && needsTurns(engine, earlier), needsTurns(engine, next)];
  if (had) await run({ sql: needs ? `DELETE FROM ${table}` : `DROP TABLE ${table}` });
  if (!needs) return;
  if (!had)
    await run({ sql: `CREATE TABLE ${table} (number integer PRIMARY KEY, turns bigint NOT NULL)` });
  await run({
    sql: `INSERT INTO ${table} SELECT generate_series(0, ${next.constraints.length - 1}), 0`,
  });
}

/**
 * Keeps turns free of deadlocks, if it comes before any row is locked. A store's own transaction takes
 * its turns last and in order, so any number may run together. A user's goes on to lock more rows after a
 * turn, so it must have the others out of its way.
 */
export async function passGate(session: Session, alone: boolean): Promise<void> {
  const { engine } = session;
  await session.run(engine.gate!(catalogIn(engine), alone ? 'exclusive' : 'shared'));
}

/**
 * Waits until nobody else is between judging one of these constraints and committing. Under `READ
 * COMMITTED` the next statement then sees all that they did. A snapshot would not, which is why the row is
 * updated and not just locked: that fails if another writer has had a turn since the snapshot was taken.
 */
export async function takeTurns(
  session: Session,
  { constraints }: Schema,
  wanted: readonly StoredConstraint[],
): Promise<void> {
  const names = constraints.map(({ name }) => name).sort();
  for (const [number, name] of names.entries()) {
    if (!wanted.some((each) => each.name === name)) continue;
    const { rows } = await session.run({
      sql: `UPDATE ${qualified(session.engine, TURNS)} SET turns = turns + 1 WHERE number = ${number} RETURNING number`,
    });
    if (rows.length === 0)
      throw new StoreError('mismatch', `the table ${TURNS} is damaged: it has no row ${number}`);
  }
}
