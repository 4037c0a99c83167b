import type { Tuple } from '@relvar/core';
import { expectProperties, show } from '@relvar/core/columns';

/** What a migration cannot tell from the definitions of one relvar. */
interface RelvarSteps {
  /** Its old name. */
  readonly from?: string;
  /** The new name of an attribute, by its old one. */
  readonly rename?: Readonly<Record<string, string>>;
  /** The old attributes whose values are given up. */
  readonly drop?: readonly string[];
  /** By an attribute's new name, its input for each tuple as that was before the migration. */
  readonly compute?: Readonly<Record<string, (tuple: Tuple) => unknown>>;
}

/** What a migration cannot tell from the definitions, and will not guess. */
export interface MigrationSteps {
  /** By their new names. */
  readonly relvars?: Readonly<Record<string, RelvarSteps>>;
  /** The old relvars whose tuples are given up. */
  readonly drop?: readonly string[];
}

export interface MigrationOptions {
  /** Hears how many of a relvar's tuples have been judged. */
  readonly onProgress?: (progress: {
    readonly relvar: string;
    readonly rows: number;
    readonly total: number;
  }) => void;
  /** Aborting it undoes the migration, unless that is committing already. */
  readonly signal?: AbortSignal;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isListOfText = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isRecordOf =
  (test: (value: unknown) => boolean) =>
  (value: unknown): boolean =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value as object).every(test);

type Rules = Readonly<Record<string, readonly [string, (value: unknown) => boolean]>>;

function expectShape(place: string, given: unknown, rules: Rules): void {
  expectProperties(place, given, Object.keys(rules));
  for (const [name, [expected, test]] of Object.entries(rules)) {
    if (given[name] !== undefined && !test(given[name]))
      throw new TypeError(`${place}: "${name}" must be ${expected}, not ${show(given[name])}`);
  }
}

const NAMES = ['a list of names', isListOfText] as const;

export function expectSteps(place: string, steps: MigrationSteps): void {
  expectShape(place, steps, { relvars: ['{ name: steps }', isRecordOf(() => true)], drop: NAMES });
  for (const [name, own] of Object.entries(steps.relvars ?? {})) {
    expectShape(`${place}, the steps of ${show(name)}`, own, {
      from: ['a name', isText],
      rename: ['{ old: new }', isRecordOf(isText)],
      drop: NAMES,
      compute: ['{ name: function }', isRecordOf(isFunction)],
    });
  }
}

export function expectOptions(place: string, options: MigrationOptions, isPlan: boolean): void {
  expectShape(place, options, {
    onProgress: ['a function', isFunction],
    signal: ['an AbortSignal', (value) => isFunction(Object(value).throwIfAborted)],
    ...(isPlan && { maxIssues: ['1 or more', (value) => typeof value === 'number' && value >= 1] }),
  });
}
