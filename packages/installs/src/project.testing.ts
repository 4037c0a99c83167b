import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const root = fileURLToPath(new URL('../../../', import.meta.url));
export const tool = (name) => join(root, 'packages/installs/node_modules/.bin', name);

/** What pnpm tells its scripts would make npm act as if it were inside the workspace. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cache|.*proxy|cafile)$)|pnpm_|VITEST|NODE_PATH)/.test(name),
  ),
);

/** An empty folder outside the checkout. */
export function project() {
  const cwd = mkdtempSync(join(tmpdir(), 'relvar-install-'));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }), 600_000);
  function run(command, ...args) {
    try {
      return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
    } catch (error) {
      throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`);
    }
  }
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  return {
    cwd,
    run,
    write,
    install(...specifiers) {
      write('package.json', '{ "type": "module" }');
      run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers);
    },
    installed: () =>
      Object.keys(JSON.parse(readFileSync(join(cwd, 'package-lock.json'))).packages).flatMap(
        (path) => path.split('node_modules/').at(-1) || [],
      ),
    /** Makes this folder a repository of the checkout's files as they are now. */
    commitCheckout() {
      run(
        'sh',
        '-c',
        `cd "${root}" && git ls-files -zco --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -xC "${cwd}"`,
      );
      run(
        'sh',
        '-c',
        'git init -qb main && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm copy',
      );
    },
  };
}

/** Packs each published package, and gives the tarballs by the names of their folders. */
export function pack({ cwd, run }, names) {
  for (const name of names)
    run('pnpm', '--dir', join(root, 'packages', name), 'pack', '--pack-destination', cwd);
  const fileOf = (name) =>
    readdirSync(cwd).find((file) =>
      RegExp(`^relvar-${name === 'relvar' ? '' : `${name}-`}\\d`).test(file),
    );
  return Object.fromEntries(names.map((name) => [name, join(cwd, fileOf(name))]));
}

/** A page's `ts` blocks as one program, and the lines that it says it prints. */
export function programIn(page) {
  const code = [...readFileSync(page, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)]
    .map(([, block]) => block)
    .join('\n');
  return {
    code,
    output: [...code.matchAll(/\/\/ => (.*)/g)].map(([, line]) => `${line}\n`).join(''),
  };
}
