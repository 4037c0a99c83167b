import { parse } from 'node:path';
import type { Database, Relation } from '@relvar/core';
import { toDictionary } from '@relvar/dictionary';
import { at, Exit } from './failure.js';
import { importModule } from './modules.js';
import { printJson } from './terminal.js';

// The module may use another copy of core.
const isRelvar = (value: unknown): value is Relation =>
  'addAll' in Object(value) && 'heading' in Object(value);
const isDatabase = (value: unknown): value is Database =>
  'foreignKeys' in Object(value) && Symbol.iterator in Object(value);

/** A member of a database has the name that it has there; any other relvar, that of its export. */
function relvarsOf(exports: Record<string, unknown>, stem: string): Record<string, Relation> {
  const { default: main, ...named } = exports;
  const entries = [
    ...Object.entries(named),
    ...(isRelvar(main) || isDatabase(main) ? [[stem, main] as const] : Object.entries(main ?? {})),
  ];
  const members = entries.flatMap(([, value]) => (isDatabase(value) ? [...value] : []));
  const relvars = new Map<string, Relation>();
  for (const [name, value] of [...members, ...entries]) {
    if (!isRelvar(value) || [...relvars.values()].includes(value)) continue;
    if (relvars.has(name)) throw new Error(`it exports two different relvars named ${name}`);
    relvars.set(name, value);
  }
  if (relvars.size === 0) throw new Error('it exports no relvar and no Database');
  return Object.fromEntries(relvars);
}

export async function exportModule(path: string): Promise<Exit> {
  const exports = await importModule(path);
  await printJson(await at(path, () => toDictionary(relvarsOf(exports, parse(path).name))));
  return Exit.valid;
}
