import type { Database } from '@relvar/core';
import type { Change } from '@relvar/dictionary';
import { areEmpty } from '../constraints/enforcement.js';
import type { Link } from '../foreign-keys/link.js';
import { rowAt } from '../rows/select.js';
import { type Schema, schemaOn } from '../schema.js';
import { numbered, type Positions, receiveRows, type Table } from '../table.js';
import type { Session } from '../transactions/session.js';
import { breachesOf } from '../verify.js';
import { judgeKeys } from './clashes.js';
import type { Findings } from './findings.js';
import type { Passage } from './passage.js';

/** Two versions of a store, and what leads from one to the other. */
export interface Transition {
  readonly before: Schema;
  readonly after: Schema;
  readonly db: Database;
  readonly changes: readonly Change[];
  /** By their tables in `after`. */
  readonly passages: ReadonlyMap<Table, Passage>;
}

const pairsOf = (from: Positions, to: Positions): string =>
  `${from.map((position, at) => `${position}>${to[at]}`).sort()}`;

/** The stored foreign keys between the very columns of a next one. */
export function forerunnersOf({ before, passages }: Transition, link: Link): Link[] {
  const [child, parent] = [passages.get(link.child)!, passages.get(link.parent)!];
  const [from, to] = [child.kept(link.from), parent.kept(link.to)];
  if (!from || !to) return [];
  return before.links.filter(
    (old) =>
      old.child === child.old &&
      old.parent === parent.old &&
      pairsOf(old.from, old.to) === pairsOf(from, to),
  );
}

function stillHolds(transition: Transition, link: Link): boolean {
  const isAsItWas = (table: Table, positions: Positions): boolean =>
    positions.every((position) => !transition.passages.get(table)!.retyped.has(position));
  const readsAsBefore = isAsItWas(link.child, link.from) && isAsItWas(link.parent, link.to);
  return forerunnersOf(transition, link).some(
    (old) =>
      (link.definition.optional || !old.definition.optional) &&
      (readsAsBefore || (old.isByEquality && link.isByEquality)),
  );
}

/** Lists the tuples of the child that would refer to nothing. `link` is between the previews. */
async function judgeLink(session: Session, link: Link, child: Passage, findings: Findings) {
  const { table } = child.staging!;
  const forms = child.originForms;
  const list = child.origins().map((column, at) => table.engine.send(column, forms[at]!));
  for await (const value of link.allDangling(session, false)) {
    const parameters: unknown[] = [];
    const { rows } = await session.run({
      sql: `SELECT ${numbered(list)} FROM ${table.name} t WHERE ${table.hasValues(parameters, link.from, value)} LIMIT ${findings.room}`,
      parameters,
    });
    const columns = receiveRows(table.engine, forms, rows);
    for (const at of rows.keys())
      findings.add(child.issueOf(link.missing(value), rowAt({ columns }, at)));
    if (findings.isFull) return;
  }
}

/** Stages the relvars that cannot be read as they will be, and indexes them as their tables are. */
async function preview(
  session: Session,
  { after, db, passages }: Transition,
  links: readonly Link[],
  read: ReadonlySet<Table>,
): Promise<Schema> {
  for (const [table, passage] of passages) {
    const asChild = links.filter(({ child }) => child === table).map(({ from }) => from);
    const asParent = links.filter(({ parent }) => parent === table).map(({ to }) => to);
    const isIndexed = (key: Positions): boolean =>
      !passage.old?.layout.digest &&
      Boolean(passage.old?.keys.some((old) => `${old}` === `${passage.kept(key)}`)) &&
      key.every((at) => table.hasGaps([at]) === passage.old!.hasGaps(passage.kept([at])!));
    const lacksColumn = read.has(table) && passage.sources.includes(undefined);
    if (asChild.length > 0 || !asParent.every(isIndexed) || lacksColumn)
      await passage.stage(session);
    const { staging } = passage;
    if (!staging) continue;
    const own = (positions: Positions): string[] => staging.table.columns(positions, '');
    for (const key of asParent) await staging.index(session, staging.table.indexed(key, own(key)));
    const joined = after.links.flatMap(({ child, from }) => (child === table ? [from] : []));
    const sought = read.has(table) ? [...joined, ...(table.layout.digest ? [] : table.keys)] : [];
    for (const positions of [...asChild, ...sought]) await staging.index(session, own(positions));
  }
  const previews = Array.from(passages.values(), (passage) => passage.preview());
  return schemaOn(session.engine, db, previews);
}

/** Judges the stored tuples under the next definitions, as far as those can affect them. It alters no table. */
export async function tryOut(
  session: Session,
  transition: Transition,
  findings: Findings,
): Promise<void> {
  const { after, changes, passages } = transition;
  for (const passage of passages.values())
    if (!findings.isFull) await passage.judge(session, findings);
  // A refused tuple is not staged, so whatever needs it would seem to be at fault too.
  const incomplete = new Set([...passages.keys()].filter((table) => findings.hasAnyIn(table)));
  for (const passage of passages.values()) {
    if (passage.staging || !incomplete.has(passage.table))
      await judgeKeys(session, passage, findings);
  }
  if (findings.isFull) return;

  const links = after.links.filter(
    (link) =>
      !stillHolds(transition, link) &&
      !incomplete.has(link.parent) &&
      (passages.get(link.child)!.staging || !incomplete.has(link.child)),
  );
  const isDifferent = (table: Table): boolean => {
    const { old, looksDifferent } = passages.get(table)!;
    return looksDifferent || old!.layout.relvar !== table.layout.relvar;
  };
  const constraints = after.constraints.filter(
    ({ name, reads }) =>
      !reads.some((table) => findings.hasAnyIn(table)) &&
      (reads.some(isDifferent) ||
        changes.some(
          ({ subject, impact, constraint }) =>
            constraint === name || (subject === 'view' && impact !== 'safe'),
        )),
  );
  if (links.length === 0 && constraints.length === 0) return;
  const read = new Set(constraints.flatMap(({ reads }) => reads));
  const previewed = await preview(session, transition, links, read);
  for (const link of links) {
    const twin = previewed.links[after.links.indexOf(link)]!;
    if (!findings.isFull) await judgeLink(session, twin, passages.get(link.child)!, findings);
  }
  // As in memory, no tuples at all break nothing yet.
  const tables = [...previewed.tables.values()];
  if (constraints.length === 0 || (await areEmpty(session, tables))) return;
  for (const constraint of constraints) {
    if (findings.isFull) return;
    const twin = previewed.constraints[after.constraints.indexOf(constraint)]!;
    const { relvar } = (twin.reads[0] ?? tables[0]!).layout;
    for (const issue of await breachesOf(session, twin, findings.room))
      findings.add({ ...issue, relvar });
  }
}
