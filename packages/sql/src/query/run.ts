import { evaluate, type Node } from '@relvar/algebra/tree';
import type { Relation } from '@relvar/core';
import { buildRelation, type Column } from '@relvar/core/columns';
import type { Engine, Row } from '../engines/engine.js';
import { StoreError } from '../error.js';
import { decodeColumns, receiveRows, type Table } from '../table.js';
import { driverErrorOf } from '../transactions/failure.js';
import type { Session } from '../transactions/session.js';
import { expectRoom } from './allowance.js';
import type { Compiled } from './compiler.js';
import { type Plan, planQuery } from './plan.js';

/** It may be run many times, and is planned once. */
export type PreparedQuery = (session: Session) => Promise<Relation>;

/** A statement was written for a case that does not hold. */
class FailedAssertion extends Error {}

export async function expectAssertions(session: Session, compiled: Compiled): Promise<void> {
  for (const assertion of compiled.assertions)
    if ((await session.run(assertion)).rows.length > 0) throw new FailedAssertion();
}

/** Rows of the statement for a node, as tuples of that node. */
export function relationOf(engine: Engine, plan: Plan, node: Node, rows: readonly Row[]): Relation {
  const { positions, codecs } = plan.fetches.get(node)!;
  const forms = codecs.map(({ form }) => form);
  const fetched = decodeColumns('a query', codecs, receiveRows(engine, forms, rows));
  // An attribute that no step looks at keeps its place, so that the tree's positions hold.
  const unread: Column = { data: new Uint16Array(rows.length), values: [''] };
  const columns = Array.from(node.heading, () => unread);
  for (const [at, position] of positions.entries()) columns[position] = { data: fetched[at]! };
  return buildRelation(node, rows.length, columns);
}

async function fetchOne(session: Session, plan: Plan, node: Node): Promise<Relation> {
  const { statement, positions, safe, compiled } = plan.fetches.get(node)!;
  await expectAssertions(session, compiled);
  let { rows } = await session.run(statement);
  if (rows.length > safe) {
    await expectRoom(session, node, compiled, plan.allowance!);
    ({ rows } = await session.run(compiled.select(positions, Infinity)));
  }
  return relationOf(session.engine, plan, node, rows);
}

async function fetchAll(session: Session, plan: Plan): Promise<Map<Node, Relation>> {
  const results = new Map<Node, Relation>();
  for (const node of plan.fetches.keys()) results.set(node, await fetchOne(session, plan, node));
  return results;
}

/** Whether something that the database computed may be why it gave no result. */
export function blamesComputing(engine: Engine, error: unknown): boolean {
  if (!(error instanceof StoreError)) return error instanceof FailedAssertion;
  return (
    error.code === 'invalid_row' ||
    (error.code === 'database' && engine.mayBeFault(driverErrorOf(error.cause)))
  );
}

/**
 * A database evaluates in any order, and its guards are strict, so only memory can tell whether a failure
 * is a fault of the query. Inside a transaction each attempt has a savepoint, so the first spoils nothing.
 */
export function prepareQuery(
  engine: Engine,
  tables: ReadonlyMap<string, Table>,
  query: Node,
): PreparedQuery {
  const plans = new Map<boolean, Plan>();
  async function attempt(session: Session, computes: boolean) {
    if (!plans.has(computes)) plans.set(computes, planQuery(engine, tables, query, computes));
    const plan = plans.get(computes)!;
    return [plan, await session.read((inner) => fetchAll(inner, plan))] as const;
  }
  return async (session) => {
    const [{ root, allowance }, results] = await attempt(session, true).catch((error) => {
      if (blamesComputing(engine, error)) return attempt(session, false);
      throw error;
    });
    // The node that had the allowance may have become part of a statement.
    const { heading, keys } = root;
    return evaluate(
      allowance ? { op: 'rename', heading, keys, operand: root, allowance } : root,
      results,
    );
  };
}
