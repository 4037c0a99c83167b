import { type Attribute, Relvar } from '@relvar/core';
import { toDictionary } from '@relvar/dictionary';
import { Exit } from './failure.js';
import { listFaults } from './fault-list.js';
import { csvOptions, type FileFlags } from './flags.js';
import { inferKey } from './inference/key.js';
import { survey } from './inference/survey.js';
import { inferAttribute } from './inference/type.js';
import { type Input, openInputs } from './inputs.js';
import { loadFile } from './load-file.js';
import { note, printJson } from './terminal.js';

/** A relvar that all these files load into, or `undefined` after printing why there is none. */
async function draft(inputs: readonly Input[], flags: FileFlags): Promise<Relvar | undefined> {
  const options = csvOptions(flags);
  const columns = await survey(inputs, options);
  if (!columns) return undefined;
  const attributes: Attribute[] = [];
  for (const column of columns) attributes.push(await inferAttribute(column, options));
  const relvar = new Relvar(attributes, { locale: 'und' });
  for (const input of inputs) {
    const report = await loadFile(relvar, input, options);
    if (report.issues.length === 0) continue;
    note(listFaults(input.label, report).trimEnd());
    return undefined;
  }
  return new Relvar(relvar.heading, { keys: inferKey(relvar) });
}

export async function infer(paths: string[], flags: FileFlags): Promise<Exit> {
  const inputs = await openInputs(paths, flags, true);
  const relvars: [string, Relvar | undefined][] = [];
  for (const name of new Set(inputs.map((input) => input.name))) {
    relvars.push([
      name,
      await draft(
        inputs.filter((input) => input.name === name),
        flags,
      ),
    ]);
  }
  if (relvars.some(([, relvar]) => !relvar)) return Exit.invalid;
  await printJson(toDictionary(Object.fromEntries(relvars as [string, Relvar][])));
  return Exit.valid;
}
