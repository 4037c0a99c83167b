import type { Tuple } from '@relvar/core';
import { show, showName, unknownName } from '@relvar/core/columns';
import type { Schema } from '../schema.js';
import type { Table } from '../table.js';
import type { MigrationSteps } from './steps.js';

/** Where the tuples of one of the next relvars come from. */
export interface Lineage {
  readonly table: Table;
  /** A new relvar has none. */
  readonly old: Table | undefined;
  /** For each attribute, the old position of the one that it continues. */
  readonly sources: readonly (number | undefined)[];
  readonly computes: readonly (((tuple: Tuple) => unknown) | undefined)[];
}

type RelvarSteps = NonNullable<MigrationSteps['relvars']>[string];
type Complain = (fault: string) => void;

const namesOf = ({ codecs }: Table): string[] => codecs.map(({ attribute }) => attribute.name);

function traceAttributes(
  old: Table,
  table: Table,
  { rename = {}, drop = [], compute = {} }: RelvarSteps,
  complain: Complain,
): Lineage {
  const [olds, news] = [namesOf(old), namesOf(table)];
  const find = (step: string, side: Table, name: string): number | undefined => {
    if (side.template.heading.has(name)) return side.positionsOf([name])[0];
    const what = `${side === old ? 'stored' : 'new'} attribute`;
    complain(`"${step}" has the ${unknownName(what, name, namesOf(side))}`);
    return undefined;
  };
  const sources: (number | undefined)[] = news.map(() => undefined);
  const stated = new Set<number>();
  const state = (step: string, name: string): number | undefined => {
    const position = find(step, old, name);
    if (position !== undefined && stated.size === stated.add(position).size)
      complain(`${showName(name)} is renamed or dropped twice`);
    return position;
  };
  const carry = (from: number, to: number): void => {
    const other = sources[to];
    if (other !== undefined) {
      const both = [other, from].map((position) => showName(olds[position]!)).join(' and ');
      complain(`${both} would both become ${showName(news[to]!)}; rename or drop one of them`);
    }
    sources[to] = from;
  };

  for (const name of drop) state('drop', name);
  for (const [before, after] of Object.entries(rename)) {
    const [from, to] = [state('rename', before), find('rename', table, after)];
    if (from !== undefined && to !== undefined) carry(from, to);
  }
  for (const [position, name] of olds.entries()) {
    if (stated.has(position)) continue;
    if (table.template.heading.has(name)) carry(position, table.positionsOf([name])[0]!);
    else
      complain(`the new heading lacks ${showName(name)}; list it under "rename" or under "drop"`);
  }
  const computes: Lineage['computes'][number][] = news.map(() => undefined);
  for (const [name, fn] of Object.entries(compute)) {
    const position = find('compute', table, name);
    if (position === undefined) continue;
    if (computes[position]) complain(`${showName(name)} is computed twice`);
    computes[position] = fn;
  }
  return { table, old, sources, computes };
}

/** Pairs the next relvars and their attributes with the stored ones. It throws at all that would need a guess. */
export function traceLineages(
  place: string,
  before: Schema,
  after: Schema,
  { relvars = {}, drop = [] }: MigrationSteps,
): Lineage[] {
  const faults: string[] = [];
  const steps = new Map(Object.entries(relvars));
  const expectKnown = (step: string, { tables }: Schema, name: string): void => {
    const what = `${tables === before.tables ? 'stored' : 'new'} relvar`;
    if (!tables.has(name))
      faults.push(`"${step}" has the ${unknownName(what, name, tables.keys())}`);
  };
  const stated = new Set<string>();
  const state = (step: string, name: string): void => {
    expectKnown(step, before, name);
    if (stated.size === stated.add(name).size)
      faults.push(`the relvar ${show(name)} is renamed or dropped twice`);
  };
  for (const name of drop) state('drop', name);
  for (const [name, { from }] of steps) {
    expectKnown('relvars', after, name);
    if (from !== undefined) state('from', from);
  }
  for (const name of before.tables.keys()) {
    if (stated.has(name)) continue;
    if (!after.tables.has(name) || steps.get(name)?.from !== undefined)
      faults.push(
        `the stored relvar ${show(name)} has no place in the new database; give it as the "from" of one, or list it under "drop"`,
      );
  }

  const lineages = Array.from(after.tables, ([name, table]): Lineage => {
    const own = steps.get(name) ?? {};
    const complain: Complain = (fault) => faults.push(`${showName(name)}: ${fault}`);
    const from = own.from ?? (stated.has(name) ? undefined : name);
    const old = from === undefined ? undefined : before.tables.get(from);
    if (old) return traceAttributes(old, table, own, complain);
    if (own.from === undefined && (own.rename || own.drop || own.compute))
      complain('it has steps but is new; if it was renamed, give its old name as "from"');
    return { table, old, sources: table.all.map(() => undefined), computes: [] };
  });
  if (faults.length > 0) throw new TypeError(faults.map((each) => `${place}: ${each}`).join('\n'));
  return lineages;
}
