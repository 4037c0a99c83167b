import { quote } from '../messages/display.js';
import { SandboxError } from '../messages/sandbox-error.js';
import { isRecord } from '../values/records.js';

export interface SandboxOptions {
  /** Milliseconds for one call of a stored function. The default is 1000. */
  readonly timeLimit?: number;
  /** Bytes for the whole sandbox, from 16 MiB to 2 GiB. The default is 64 MiB. */
  readonly memoryLimit?: number;
  /** Bytes of call stack, from 16 KiB to 4 MiB. The default is 256 KiB. */
  readonly stackLimit?: number;
}

export type Limits = Required<SandboxOptions>;

/** Held from the start, so that a test's fake timers do not stop the clock. */
export const now = performance.now.bind(performance);

const RANGES = {
  timeLimit: { min: 1, usual: 1000, max: 2 ** 31, unit: 'milliseconds' },
  memoryLimit: { min: 2 ** 24, usual: 2 ** 26, max: 2 ** 31, unit: 'bytes' },
  stackLimit: { min: 2 ** 14, usual: 2 ** 18, max: 2 ** 22, unit: 'bytes' },
};

export function readLimits(options: unknown): Limits {
  const names = Object.keys(RANGES).join(', ');
  if (!isRecord(options)) throw new TypeError(`sandbox: expected options { ${names} }`);
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(RANGES, name));
  if (unknown !== undefined) {
    throw new TypeError(`sandbox: unknown option ${quote(unknown)}; expected ${names}`);
  }
  const read = (name: keyof Limits): number => {
    const { min, usual, max, unit } = RANGES[name];
    const { [name]: value = usual } = options;
    if (typeof value === 'number' && value >= min && value <= max) return value;
    throw new TypeError(`sandbox: ${name} must be from ${min} to ${max} ${unit}`);
  };
  return {
    timeLimit: read('timeLimit'),
    memoryLimit: read('memoryLimit'),
    stackLimit: read('stackLimit'),
  };
}

export function pastLimit(resource: 'time' | 'memory' | 'stack', limits: Limits): SandboxError {
  const name = `${resource}Limit` as const;
  const what = { time: 'ran too long', memory: 'ran out of memory', stack: 'recursed too deeply' };
  return new SandboxError(
    `${resource}_limit`,
    `${what[resource]}; the sandbox's ${name} is ${limits[name]} ${RANGES[name].unit}`,
  );
}
