// `npm install git+…` installs the root package. This builds `relvar` into it, with the packages that
// it needs inside. Their own dependencies are the root's.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';

// In the workspace there is nothing to prepare.
if (process.env.npm_config_user_agent?.startsWith('pnpm')) process.exit();

const manifestOf = (name) => JSON.parse(readFileSync(`packages/${name}/package.json`, 'utf8'));
const inner = Object.keys(manifestOf('relvar').dependencies).flatMap(
  (name) => /^@relvar\/(.+)/.exec(name)?.[1] ?? [],
);
const node = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

rmSync('node_modules/@relvar', { recursive: true, force: true });
mkdirSync('node_modules/@relvar', { recursive: true });
for (const name of inner)
  symlinkSync(resolve('packages', name), `node_modules/@relvar/${name}`, 'junction');
node('packages/dictionary/scripts/embed-engine.js');
node('node_modules/typescript/bin/tsc', '-b', 'packages/relvar');

for (const name of ['relvar', ...inner]) {
  const target = name === 'relvar' ? 'from-git' : `from-git/node_modules/@relvar/${name}`;
  for (const entry of [
    'package.json',
    ...manifestOf(name).files.filter((each) => !each.startsWith('!')),
  ]) {
    const filter = (path) => !path.endsWith('.tsbuildinfo');
    cpSync(join('packages', name, entry), join(target, entry), { recursive: true, filter });
  }
}
