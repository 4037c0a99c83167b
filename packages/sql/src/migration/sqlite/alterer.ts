import { show } from '@relvar/core/columns';
import { catalogIn } from '../../catalog.js';
import { columnDefinition, createIndex, definitionOf } from '../../definitions.js';
import { qualified, quote } from '../../engines/engine.js';
import { StoreError } from '../../error.js';
import { isConstraint } from '../../indexes.js';
import { driverErrorOf } from '../../transactions/failure.js';
import type { Session } from '../../transactions/session.js';
import type { Alteration, Alterer, TableAlteration } from '../alteration.js';
import { columnInWords, keyInWords, refusalAt, tableInWords } from '../dependents.js';
import { renameColumn, renameTable, renamings } from '../renaming.js';
import { foreignKeys, isNamed, isOn, objectsIn } from './catalog.js';

/** SQLite can rename, and add a column of nulls. For all else, a table is made anew. */
function isRebuilt({ schema, ownKeys }: Alteration, alteration: TableAlteration): boolean {
  const { passage, table, old, newIndexes, oldIndexes, droppedColumns } = alteration;
  if (!old) return false;
  const staysAsItIs = (at: number): boolean =>
    passage.keeps(at)
      ? table.hasGaps([at]) === old.hasGaps(passage.kept([at])!)
      : passage.fills[at] === null;
  const enforced = [...ownKeys].flatMap(([key, link]) => (isNamed(old, key.child) ? [link] : []));
  return (
    droppedColumns.length > 0 ||
    !table.all.every(staysAsItIs) ||
    [...newIndexes, ...oldIndexes].some(isConstraint) ||
    enforced.includes(undefined) ||
    schema.links.some((link) => link.child === table && link.declarable && !enforced.includes(link))
  );
}

const rebuiltIn = (alteration: Alteration): TableAlteration[] =>
  alteration.tables.filter((each) => isRebuilt(alteration, each));

/** Gives all that goes a spare name, and tells what each of those stands for. */
async function setAside({ run }: Session, { tables, droppedTables, spareName }: Alteration) {
  const columns = new Map<string, string>();
  const dropped = new Map<string, string>();
  for (const { old, droppedColumns } of tables) {
    for (const column of droppedColumns) {
      const spare = spareName();
      columns.set(spare, columnInWords(old!, column));
      await run({ sql: renameColumn(old!.name, column, spare) });
    }
  }
  for (const table of droppedTables.keys()) {
    const spare = spareName();
    dropped.set(spare, tableInWords(table));
    await run({ sql: renameTable(table.name, spare) });
  }
  return { columns, dropped };
}

/** SQLite keeps no list of what uses a name, but a renaming rewrites all that does. */
function usersOfDropped(session: Session, alteration: Alteration): Promise<string[]> {
  const olds = alteration.tables.flatMap(({ old }) => old ?? []);
  return session.rehearse(async (inside) => {
    const { columns, dropped } = await setAside(inside, alteration);
    return (await objectsIn(inside)).flatMap(({ type, name, sql }) =>
      type === 'table' && olds.some((old) => isNamed(old, name))
        ? []
        : [...columns, ...dropped].flatMap(([spare, what]) =>
            sql.includes(spare) ? `the ${type} ${show(name)} uses ${what}, which is dropped` : [],
          ),
    );
  });
}

async function dependents(session: Session, alteration: Alteration): Promise<string[]> {
  if (await isOn(session, 'legacy_alter_table')) {
    const message =
      'a migration needs PRAGMA legacy_alter_table to be off, so that views follow a renaming';
    throw new StoreError('database', message);
  }
  const found = await usersOfDropped(session, alteration);
  const cascades = await isOn(session, 'foreign_keys');
  const temporary = (await objectsIn(session)).filter(({ isTemporary }) => isTemporary);
  for (const { old } of rebuiltIn(alteration)) {
    const lost = `${tableInWords(old!)}, which is made anew`;
    for (const key of alteration.usersKeys) {
      if (isNamed(old!, key.child))
        found.push(`${keyInWords(key)} to ${show(key.parent)} is a part of ${lost}`);
      else if (cascades && isNamed(old!, key.parent))
        found.push(
          `${keyInWords(key)} refers to ${lost}; migrate outside your transaction, or set PRAGMA foreign_keys = OFF before it`,
        );
    }
    for (const { type, name, table } of temporary)
      if (type === 'trigger' && isNamed(old!, table))
        found.push(`the temporary trigger ${show(name)} is on ${lost}`);
  }
  return found;
}

async function apply(session: Session, alteration: Alteration): Promise<void> {
  const { engine } = session;
  const { schema, tables } = alteration;
  const rebuilt = rebuiltIn(alteration);
  const made = tables.filter((each) => !each.old || rebuilt.includes(each));
  for (const { passage } of rebuilt) await passage.stage(session);
  const { dropped } = await setAside(session, alteration);
  await session.runEach(renamings(alteration));
  // By now their text has the next names.
  const attached = (await objectsIn(session)).filter(
    ({ type, table, isTemporary }) =>
      type !== 'table' && !isTemporary && rebuilt.some((each) => isNamed(each.table, table)),
  );
  const gone = [...dropped.keys(), ...rebuilt.map(({ table }) => table.layout.table)];
  await session.runEach(gone.map((name) => `DROP TABLE ${qualified(engine, name)}`));
  await session.runEach(made.flatMap(({ table }) => definitionOf(schema, table).before));
  for (const { passage, table, oldIndexes, newIndexes } of tables.filter(
    (each) => !made.includes(each),
  )) {
    const added = table.layout.columns.filter((_, at) => !passage.keeps(at));
    await session.runEach([
      ...oldIndexes.map(({ name }) => `DROP INDEX IF EXISTS ${qualified(engine, name)}`),
      ...added.map(
        (column) =>
          `ALTER TABLE ${table.name} ADD COLUMN ${columnDefinition(engine, column.name, column)}`,
      ),
      ...newIndexes.flatMap((index) => createIndex(table, index)),
    ]);
  }
  await session.runEach(made.map(({ passage, table }) => passage.staging!.copyInto(table)));
  for (const { type, name, sql } of attached) {
    // SQLite keeps these first words in one spelling, and leaves the schema out.
    const inSchema = sql.replace(
      /^CREATE (UNIQUE INDEX|INDEX|TRIGGER) /,
      (start) => `${start}${quote(engine.schema)}.`,
    );
    await session.run({ sql: inSchema }).catch((error: StoreError) => {
      const cause = driverErrorOf(error.cause);
      if (engine.isClash(cause)) throw refusalAt(error, `the ${type} ${show(name)} would not hold`);
      throw error;
    });
  }
}

export const sqliteAlterer: Alterer = {
  // A writer has the whole database to itself.
  lock: async () => async () => {},
  lockTables: async () => {},
  foreignKeys,
  dependents,
  apply,
  emptyCatalog: (session) => session.runEach([`DELETE FROM ${catalogIn(session.engine)}`]),
};
