import { SandboxError } from '../messages/sandbox-error.js';
import { now } from './limits.js';

const MOST_CALLS = 1024;

/**
 * Takes many calls into the sandbox at a time. A whole trip has the limits of one call, so no call
 * in it can pass them. The calls of a trip that does are left to be made one by one.
 */
export class Trips {
  /** How many calls have been seen to fit well within the limits. */
  #size = MOST_CALLS;

  constructor(readonly timeLimit: number) {}

  /** Calls `trip` for one stretch of `count` calls after another. Tells how many of them were made. */
  make(count: number, trip: (from: number, to: number) => void): number {
    for (let from = 0; from < count; ) {
      const to = Math.min(from + this.#size, count);
      const start = now();
      try {
        trip(from, to);
      } catch (error) {
        if (!(error instanceof SandboxError)) throw error;
        this.#size = Math.ceil((to - from) / 8);
        return from;
      }
      if (to - from === this.#size && now() - start < this.timeLimit / 8)
        this.#size = Math.min(2 * this.#size, MOST_CALLS);
      from = to;
    }
    return count;
  }
}
