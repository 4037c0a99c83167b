import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const bin = fileURLToPath(new URL('../../bin/relvar.js', import.meta.url));

/** A folder with these files, and the built command run in it. */
export function folderWith(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'relvar-'));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  const write = (name, content) => writeFileSync(join(cwd, name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);
  const relvar = (args, input) => {
    const list = Array.isArray(args) ? args : args.split(' ');
    const options = { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 28 };
    const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...list], options);
    return { status, stdout, stderr };
  };
  return { cwd, write, relvar };
}
