import type { Relation } from '@relvar/core';
import { toCsvChunks } from '@relvar/csv';
import { openDictionary } from './dictionary-file.js';
import { Exit } from './failure.js';
import { listFaults, summarize } from './fault-list.js';
import type { DictionaryFlags, FileFlags } from './flags.js';
import { openInputs } from './inputs.js';
import { loadFiles } from './load-database.js';
import { harmless, note, print } from './terminal.js';

interface ConvertFlags extends DictionaryFlags, FileFlags {
  readonly to: 'jsonl' | 'csv';
  readonly keepGood?: boolean;
  readonly escapeFormulas: boolean;
}

const CHUNK = 2 ** 16;

function* jsonLinesOf(relation: Relation): Generator<string> {
  let text = '';
  for (const tuple of relation) {
    text += `${JSON.stringify(tuple)}\n`;
    if (text.length < CHUNK) continue;
    yield text;
    text = '';
  }
  yield text;
}

export async function convert(
  dictionary: string,
  path: string,
  flags: ConvertFlags,
): Promise<Exit> {
  const db = await openDictionary(dictionary, flags);
  const { input, relvar, report } = (
    await loadFiles(db, await openInputs([path], flags, false), flags)
  )[0]!;
  const valid = report.issues.length === 0;
  if (valid || (flags.keepGood && report.whole)) {
    const { to, escapeFormulas } = flags;
    // CSV has no escapes, so only a terminal gets them.
    const raw = to === 'csv' && !process.stdout.isTTY;
    for (const chunk of to === 'csv'
      ? toCsvChunks(relvar, { escapeFormulas })
      : jsonLinesOf(relvar)) {
      if (!(await print(raw ? chunk : harmless(chunk)))) break;
    }
  }
  if (valid) return Exit.valid;
  const remedy = report.whole && !flags.keepGood ? '; --keep-good prints the others' : '';
  note(`${listFaults(input.label, report)}${input.label}: ${summarize(report)}${remedy}`);
  return Exit.invalid;
}
