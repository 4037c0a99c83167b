import { digestFunctionOf } from '../definitions.js';
import type { Link } from '../foreign-keys/link.js';
import { type Index, indexesFor, indexesOf, isConstraint } from '../indexes.js';
import { OWN } from '../names.js';
import { type Schema, schemaOf } from '../schema.js';
import type { Table } from '../table.js';
import type { Session } from '../transactions/session.js';
import type { Passage } from './passage.js';
import { forerunnersOf, type Transition } from './trial.js';

/** A foreign key that the database enforces, whoever declared it. The names are SQL's. */
export interface Declared {
  readonly name: string;
  readonly child: string;
  readonly from: readonly string[];
  readonly parent: string;
  readonly to: readonly string[];
  /** Whether it is checked at the commit, and has no action, as a store's own are. */
  readonly isPlain: boolean;
}

/** What must be done to the table of one of the next relvars. */
export interface TableAlteration {
  readonly passage: Passage;
  /** As it will be, in the final schema. */
  readonly table: Table;
  readonly old: Table | undefined;
  readonly newIndexes: readonly Index[];
  readonly oldIndexes: readonly Index[];
  /** The old columns that go, and those that stay, each with its next name. */
  readonly droppedColumns: readonly string[];
  readonly columnNames: readonly (readonly [old: string, next: string])[];
}

/** What must be done to a database, whichever engine it has. */
export interface Alteration {
  /** Its layouts list their indexes. */
  readonly schema: Schema;
  readonly tables: readonly TableAlteration[];
  /** Each with its indexes. */
  readonly droppedTables: ReadonlyMap<Table, readonly Index[]>;
  /** The store's own foreign keys, each with the link of `schema` that it can go on enforcing. */
  readonly ownKeys: ReadonlyMap<Declared, Link | undefined>;
  readonly usersKeys: readonly Declared[];
  /** A name that nothing has, for something that is only passing through it. */
  spareName(): string;
}

/** How one engine alters its tables. */
export interface Alterer {
  /** Keeps other stores out until the transaction ends. It gives what puts back the settings that it changed. */
  lock(session: Session): Promise<() => Promise<void>>;
  /** Keeps all other writers out too. */
  lockTables(session: Session, tables: readonly Table[]): Promise<void>;
  /** Those that have one of these tables at either end. */
  foreignKeys(session: Session, tables: readonly Table[]): Promise<Declared[]>;
  /** The user's own objects that would be lost or broken, each as a sentence. It leaves all as it was. */
  dependents(session: Session, alteration: Alteration): Promise<string[]>;
  apply(session: Session, alteration: Alteration): Promise<void>;
  emptyCatalog(session: Session): Promise<void>;
}

function columnNamesOf({ table, old, sources }: Passage): [string, string][] {
  if (!old) return [];
  const names = sources.flatMap((source, at): [string, string][] =>
    source === undefined
      ? []
      : [[old.layout.columns[source]!.name, table.layout.columns[at]!.name]],
  );
  const [had, has] = [old.layout.unit, table.layout.unit];
  return had && has ? [...names, [had, has]] : names;
}

function canServe(passage: Passage, old: Index, wanted: Index): boolean {
  const { table } = passage;
  const kept = passage.kept(wanted.columns);
  if (!kept || `${kept}` !== `${old.columns}`) return false;
  if (old.kind === 'unique') return isConstraint(wanted);
  if (old.kind === 'primary') return isConstraint(wanted) && !table.hasGaps(wanted.columns);
  if (old.kind !== wanted.kind) return false;
  // The body of a digest's function has the names of the columns, and no renaming reaches it.
  if (digestFunctionOf(table, wanted) && columnNamesOf(passage).some(([a, b]) => a !== b))
    return false;
  return (
    old.kind === 'reference' ||
    wanted.columns.every((at, part) => table.hasGaps([at]) === passage.old!.hasGaps([kept[part]!]))
  );
}

/** The indexes that a table will have, which of them are new, and which old ones go. */
function reindexed({ before, after }: Transition, passage: Passage, tag: string) {
  const unused = new Set(passage.old ? indexesOf(before, passage.old) : []);
  const pairs = indexesFor(after, passage.table, tag).map((wanted) => {
    const old = [...unused].find((each) => canServe(passage, each, wanted));
    if (old) unused.delete(old);
    return [wanted, old] as const;
  });
  const hasPrimary = pairs.some(([, old]) => old?.kind === 'primary');
  const indexes = pairs.map(([wanted, old]): Index => {
    if (old) return { ...old, columns: wanted.columns };
    return hasPrimary && wanted.kind === 'primary' ? { ...wanted, kind: 'unique' } : wanted;
  });
  return {
    indexes,
    newIndexes: indexes.filter((_, at) => !pairs[at]![1]),
    oldIndexes: [...unused],
  };
}

function isDeclaredFor(key: Declared, { child, from, parent, to }: Link): boolean {
  const names = ({ layout }: Table, positions: readonly number[]): string[] =>
    positions.map((position) => layout.columns[position]!.name);
  return (
    key.isPlain &&
    JSON.stringify([key.child, key.from, key.parent, key.to]) ===
      JSON.stringify([
        child.layout.table,
        names(child, from),
        parent.layout.table,
        names(parent, to),
      ])
  );
}

/** `stamp` is this migration's own, and goes into the names of what it makes. */
export function alterationFor(
  { engine }: Session,
  transition: Transition,
  declared: readonly Declared[],
  stamp: string,
): Alteration {
  const { before, after, db } = transition;
  const passages = [...transition.passages.values()];
  const indexed = passages.map((passage) => reindexed(transition, passage, `${stamp}_`));
  const layouts = passages.map(({ table }, at) => ({
    ...table.layout,
    indexes: indexed[at]!.indexes,
  }));
  const schema = schemaOf(engine, db, layouts);
  const tables = passages.map((passage, at): TableAlteration => {
    const { old } = passage;
    const columnNames = columnNamesOf(passage);
    const staying = new Set(columnNames.map(([name]) => name));
    const all = [...(old?.layout.columns.map(({ name }) => name) ?? []), old?.layout.unit];
    const droppedColumns = all.flatMap((name) =>
      name === undefined || staying.has(name) ? [] : name,
    );
    const table = schema.tables.get(passage.table.layout.relvar)!;
    return { ...indexed[at]!, passage, table, old, columnNames, droppedColumns };
  });

  const ownKeys = new Map<Declared, Link | undefined>();
  for (const old of before.links) {
    const key = declared.find((each) => !ownKeys.has(each) && isDeclaredFor(each, old));
    const successor = after.links.findIndex(
      (link) => link.enforceable && forerunnersOf(transition, link).includes(old),
    );
    if (key) ownKeys.set(key, schema.links[successor]);
  }
  const dropped = [...before.tables.values()].filter(
    (old) => !tables.some((each) => each.old === old),
  );
  let spares = 0;
  return {
    schema,
    tables,
    droppedTables: new Map(dropped.map((old) => [old, indexesOf(before, old)])),
    ownKeys,
    usersKeys: declared.filter((key) => !ownKeys.has(key)),
    spareName: () => `${OWN}spare_${stamp}_${++spares}_`,
  };
}
