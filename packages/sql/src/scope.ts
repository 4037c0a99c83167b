import { Doubts } from './foreign-keys/doubts.js';
import type { Schema } from './schema.js';
import type { Session } from './session.js';

/** Where a store's calls run: each as a transaction of its own, or inside the user's. */
export class Scope {
  constructor(
    readonly schema: Schema,
    readonly session: Session,
    /** Set inside a transaction, whose end will check them. */
    readonly doubts?: Doubts,
  ) {}

  /** Runs a change as all or nothing. The outermost one checks the foreign keys. */
  change<Result>(work: (session: Session, doubts: Doubts) => Promise<Result>): Promise<Result> {
    return this.session.change(async (session) => {
      const doubts = this.doubts ?? new Doubts(this.schema.links);
      const result = await work(session, doubts);
      await session.settle();
      if (!this.doubts) await doubts.settle(session);
      return result;
    });
  }
}
