import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import type { Suite } from './harness/contest.js';
import { runContest } from './harness/run-contest.js';
import { sharedFolder } from './harness/temporary.js';

const { values, positionals } = parseArgs({
  args: process.argv.slice(2).filter((arg) => arg !== '--'),
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    scale: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
  },
});
const suites = readdirSync(new URL('suites', import.meta.url)).flatMap(
  (file) => /^(.+)\.js$/.exec(file)?.[1] ?? [],
);
const [runs, scale] = [Number(values.runs), Number(values.scale)];
if (positionals.some((name) => !suites.includes(name)) || !(runs >= 1 && scale > 0)) {
  console.error(
    `usage: npm run bench -- [${suites.join('|')}]... [--only TEXT] [--runs 5] [--scale 1]`,
  );
  process.exit(2);
}

sharedFolder();
console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}; medians of ${runs} runs`,
);
for (const name of positionals.length > 0 ? positionals : suites) {
  const { suite } = (await import(`./suites/${name}.js`)) as { suite: Suite };
  for (const contest of suite(scale)) {
    if (contest.name.includes(values.only))
      console.log(`\n${runContest(name, contest, scale, runs)}`);
  }
}
