import { catalogIn, expectVersion } from './catalog.js';
import { enforceConstraints } from './constraints/enforcement.js';
import { needsTurns, passGate } from './constraints/turns.js';
import { UncheckedReferences } from './foreign-keys/unchecked-references.js';
import type { Schema } from './schema.js';
import type { Table } from './table.js';
import type { Session } from './transactions/session.js';
import type { Needs } from './transactions/sqlite-settings.js';

/** Where a store's calls run: each as a transaction of its own, or inside the user's. */
export class Scope {
  constructor(
    readonly schema: Schema,
    readonly session: Session,
    /** That of the definitions which it was opened with. */
    readonly version: string,
    /** Set inside a transaction, whose end will check them. */
    readonly unchecked?: UncheckedReferences,
  ) {}

  /** Each of its calls first makes sure that the store still has this version. */
  static outermost(schema: Schema, root: Session, version: string): Scope {
    const session = root.guardedBy((inside) => expectVersion(inside, version));
    return new Scope(schema, session, version);
  }

  /** Runs a change as all or nothing. The outermost one checks the foreign keys, and then the constraints. */
  change<Result>(
    target: Table | 'any',
    work: (session: Session, unchecked: UncheckedReferences) => Promise<Result>,
    needs?: Needs,
  ): Promise<Result> {
    const { schema } = this;
    const { engine, pooled } = this.session;
    const gated =
      !this.unchecked &&
      needsTurns(engine, schema) &&
      (target === 'any' || schema.constraints.some(({ reads }) => reads.includes(target)));
    return this.session.change(
      async (session) => {
        if (gated) await passGate(session, !pooled);
        const unchecked = this.unchecked ?? new UncheckedReferences(schema.links);
        const result = await work(session, unchecked);
        await session.settle();
        if (this.unchecked) return result;
        await unchecked.settle(session);
        await enforceConstraints(session.successor(), schema, session.changed);
        return result;
      },
      catalogIn(engine),
      needs,
    );
  }
}
