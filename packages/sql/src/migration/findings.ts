import type { Table } from '../table.js';
import type { StoredIssue } from '../verify.js';
import type { MigrationOptions } from './steps.js';

type Listener = NonNullable<MigrationOptions['onProgress']>;

/** What judging a migration has found so far, and who hears how it goes. */
export class Findings {
  issues: StoredIssue[] = [];
  readonly limit: number;
  readonly onProgress: Listener | undefined;
  readonly #signal: AbortSignal | undefined;

  constructor(limit: number, { onProgress, signal }: MigrationOptions) {
    this.limit = Math.min(Math.floor(limit), 2 ** 30);
    this.onProgress = onProgress;
    this.#signal = signal;
  }

  /** How many more issues are wanted. A statement can take it as its limit. */
  get room(): number {
    return this.limit - this.issues.length;
  }

  get isFull(): boolean {
    return this.room <= 0;
  }

  add(issue: StoredIssue): void {
    if (!this.isFull) this.issues.push(issue);
  }

  hasAnyIn({ layout }: Table): boolean {
    return this.issues.some(({ relvar }) => relvar === layout.relvar);
  }

  /** Lets a relvar be judged again from its start. */
  forget({ layout }: Table): void {
    this.issues = this.issues.filter(({ relvar }) => relvar !== layout.relvar);
  }

  progress(progress: Parameters<Listener>[0]): void {
    this.onProgress?.(progress);
    this.#signal?.throwIfAborted();
  }
}
