import { textLiteral } from '../../comments.js';
import { columnDefinition, unitDefinition } from '../../definitions.js';
import { type Engine, quote } from '../../engines/engine.js';
import type { Form, Stored } from '../../forms.js';
import type { TableAlteration } from '../alteration.js';
import type { Trigger } from './catalog.js';
import { retypedIn } from './dependents.js';

const ENABLING: Readonly<Record<string, string>> = {
  O: 'ENABLE',
  A: 'ENABLE ALWAYS',
  R: 'ENABLE REPLICA',
};

/** `DEFAULT` takes no parameter. */
function literalOf(engine: Engine, form: Form, value: Stored): string {
  const parameters: unknown[] = [];
  return engine.bind(parameters, form, value).replace('$1', () => textLiteral(`${parameters[0]}`));
}

/** Writes the staged values into some columns. The user's triggers sleep, since no user has changed a tuple. */
function update(
  { passage, old }: TableAlteration,
  targets: ReadonlyMap<number, string>,
  triggers: readonly Trigger[],
): string[] {
  if (targets.size === 0) return [];
  const { name, layout, keys } = old!;
  const staged = passage.staging!.table;
  const awake = triggers.filter(({ table, mode }) => table === layout.table && mode in ENABLING);
  const assignments = Array.from(
    targets,
    ([at, column]) => `${quote(column)} = ${staged.columns([at], 's.')}`,
  );
  return [
    ...awake.map((trigger) => `ALTER TABLE ${name} DISABLE TRIGGER ${quote(trigger.name)}`),
    `UPDATE ${name} t SET ${assignments.join(', ')} FROM ${staged.name} s WHERE ${old!.equals(keys[0]!, passage.origins('s.'))}`,
    ...awake.map(
      (trigger) => `ALTER TABLE ${name} ${ENABLING[trigger.mode]} TRIGGER ${quote(trigger.name)}`,
    ),
  ];
}

/**
 * The statements that give a table its next columns, in place, so that its grants, views and all else
 * stay. It keeps its old names, and `added` leads from those of the new columns to their next ones.
 */
export function alterColumns(
  alteration: TableAlteration,
  triggers: readonly Trigger[],
  spareName: () => string,
): { statements: string[]; added: [spare: string, next: string][] } {
  const { passage, table, droppedColumns } = alteration;
  const { engine, layout } = table;
  const old = alteration.old!;
  const retyped = retypedIn(alteration);
  const added: [string, string][] = [];
  const targets = new Map<number, string>();
  /** Parts of `ALTER TABLE`: before the rows are written, with any change of type, and after that. */
  const [early, middle, late]: [string[], string[], string[]] = [[], [], []];
  for (const [at, column] of layout.columns.entries()) {
    const before = old.layout.columns[passage.sources[at] ?? -1];
    const name = before?.name ?? spareName();
    const altered = `ALTER COLUMN ${quote(name)}`;
    const fill = passage.fills[at] ?? null;
    const nullable = (own: string) =>
      `ADD COLUMN ${columnDefinition(engine, own, { ...column, optional: true })}`;
    if (passage.rewritten.has(at)) targets.set(at, name);
    if (!before) added.push([name, column.name]);
    if (!before && fill !== null) {
      // The rows that exist keep the default that they were given, and none of them is written.
      early.push(
        `ADD COLUMN ${columnDefinition(engine, name, column)} DEFAULT ${literalOf(engine, column.form, fill)}`,
      );
      late.push(`${altered} DROP DEFAULT`);
      continue;
    }
    if (!before) early.push(nullable(name));
    if (before && !before.optional && column.optional) early.push(`${altered} DROP NOT NULL`);
    if ((!before || before.optional) && !column.optional) late.push(`${altered} SET NOT NULL`);
    if (!retyped.includes(at)) continue;
    const spare = spareName();
    const type =
      column.form === 'text' ? engine.collate(engine.types.text) : engine.types[column.form];
    targets.set(at, spare);
    early.push(nullable(spare));
    middle.push(`${altered} TYPE ${type} USING ${quote(spare)}`);
    late.push(`DROP COLUMN ${quote(spare)}`);
  }
  if (layout.unit && !old.layout.unit) {
    added.push([spareName(), layout.unit]);
    late.push(`ADD COLUMN ${unitDefinition(engine, added.at(-1)![0])}`);
  }
  late.push(...droppedColumns.map((name) => `DROP COLUMN ${quote(name)}`));
  const altering = (parts: string[]) =>
    parts.length > 0 ? [`ALTER TABLE ${old.name} ${parts.join(', ')}`] : [];
  const statements = [
    ...altering(early),
    ...update(alteration, targets, triggers),
    ...altering(middle),
    ...altering(late),
  ];
  return { statements, added };
}
