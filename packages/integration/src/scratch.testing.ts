import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const root = fileURLToPath(new URL('../../../', import.meta.url));
const home = join(root, 'packages/integration/scratch');

/** A folder for one test file. By default it lies where this package's dependencies resolve. */
export function scratch(parent = home) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'relvar-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);

  function run(command, ...args) {
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_V8)/.test(name)),
    );
    try {
      return execFileSync(command, args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
    } catch (error) {
      throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`);
    }
  }

  return {
    path,
    run,
    node: (...args) => run(process.execPath, ...args),
    write(name, text) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), text);
      return path(name);
    },
  };
}

export const tsc = join(root, 'node_modules/typescript/bin/tsc');
