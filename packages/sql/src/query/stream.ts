import { evaluate, type Node, nodesOf } from '@relvar/algebra/tree';
import type { Relation } from '@relvar/core';
import { qualified, type Row, type Statement } from '../engines/engine.js';
import { temporaryName } from '../staging.js';
import type { Table } from '../table.js';
import type { Session } from '../transactions/session.js';
import { type Plan, planQuery } from './plan.js';
import { blamesComputing, expectAssertions, prepareQuery, relationOf } from './run.js';

/** A page has about this many values. */
const VALUES = 25_000;

/** Takes a page, and settles when the next is wanted. */
type Take = (page: Relation) => Promise<void>;

/** Whether a step in memory makes each tuple of its result from one of its operand, and no two alike. */
const goesByTuple = (node: Node): boolean =>
  /^(where|filter|extend|compute|rename)$/.test(node.op) ||
  (node.op === 'project' && !node.distinct);

/** The one statement of a plan, if all that is left for memory can be done a page at a time. */
function sourceOf({ root, fetches }: Plan): Node | undefined {
  let node = root;
  while (!fetches.has(node) && 'operand' in node && goesByTuple(node)) node = node.operand;
  return fetches.has(node) ? node : undefined;
}

/** Starts a statement, and gives the step that fetches its next rows, and the one that ends it. */
async function cursorOn(
  { run, engine }: Session,
  { sql, parameters }: Statement,
  size: number,
  isWhole: boolean,
) {
  const name = temporaryName();
  if (engine.name === 'PostgreSQL') {
    const whole = `WITH ${name} AS MATERIALIZED (${sql}) SELECT * FROM ${name} WHERE (SELECT count(*) FROM ${name}) > 0`;
    // That also has it planned for all its rows, where a cursor is planned for its first ones.
    await run({ sql: `DECLARE ${name} NO SCROLL CURSOR FOR ${isWhole ? whole : sql}`, parameters });
    return {
      next: async (): Promise<Row[]> => (await run({ sql: `FETCH ${size} FROM ${name}` })).rows,
      close: () => run({ sql: `CLOSE ${name}` }),
    };
  }
  // Kysely can read a raw statement of SQLite's only whole.
  const table = qualified({ schema: engine.temporary }, name);
  await run({ sql: `CREATE TABLE ${table} AS ${sql}`, parameters });
  let taken = 0;
  return {
    async next(): Promise<Row[]> {
      const { rows } = await run({
        sql: `SELECT * FROM ${table} WHERE rowid > ${taken} ORDER BY rowid LIMIT ${size}`,
      });
      taken += rows.length;
      return rows;
    },
    close: () => run({ sql: `DROP TABLE ${table}` }),
  };
}

/**
 * Gives a query's result in pages, all from one state of the database. If the database computes
 * anything, it does all of that before the first page, since a failure sends the query to memory.
 */
export async function streamQuery(
  root: Session,
  tables: ReadonlyMap<string, Table>,
  query: Node,
  take: Take,
): Promise<void> {
  const { engine } = root;
  const [computing, plain] = [true, false].map((computes) =>
    planQuery(engine, tables, query, computes),
  );
  const computes = JSON.stringify(computing!.steps) !== JSON.stringify(plain!.steps);
  const isPlain = nodesOf(query).every(({ op }) => /^(source|rename|project)$/.test(op));
  let hasBegun = false;
  async function attempt(plan: Plan): Promise<void> {
    const source = sourceOf(plan);
    if (!source) return take(await prepareQuery(engine, tables, query)(root));
    const { compiled, positions } = plan.fetches.get(source)!;
    const size = Math.ceil(VALUES / Math.max(positions.length, 5));
    const send = async (session: Session): Promise<void> => {
      await expectAssertions(session, compiled);
      const cursor = await cursorOn(session, compiled.select(positions, Infinity), size, !isPlain);
      for (let rows = await cursor.next(); rows.length > 0; ) {
        const following = rows.length === size ? cursor.next() : Promise.resolve([]);
        following.catch(() => {});
        try {
          const page = evaluate(
            plan.root,
            new Map([[source, relationOf(engine, plan, source, rows)]]),
          );
          hasBegun = true;
          await take(page);
        } finally {
          await following.catch(() => {});
        }
        rows = await following;
      }
      await cursor.close();
    };
    return root.read(send, { spills: true });
  }
  await attempt(computing!).catch((error) => {
    if (computes && !hasBegun && blamesComputing(engine, error)) return attempt(plain!);
    throw error;
  });
}
