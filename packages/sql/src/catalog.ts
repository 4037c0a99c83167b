import type { Database } from '@relvar/core';
import { domainOf, show } from '@relvar/core/columns';
import { type Engine, isUtf8, qualified } from './engines/engine.js';
import { StoreError } from './error.js';
import { FORMS } from './forms.js';
import { INDEX_KINDS } from './indexes.js';
import { OWN } from './names.js';
import type { Schema } from './schema.js';
import type { TableLayout } from './table.js';
import type { Session } from './transactions/session.js';

/** The newest format that this release reads. */
const FORMAT = 2;

/** The lowest format that can hold a store. Format 2 adds nulls, for gaps, and the turns that constraints take. */
const formatOf = ({ tables, constraints }: Schema): number =>
  constraints.length > 0 || [...tables.values()].some((table) => table.hasGaps(table.all)) ? 2 : 1;

export const CATALOG = `${OWN}catalog`;

export const catalogIn = (engine: Engine): string => qualified(engine, CATALOG);

/** JSON in ASCII, which every encoding can hold. */
const escaped = (json: string): string =>
  json.replace(/[^\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export async function exists(session: Session, name: string): Promise<boolean> {
  return (await session.run(session.engine.exists(session.engine.schema, name))).rows.length > 0;
}

export async function expectNoTables(session: Session, names: readonly string[]): Promise<void> {
  for (const table of names) {
    if (await exists(session, table))
      throw new StoreError('exists', `this database has a table ${show(table)} already`);
  }
}

/** A layout that a migration wrote starts with a stamp of its own, within this many characters. */
const OPENING = 64;

/** Tells one version of a store's definitions from those before and after it. */
export const versionOf = (layout: string): string => /^[\n -~]*/.exec(layout.slice(0, OPENING))![0];

/** Writes the catalog's one row, and gives its version. */
export async function fillCatalog(
  session: Session,
  dictionary: string,
  schema: Schema,
  migration?: string,
): Promise<string> {
  const layouts = Array.from(schema.tables.values(), ({ layout }, at) =>
    at === 0 ? { migration, ...layout } : layout,
  );
  const texts = [dictionary, JSON.stringify(layouts, null, 2)].map((text) =>
    isUtf8(session.engine) ? text : escaped(text),
  );
  const parameters: unknown[] = [];
  const values = texts.map((text) => session.engine.bind(parameters, 'text', text));
  await session.run({
    sql: `INSERT INTO ${catalogIn(session.engine)} VALUES (${formatOf(schema)}, ${values.join(', ')})`,
    parameters,
  });
  return versionOf(texts[1]!);
}

export async function createCatalog({ run, engine }: Session): Promise<void> {
  await run({
    sql: `CREATE TABLE ${catalogIn(engine)} (format integer NOT NULL, dictionary text NOT NULL, layout text NOT NULL)`,
  });
}

/**
 * Throws if the store has been migrated since it had this version. In PostgreSQL, reading the catalog
 * also keeps a migration waiting until the transaction ends.
 */
export async function expectVersion({ run, engine }: Session, version: string): Promise<void> {
  const { rows } = await run({
    sql: `SELECT substr(layout, 1, ${OPENING}) AS opening FROM ${catalogIn(engine)}`,
  });
  if (rows.length === 1 && versionOf(`${rows[0]!.opening}`) === version) return;
  throw new StoreError(
    'migrated',
    'the store has been migrated since it was opened; reopen it with openStore, or use the store that migrate gave',
  );
}

const damaged = (cause: string): StoreError =>
  new StoreError('mismatch', `the table ${CATALOG} is damaged: ${cause}`);

/** In PostgreSQL, that is also what a transaction sees if a migration has ended since it began. */
export class EmptyCatalog extends StoreError {
  constructor() {
    super(
      'mismatch',
      `the table ${CATALOG} is damaged, or was migrated after this transaction began: it has no row`,
    );
  }
}

export async function readCatalog(
  session: Session,
): Promise<{ dictionary: string; layout: string }> {
  if (!(await exists(session, CATALOG))) {
    throw new StoreError(
      'no_store',
      `the schema ${show(session.engine.schema)} has no table ${CATALOG}; createStore makes a store`,
    );
  }
  // A later format may have other columns.
  const { rows } = await session.run({ sql: `SELECT * FROM ${catalogIn(session.engine)} LIMIT 2` });
  if (rows.length === 0) throw new EmptyCatalog();
  const format = Number(rows[0]?.format);
  if (format > FORMAT) {
    throw new StoreError(
      'newer_format',
      `the store has format ${format}, and this release reads up to ${FORMAT}; upgrade @relvar/sql`,
    );
  }
  const { dictionary, layout } = rows[0] ?? {};
  if (
    rows.length === 1 &&
    Number.isInteger(format) &&
    format >= 1 &&
    typeof dictionary === 'string' &&
    typeof layout === 'string'
  )
    return { dictionary, layout };
  throw damaged('expected one row with a format, a dictionary and a layout');
}

/** Checks a stored layout against the relvars of the stored dictionary. */
export function parseLayouts(text: string, db: Database): TableLayout[] {
  const fits = ({ relvar, table, columns, unit = '', indexes = [] }: TableLayout): boolean =>
    [table, unit].every((name) => typeof name === 'string') &&
    indexes.every(
      (index) =>
        `${index.name}`.startsWith(OWN) &&
        INDEX_KINDS.includes(index.kind) &&
        index.columns.every((position) => position in columns),
    ) &&
    columns.length === db.get(relvar).heading.degree &&
    columns.every(({ name, form }) => typeof name === 'string' && FORMS.includes(form)) &&
    [...db.get(relvar).heading].every(
      (attribute, at) => domainOf(attribute).optional === (columns[at]!.optional ?? false),
    );
  try {
    const layouts = JSON.parse(text) as TableLayout[];
    if (layouts.every(fits) && new Set(layouts.map(({ relvar }) => relvar)).size === [...db].length)
      return layouts;
  } catch {
    // Whatever went wrong, the layout is at fault.
  }
  throw damaged('its layout does not fit its dictionary');
}
