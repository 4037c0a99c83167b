import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A path in a folder that goes when the process ends. */
export function temporaryPath(name: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'relvar-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

/** The folder whose files all the processes of one run share. */
export function sharedFolder(): string {
  process.env.RELVAR_BENCH_FOLDER ??= temporaryPath('');
  return process.env.RELVAR_BENCH_FOLDER;
}

/** The path of a file that the first process to need it writes. */
export function sharedFile(name: string, write: (path: string) => void): string {
  const path = join(sharedFolder(), name);
  if (!existsSync(path)) {
    write(`${path}.part`);
    renameSync(`${path}.part`, path);
  }
  return path;
}
