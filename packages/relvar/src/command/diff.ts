import { diffDictionaries } from '@relvar/dictionary';
import { readDictionaryText } from './dictionary-file.js';
import { at, Exit } from './failure.js';
import { coloured, harmless, print, printJson } from './terminal.js';

const COLOURS = { safe: 'green', unknown: 'yellow', breaking: 'red' } as const;

async function readValid(path: string): Promise<string> {
  const text = await readDictionaryText(path);
  // Comparing it with itself finds a fault while the file's name is at hand.
  await at(path, () => diffDictionaries(text, text));
  return text;
}

export async function diff(
  before: string,
  after: string,
  flags: { json?: boolean },
): Promise<Exit> {
  const changes = diffDictionaries(await readValid(before), await readValid(after));
  const lines = changes.map(
    ({ impact, message }) =>
      `${coloured(COLOURS[impact], impact.padEnd(8))}  ${harmless(message)}\n`,
  );
  await (flags.json ? printJson(changes) : print(lines.join('') || 'no changes\n'));
  return changes.some(({ impact }) => impact === 'breaking') ? Exit.invalid : Exit.valid;
}
