import type { Issue } from '@relvar/core';
import { showName } from '@relvar/core/columns';
import { openDictionary } from './dictionary-file.js';
import { Exit } from './failure.js';
import { listFaults, summarize } from './fault-list.js';
import { type DictionaryFlags, type FileFlags, inFlags } from './flags.js';
import { openInputs } from './inputs.js';
import { checkForeignKeys, loadFiles } from './load-database.js';
import { coloured, harmless, print, printJson } from './terminal.js';

/** An issue that JSON can hold. */
function plain(issue: Issue): unknown {
  const text = JSON.stringify({ ...issue, message: inFlags(issue.message) }, (_, value) =>
    typeof value === 'bigint'
      ? `${value}`
      : value instanceof Uint8Array
        ? Buffer.from(value).toString('base64')
        : value,
  );
  return JSON.parse(text);
}

export async function check(
  dictionary: string,
  paths: string[],
  flags: DictionaryFlags & FileFlags & { json?: boolean },
): Promise<Exit> {
  const db = await openDictionary(dictionary, flags);
  const files = await loadFiles(
    db,
    await openInputs(paths, flags, db.foreignKeys.length > 0),
    flags,
  );
  const unchecked = await checkForeignKeys(db, files, flags);
  const valid = files.every(({ report }) => report.issues.length === 0);
  if (flags.json) {
    const reports = files.map(({ input, name, report }) => ({
      file: input.label,
      relvar: name,
      ...report,
      issues: report.issues.map(plain),
    }));
    await printJson({ valid, files: reports, unchecked });
    return valid ? Exit.valid : Exit.invalid;
  }

  for (const { input, report } of files) await print(listFaults(input.label, report));
  if (!valid) await print('\n');
  for (const { input, report } of files) {
    const summary = coloured(report.issues.length > 0 ? 'red' : 'green', summarize(report));
    await print(`${harmless(input.label)}: ${summary}\n`);
  }
  for (const { from, attributes, to } of unchecked) {
    const key = `${showName(from)} (${attributes.map(showName).join(', ')})`;
    await print(
      `${coloured('yellow', 'not checked')}: the foreign key of ${key}, since ${showName(to)} was not read\n`,
    );
  }
  return valid ? Exit.valid : Exit.invalid;
}
