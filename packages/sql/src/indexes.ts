import type { Link } from './foreign-keys/link.js';
import { OWN } from './names.js';
import type { Schema } from './schema.js';
import type { Positions, Table } from './table.js';

export const INDEX_KINDS = ['primary', 'unique', 'gaps', 'digest', 'reference'] as const;

/** One of a store's own indexes. The first two kinds are constraints of the table. */
export interface Index {
  readonly name: string;
  readonly kind: (typeof INDEX_KINDS)[number];
  readonly columns: Positions;
}

export const isConstraint = ({ kind }: Index): boolean => kind === 'primary' || kind === 'unique';

/**
 * Whether a key has a constraint on its columns as they stand. With gaps that does not make it
 * unique, but foreign keys need it and restrictions use it. A whole heading is spared that cost.
 */
function isConstrained(table: Table, key: Positions, links: readonly Link[]): boolean {
  if (table.layout.digest) return false;
  return (
    !table.hasGaps(key) ||
    table.template.keys.length > 0 ||
    links.some(({ parent }) => parent === table)
  );
}

function isServedByKey({ child, from }: Link, links: readonly Link[]): boolean {
  return (
    !child.layout.digest &&
    child.keys.some(
      (key) =>
        from.every((position, at) => key[at] === position) &&
        (!child.hasGaps(from) || isConstrained(child, key, links)),
    )
  );
}

/** The indexes that a table needs. `tag` keeps their names apart from those of earlier ones. */
export function indexesFor({ tables, links }: Schema, table: Table, tag = ''): Index[] {
  const number = [...tables.values()].indexOf(table);
  const ofKeys = table.keys.flatMap((columns, at): Index[] => {
    const name = `${OWN}key_${tag}${number}_${at}`;
    if (table.layout.digest) return [{ name, kind: 'digest', columns }];
    // In SQLite, a unit column that was the primary key would number itself.
    const kind = at === 0 && columns.length > 0 && !table.hasGaps(columns) ? 'primary' : 'unique';
    const indexes: Index[] = isConstrained(table, columns, links) ? [{ name, kind, columns }] : [];
    // A constraint takes any two nulls to differ, so this index makes a gap clash with a gap.
    const gaps: Index = { name: `${OWN}gaps_${tag}${number}_${at}`, kind: 'gaps', columns };
    return table.hasGaps(columns) ? [...indexes, gaps] : indexes;
  });
  const ofLinks = links.flatMap((link, at): Index[] =>
    link.child === table && link.from.length > 0 && !isServedByKey(link, links)
      ? [{ name: `${OWN}reference_${tag}${at}`, kind: 'reference', columns: link.from }]
      : [],
  );
  return [...ofKeys, ...ofLinks];
}

/** The indexes that a table has. */
export const indexesOf = (schema: Schema, table: Table): readonly Index[] =>
  table.layout.indexes ?? indexesFor(schema, table);
