import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Contest, Measurement } from './contest.js';

const MEASURE = fileURLToPath(new URL('measure.js', import.meta.url));

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1]!;
}

/** Runs each contender in turn, `runs` times over, and gives a table of the medians. */
export function runContest(suite: string, contest: Contest, scale: number, runs: number): string {
  const names = Object.keys(contest.contenders);
  const rounds = Array.from({ length: runs }, () =>
    names.map((name): Measurement => {
      const { heap = 8192 } = contest.contenders[name]!;
      const flags = ['--expose-gc', `--max-old-space-size=${heap}`];
      const args = [...flags, MEASURE, suite, `${scale}`, contest.name, name];
      return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
    }),
  );
  const digests = new Map<string | undefined, string>();
  const results = names.map((name, at) => {
    const { group, units = contest.units } = contest.contenders[name]!;
    const own = rounds.map((round) => round[at]!);
    for (const { digest } of own) {
      const agreed = digests.get(group) ?? digest;
      if (digest !== agreed)
        throw new Error(`${contest.name}: ${name} has ${digest}, not ${agreed}`);
      digests.set(group, digest);
    }
    const of = (figure: 'milliseconds' | 'held' | 'peak') =>
      median(own.map((each) => each[figure]));
    return {
      name,
      time: (of('milliseconds') * 1e6) / units,
      held: of('held') / units,
      peak: of('peak'),
    };
  });
  const first = results[0]!;
  const lines = results.map(({ name, time, held, peak }) => [
    name.padEnd(40),
    time.toFixed(0),
    (time / first.time).toFixed(2),
    held.toFixed(1),
    first.held >= 1 ? (held / first.held).toFixed(2) : '',
    (peak / 2 ** 20).toFixed(0),
  ]);
  const title = [
    `${suite}: ${contest.name}`.padEnd(40),
    'ns each',
    'ratio',
    'bytes each',
    'ratio',
    'peak MiB',
  ];
  return [title, ...lines]
    .map((cells) => cells.map((cell) => cell.padStart(11)).join(''))
    .join('\n');
}
