// Runs one contender once, in a process of its own, and prints the measurement.
import { setTimeout } from 'node:timers/promises';
import type { Measurement, Suite } from './contest.js';

async function memory(): Promise<number> {
  // Array buffers are freed some time after the collection that finds them dead.
  for (let round = 0; round < 2; round++) {
    gc!();
    await setTimeout(20);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const [suiteName, scale, contestName, contenderName] = process.argv.slice(2);
const { suite } = (await import(`../suites/${suiteName}.js`)) as { suite: Suite };
const contest = suite(Number(scale)).find(({ name }) => name === contestName)!;
const contender = contest.contenders[contenderName!]!;

const kept: unknown[] = [];

async function timed(): Promise<[result: unknown, milliseconds: number]> {
  const input = await contender.setUp();
  const ready = await memory();
  if (contender.keepsInput) [before, kept[0]] = [ready, input];
  const start = performance.now();
  const result = await contender.run(input);
  return [result, performance.now() - start];
}

let before = await memory();
const [result, milliseconds] = await timed();
const held = (await memory()) - before;
const peak = process.resourceUsage().maxRSS * 1024;
const digest = await contender.digest(result);
console.log(JSON.stringify({ milliseconds, held, peak, digest } satisfies Measurement));
