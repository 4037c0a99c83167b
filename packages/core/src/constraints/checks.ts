import type { Layout } from '../attributes/layout.js';
import { isolationOf, traitsOf } from '../attributes/type.js';
import { expectFunction, expectSynchronous, failureOf, reasonOf } from '../attributes/verdict.js';
import type { Batch } from '../input/batch.js';
import { printable, show } from '../messages/display.js';
import type { Cells } from '../storage/cell.js';
import type { AnyValues } from '../tuples/inference.js';
import { makeTuple, type Tuple } from '../tuples/tuple.js';
import { isRecord } from '../values/guards.js';

/** Judges a whole tuple: it accepts and refuses as a type does. */
export type Check<Values = AnyValues> = (tuple: Tuple<Values>) => unknown;

/** The named functions of an option, such as those for each `check`, copied. */
export function copyFunctions<Each>(
  noun: string,
  spec: unknown = {},
): Readonly<Record<string, Each>> {
  if (!isRecord(spec)) {
    throw new TypeError(`the option "${noun}s": expected { name: function }, got ${show(spec)}`);
  }
  const functions = { ...spec };
  for (const name of Object.keys(functions))
    expectFunction(`${noun} ${show(name)}`, functions[name]);
  return Object.freeze(functions as Record<string, Each>);
}

/** Gives the rows, among some of a batch's, that may fail a check. The others surely pass it. */
type Sieve = (columns: Cells, rows: readonly number[]) => ReadonlySet<number>;

/** A pack's check, or a sandboxed one, may bring a sieve. It throws here if it does not fit the attributes. */
export function compileChecks(
  { attributes, locale }: Layout,
  checks: Readonly<Record<string, Check>>,
): Rules['checks'] {
  return Object.entries(checks).map(([name, check]) => [
    name,
    check,
    (traitsOf(check) ?? isolationOf(check))?.sieveFor?.(attributes, locale) as Sieve,
  ]);
}

/** What each tuple must satisfy by itself. */
export interface Rules {
  readonly layout: Layout;
  readonly checks: readonly (readonly [name: string, check: Check, sieve?: Sieve])[];
}

/** Reads a batch, and runs the checks on its sound rows. The faults go into the batch. */
export function judge({ layout, checks }: Rules, batch: Batch): void {
  batch.read();
  if (checks.length === 0) return;
  const rows: number[] = [];
  for (let at = 0; at < batch.count; at++) if (!batch.faulty.has(at)) rows.push(at);
  const suspects = checks.map(([, , sieve]) => sieve?.(batch.cells, rows));
  for (const at of rows) {
    for (let next = 0; next < checks.length; next++) {
      if (suspects[next]?.has(at) === false) continue;
      const [name, check] = checks[next]!;
      // One for each check, since a check could change a Date or an array in it.
      const tuple = makeTuple<Record<string, unknown>>(layout, batch.row(at));
      let reason: string | undefined;
      try {
        const verdict = check(tuple);
        if (verdict === true) continue;
        reason = failureOf(expectSynchronous(`check ${show(name)}`, verdict), tuple);
        if (reason === undefined) continue;
      } catch (error) {
        reason = reasonOf(error);
      }
      const message = `the tuple fails the check ${show(name)}${reason && `: ${printable(reason)}`}`;
      batch.report({ code: 'failed_check', message, check: name, value: tuple }, at);
    }
  }
}
