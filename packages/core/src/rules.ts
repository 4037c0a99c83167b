import type { Batch } from './batch.js';
import type { Check } from './constraints.js';
import { show } from './display.js';
import type { Layout } from './layout.js';
import { makeTuple } from './tuple.js';
import { reasonOf, settled } from './verdict.js';

/** What each tuple must satisfy by itself. */
export interface Rules {
  readonly layout: Layout;
  readonly checks: readonly (readonly [name: string, check: Check])[];
}

/** Reads a batch, and runs the checks on its sound rows. The faults go into the batch. */
export function judge({ layout, checks }: Rules, batch: Batch): void {
  batch.read();
  for (let at = 0; checks.length > 0 && at < batch.count; at++) {
    if (batch.faulty.has(at)) continue;
    const cells = batch.row(at);
    for (const [name, check] of checks) {
      // One for each check, since a check could change a Date or an array in it.
      const tuple = makeTuple<Record<string, unknown>>(layout, cells);
      let reason = '';
      try {
        const verdict = check(tuple);
        if (verdict === true || settled(`check ${show(name)}`, verdict)) continue;
      } catch (error) {
        reason = `: ${reasonOf(error)}`;
      }
      const message = `the tuple fails the check ${show(name)}${reason}`;
      batch.report({ code: 'failed_check', message, check: name, value: tuple }, at);
    }
  }
}
