import { type Issue, RefusalError } from '@relvar/core';
import { MAX_ISSUES } from '@relvar/core/columns';
import type { LoadCsvOptions } from './options.js';

const byLine = (a: Issue, b: Issue): number => a.line! - b.line!;

/** The faults of one load. Past its limit, it keeps those of the earliest lines. */
export class Faults {
  readonly #keepGood: boolean;
  readonly #limit: number;
  readonly #issues: Issue[] = [];
  #count = 0;
  #refused = 0;
  /** A bit for each line that has a fault. */
  #lines = new Uint8Array(0);

  constructor({ keepGood = false, maxIssues = 10_000 }: LoadCsvOptions) {
    this.#keepGood = keepGood;
    this.#limit = keepGood ? maxIssues : MAX_ISSUES + 1;
  }

  /** Whether reading on could change nothing. */
  get hopeless(): boolean {
    return !this.#keepGood && this.#count > MAX_ISSUES;
  }

  add(issue: Issue): void {
    const [byte, bit] = [Math.floor(issue.line! / 8), 1 << (issue.line! % 8)];
    if (byte >= this.#lines.length) {
      const lines = new Uint8Array(2 * byte + 1);
      lines.set(this.#lines);
      this.#lines = lines;
    }
    if (!(this.#lines[byte]! & bit)) this.#refused++;
    this.#lines[byte]! |= bit;
    this.#count++;
    if (this.#issues.push(issue) > 2 * this.#limit) this.#issues.sort(byLine).length = this.#limit;
  }

  /** Throws if the load is all or nothing and has a fault. */
  refuse(): void {
    if (!this.#keepGood && this.#count > 0) throw new RefusalError(this.#issues);
  }

  /** An error that ended the reading. A refusal is joined by the faults that came before it. */
  before(error: unknown): unknown {
    if (this.#keepGood || !(error instanceof RefusalError) || this.#count === 0) return error;
    return new RefusalError([...this.#issues, ...error.issues]);
  }

  report(): { refused: number; issues: Issue[]; truncated: boolean } {
    const issues = this.#issues.sort(byLine).slice(0, this.#limit);
    return { refused: this.#refused, issues, truncated: this.#count > issues.length };
  }
}
