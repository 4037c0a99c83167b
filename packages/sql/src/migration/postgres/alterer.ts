import { catalogIn } from '../../catalog.js';
import { commentsOn } from '../../comments.js';
import { addForeignKey, createIndex, definitionOf, digestFunctionOf } from '../../definitions.js';
import { qualified, quote } from '../../engines/engine.js';
import type { StoreError } from '../../error.js';
import type { Link } from '../../foreign-keys/link.js';
import { type Index, isConstraint } from '../../indexes.js';
import { explainLimits } from '../../rows/limits.js';
import type { Table } from '../../table.js';
import { driverErrorOf } from '../../transactions/failure.js';
import type { Session } from '../../transactions/session.js';
import type { Alteration, Alterer, TableAlteration } from '../alteration.js';
import { refusalAt, tableInWords } from '../dependents.js';
import { renamings } from '../renaming.js';
import { foreignKeys, triggersIn } from './catalog.js';
import { alterColumns } from './columns.js';
import { dependents } from './dependents.js';

/** The codes of a broken rule, of something in use, and of an expression that no longer fits its column. */
const USERS_FAULT = /^(23...|2BP01|0A000|42804|42883)$/;

async function lock({ run, engine, timeout }: Session) {
  const { rows } = await run({
    sql: `SELECT current_setting('transaction_isolation') AS isolation, current_setting('lock_timeout') AS wait, current_setting('row_security') AS security`,
  });
  const { isolation, wait, security } = rows[0]!;
  if (!/^read/.test(`${isolation}`))
    throw new TypeError(
      `migrate needs a transaction that is READ COMMITTED, since one that is ${`${isolation}`.toUpperCase()} could miss tuples`,
    );
  async function set(...parameters: unknown[]): Promise<void> {
    const sql = `SELECT set_config('lock_timeout', $1, true), set_config('row_security', $2, true)`;
    await run({ sql, parameters });
  }
  // A policy that would hide rows is then an error.
  await set(`${Math.max(1, Math.ceil(timeout))}`, 'off');
  await run({ sql: `LOCK TABLE ${catalogIn(engine)}` });
  return () => set(wait, security);
}

function dropIndex(table: Table, index: Index): string[] {
  if (isConstraint(index))
    return [`ALTER TABLE ${table.name} DROP CONSTRAINT IF EXISTS ${quote(index.name)}`];
  const digest = digestFunctionOf(table, index);
  return [
    `DROP INDEX IF EXISTS ${qualified(table.engine, index.name)}`,
    ...(digest ? [`DROP FUNCTION IF EXISTS ${digest}(anyelement)`] : []),
  ];
}

/** Drops the store's foreign keys that are in the way, and gives the links of those that stay. */
async function untie(session: Session, { ownKeys, tables }: Alteration): Promise<Set<Link>> {
  const of = (table: Table): TableAlteration => tables.find((each) => each.table === table)!;
  function canStay({ child, parent, to }: Link): boolean {
    const { passage, oldIndexes } = of(parent);
    const isTarget = ({ columns }: Index): boolean =>
      columns.length === to.length && passage.kept(to)!.every((at) => columns.includes(at));
    // Writing a child's rows would leave checks waiting, and no table can be altered while they do.
    return (
      of(child).passage.rewritten.size === 0 && !oldIndexes.filter(isConstraint).some(isTarget)
    );
  }
  const staying = new Set<Link>();
  for (const [{ name, child }, link] of ownKeys) {
    const its = qualified(session.engine, name);
    // The same goes for the checks that earlier changes in the user's transaction have left.
    await session.runEach([`SET CONSTRAINTS ${its} IMMEDIATE`, `SET CONSTRAINTS ${its} DEFERRED`]);
    if (link && canStay(link)) staying.add(link);
    else
      await session.runEach([
        `ALTER TABLE ${qualified(session.engine, child)} DROP CONSTRAINT ${quote(name)}`,
      ]);
  }
  return staying;
}

function descriptionsBefore({ passage, old }: TableAlteration): (string | undefined)[] {
  const ofAttributes = passage.sources.map(
    (source) => old!.codecs[source ?? -1]?.attribute.description,
  );
  return [old!.template.description, ...ofAttributes];
}

async function apply(session: Session, alteration: Alteration): Promise<void> {
  const { schema, droppedTables, spareName } = alteration;
  const triggers = await triggersIn(session);
  const staying = await untie(session, alteration);
  for (const [old, indexes] of droppedTables)
    await session.runEach([
      ...indexes.flatMap((index) => dropIndex(old, index)),
      `DROP TABLE ${old.name}`,
    ]);
  const tables: TableAlteration[] = [];
  for (const each of alteration.tables.filter(({ old }) => old)) {
    const old = each.old!;
    const { statements, added } = alterColumns(each, triggers, spareName);
    await session
      .runEach([...each.oldIndexes.flatMap((index) => dropIndex(old, index)), ...statements])
      .catch((error: StoreError) => {
        if (!USERS_FAULT.test(`${driverErrorOf(error.cause).code}`)) throw error;
        throw refusalAt(error, `${tableInWords(old)} cannot be altered`);
      });
    tables.push({ ...each, columnNames: [...each.columnNames, ...added] });
  }
  await session.runEach(renamings({ ...alteration, tables }));
  for (const each of alteration.tables) {
    const { passage, table, old, newIndexes } = each;
    const created = old ? newIndexes : newIndexes.filter(({ kind }) => kind === 'reference');
    await session
      .runEach([
        ...(old
          ? commentsOn(table, descriptionsBefore(each))
          : [...definitionOf(schema, table).before, passage.staging!.copyInto(table)]),
        ...created.flatMap((index) => createIndex(table, index)),
      ])
      .catch(explainLimits(table));
  }
  await session.runEach(
    schema.links.filter((link) => link.declarable && !staying.has(link)).map(addForeignKey),
  );
}

export const postgresAlterer: Alterer = {
  lock,
  lockTables: (session, tables) =>
    session.runEach(tables.map(({ name }) => `LOCK TABLE ${name} IN EXCLUSIVE MODE`)),
  foreignKeys,
  dependents,
  apply,
  // After DELETE, an older snapshot would still see the old row, and so write under the old rules.
  emptyCatalog: (session) => session.runEach([`TRUNCATE ${catalogIn(session.engine)}`]),
};
