import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

test.each([
  ['load', 'no key'],
  ['changes', 'iteration'],
  ['csv', 'text key'],
  ['csv', 'ordinary table'],
  ['write', 'CSV, ordinary'],
  ['write', 'JSON, ordinary'],
  ['command', 'the sandbox, on the key'],
  ['algebra', 'difference, text'],
  ['sql', 'SQLite, join'],
  ['stored-constraints', 'SQLite, 2000 lines'],
  ['stored-files', 'a file'],
  ['migration', 'SQLite, a computed attribute'],
  ['sandbox', 'a pattern'],
  ['tpch', 'question 12'],
  ['language', 'FORALL, text keys'],
  ['gaps', 'sum, fixnum'],
  ['growth', 'a union of many relations'],
])('the contenders of %s agree on a small contest', { timeout: 120_000 }, (suite, contest) => {
  const args = [main, suite, '--only', contest, '--runs', '1', '--scale', '0.002'];
  expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).toMatch(
    RegExp(`${suite}: .*${contest}`),
  );
});
