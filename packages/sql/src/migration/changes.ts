import { showName } from '@relvar/core/columns';
import { type Change, type Dictionary, diffDictionaries } from '@relvar/dictionary';
import type { Schema } from '../schema.js';
import type { Table } from '../table.js';
import type { Lineage } from './lineage.js';

type StoredRelvar = Dictionary['relvars'][string];

/** What is dropped keeps its name, unless something else has taken that. */
const nameOfDropped = (name: string, isTaken: (name: string) => boolean): string =>
  isTaken(name) ? nameOfDropped(`${name} (dropped)`, isTaken) : name;

/** The earlier dictionary under the later names, so that what was renamed is compared with itself. */
function renamed(earlier: Dictionary, before: Schema, lineages: readonly Lineage[]): Dictionary {
  const lineageOf = (old: Table) => lineages.find((each) => each.old === old);
  const isRelvar = (name: string) => lineages.some(({ table }) => table.layout.relvar === name);
  const relvarName = (name: string): string =>
    lineageOf(before.tables.get(name)!)?.table.layout.relvar ?? nameOfDropped(name, isRelvar);
  function attributeName(relvar: string, name: string): string {
    const old = before.tables.get(relvar)!;
    const { table, sources } = lineageOf(old) ?? {};
    if (!table) return name;
    const { heading } = table.template;
    const position = sources!.indexOf(old.positionsOf([name])[0]);
    if (position < 0) return nameOfDropped(name, (each) => heading.has(each));
    const { attribute } = table.codecs[position]!;
    // Another spelling of the same name is a change that the comparison knows.
    return heading.get(name)?.name === attribute.name ? name : attribute.name;
  }
  const relvars = Object.entries(earlier.relvars).map(([name, relvar]): [string, StoredRelvar] => [
    relvarName(name),
    {
      ...relvar,
      attributes: relvar.attributes.map((each) => ({
        ...each,
        name: attributeName(name, each.name),
      })),
      keys: relvar.keys?.map((key) => key.map((each) => attributeName(name, each))),
    },
  ]);
  const foreignKeys = earlier.foreignKeys?.map(
    ({ from, attributes, to, references, optional }) => ({
      from: relvarName(from),
      attributes: attributes.map((each) => attributeName(from, each)),
      to: relvarName(to),
      references: references.map((each) => attributeName(to, each)),
      optional,
    }),
  );
  return { ...earlier, relvars: Object.fromEntries(relvars), foreignKeys };
}

/** What only the steps show. It all breaks input that was written for the earlier definitions. */
function* statedChanges({ table, old, sources, computes }: Lineage): Generator<Change> {
  if (!old) return;
  const { relvar } = table.layout;
  const facts = { action: 'changed', impact: 'breaking', relvar } as const;
  if (old.layout.relvar !== relvar) {
    const before = old.layout.relvar;
    const message = `relvar ${showName(relvar)} renamed from ${showName(before)}`;
    yield { subject: 'relvar', ...facts, before, after: relvar, message };
  }
  for (const [position, { attribute }] of table.codecs.entries()) {
    const about = { subject: 'attribute', ...facts, attribute: attribute.name } as const;
    const its = `${showName(relvar)}: attribute ${showName(attribute.name)}`;
    const before = old.codecs[sources[position] ?? -1]?.attribute.name;
    if (before !== undefined && table.template.heading.get(before)?.name !== attribute.name) {
      const message = `${its} renamed from ${showName(before)}`;
      yield { ...about, before, after: attribute.name, message };
    }
    if (computes[position]) yield { ...about, message: `${its} computed` };
  }
}

export function changesOf(
  earlier: Dictionary,
  later: Dictionary,
  before: Schema,
  lineages: readonly Lineage[],
): Change[] {
  return [
    ...lineages.flatMap((lineage) => [...statedChanges(lineage)]),
    ...diffDictionaries(JSON.stringify(renamed(earlier, before, lineages)), later),
  ];
}

/**
 * By position, how the types and serializers of a relvar's attributes have changed. They are compared
 * with no checks or foreign keys beside them, so `safe` says only that each text reads as it did.
 */
export function typeImpacts(
  earlier: Dictionary,
  later: Dictionary,
  { table, old, sources }: Lineage,
): (Change['impact'] | undefined)[] {
  const bare = (dictionary: Dictionary, { layout }: Table, positions: Lineage['sources']) => {
    const attributes = positions.flatMap((position, at) => {
      if (sources[at] === undefined) return [];
      const { type, serialize } = dictionary.relvars[layout.relvar]!.attributes[position!]!;
      return { name: `${at}`, type, serialize };
    });
    const { format, definitions } = dictionary;
    const relvars = { relvar: { folding: 'default', attributes } };
    return JSON.stringify({ format, relvars, definitions });
  };
  const impacts: (Change['impact'] | undefined)[] = [];
  for (const { attribute, impact } of diffDictionaries(
    bare(earlier, old!, sources),
    bare(later, table, table.all),
  )) {
    if ((impacts[Number(attribute)] ?? 'safe') === 'safe') impacts[Number(attribute)] = impact;
  }
  return impacts;
}
