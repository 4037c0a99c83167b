import { RefusalError } from '@relvar/core';
import { MAX_ISSUES } from '@relvar/core/columns';
import type { Change, Dictionary } from '@relvar/dictionary';
import { type Blueprint, blueprintOf } from '../blueprint.js';
import { catalogIn, expectNoTables, expectVersion, fillCatalog, readCatalog } from '../catalog.js';
import { arrangeTurns, needsTurns, TURNS } from '../constraints/turns.js';
import { layOut, type Schema, schemaOf } from '../schema.js';
import { Scope } from '../scope.js';
import { expectTables } from '../table-check.js';
import type { Session } from '../transactions/session.js';
import type { StoredIssue } from '../verify.js';
import { type Alteration, type Alterer, alterationFor } from './alteration.js';
import { changesOf, typeImpacts } from './changes.js';
import { brokenKeys, refusalFor } from './dependents.js';
import { Findings } from './findings.js';
import { type Lineage, traceLineages } from './lineage.js';
import { Passage } from './passage.js';
import { postgresAlterer } from './postgres/alterer.js';
import { sqliteAlterer } from './sqlite/alterer.js';
import { expectSteps, type MigrationOptions, type MigrationSteps } from './steps.js';
import { type Transition, tryOut } from './trial.js';

/** What a migration would do, and what stands in its way. */
export interface MigrationPlan {
  /** As `diffDictionaries` gives them, with the renamed and computed among them. */
  readonly changes: Change[];
  /** The tuples that would be refused or would merge. */
  readonly issues: StoredIssue[];
}

const NEEDS = { spills: true, rebuilds: true };

/** One move of a store to its next definitions. Making it checks all that needs no database. */
export class Migration {
  readonly #scope: Scope;
  readonly #blueprint: Blueprint;
  readonly #after: Schema;
  readonly #lineages: readonly Lineage[];
  readonly #alterer: Alterer;
  readonly #stamp = Array.from(crypto.getRandomValues(new Uint8Array(6)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');

  constructor(place: string, scope: Scope, next: unknown, steps: MigrationSteps) {
    if (scope.unchecked)
      throw new TypeError(
        `${place} cannot be called inside store.transaction; call it on the store itself`,
      );
    const { engine } = scope.session;
    this.#scope = scope;
    this.#blueprint = blueprintOf(place, next);
    expectSteps(place, steps);
    this.#after = schemaOf(engine, this.#blueprint.source, layOut(engine, this.#blueprint.source));
    this.#lineages = traceLineages(place, scope.schema, this.#after, steps);
    this.#alterer = engine.name === 'SQLite' ? sqliteAlterer : postgresAlterer;
  }

  plan(maxIssues: number, options: MigrationOptions): Promise<MigrationPlan> {
    const { session: root } = this.#scope;
    const work = async (session: Session): Promise<MigrationPlan> => {
      const findings = new Findings(maxIssues, options);
      const transition = await this.#transition(session, (await readCatalog(session)).dictionary);
      await tryOut(session, transition, findings);
      if (findings.issues.length === 0) await this.#alteration(session, transition);
      return { changes: [...transition.changes], issues: findings.issues };
    };
    return root.rehearse(work, catalogIn(root.engine), NEEDS);
  }

  /** Gives the scope of the migrated store. */
  async run(options: MigrationOptions): Promise<Scope> {
    const { version } = this.#scope;
    // The version is compared under the lock, so that two migrations queue and do not deadlock.
    const root = this.#scope.session.guardedBy(undefined);
    const work = async (session: Session): Promise<Scope> => {
      options.signal?.throwIfAborted();
      const unlock = await this.#alterer.lock(session);
      await expectVersion(session, version);
      const { dictionary } = await readCatalog(session);
      const transition = await this.#transition(session, dictionary);
      const isDone =
        transition.changes.length === 0 &&
        JSON.stringify(JSON.parse(dictionary), null, 2) === this.#blueprint.dictionary;
      const scope = isDone ? this.#scope : await this.#carryOut(session, transition, root, options);
      await unlock();
      return scope;
    };
    return root.change(work, catalogIn(root.engine), NEEDS);
  }

  async #carryOut(
    session: Session,
    transition: Transition,
    root: Session,
    options: MigrationOptions,
  ): Promise<Scope> {
    const { before, passages } = transition;
    await this.#alterer.lockTables(session, [...before.tables.values()]);
    const findings = new Findings(MAX_ISSUES + 1, options);
    await tryOut(session, transition, findings);
    if (findings.issues.length > 0) throw new RefusalError(findings.issues);
    const alteration = await this.#alteration(session, transition);
    const { schema } = alteration;
    await this.#alterer.apply(session, alteration);
    for (const { staging } of passages.values()) await staging?.drop(session);
    await arrangeTurns(session, schema, before);
    await this.#alterer.emptyCatalog(session);
    const version = await fillCatalog(session, this.#blueprint.dictionary, schema, this.#stamp);
    options.signal?.throwIfAborted();
    return Scope.outermost(schema, root, version);
  }

  async #transition(session: Session, dictionary: string): Promise<Transition> {
    const { schema: before } = this.#scope;
    const { source: db, bodies } = this.#blueprint;
    await expectTables(session, before);
    const [earlier, later] = [dictionary, this.#blueprint.dictionary].map(
      (text) => JSON.parse(text) as Dictionary,
    );
    const changes = changesOf(earlier!, later!, before, this.#lineages);
    const passages = new Map(
      this.#lineages.map((lineage) => [lineage.table, new Passage(lineage)]),
    );
    for (const [{ layout }, passage] of passages) {
      const hasNewChecks = changes.some(
        ({ subject, action, relvar }) =>
          subject === 'check' && action !== 'removed' && relvar === layout.relvar,
      );
      if (passage.old)
        await passage.assess(session, typeImpacts(earlier!, later!, passage), hasNewChecks);
      else await passage.seed(session, bodies.get(layout.relvar)!);
    }
    return { before, after: this.#after, db, changes, passages };
  }

  /** It throws if something of the user's is in the way. */
  async #alteration(session: Session, transition: Transition): Promise<Alteration> {
    const { before, after } = transition;
    const { engine } = session;
    const folded = (name: string): string => (engine.name === 'SQLite' ? name.toLowerCase() : name);
    const namesIn = (schema: Schema): string[] => [
      ...Array.from(schema.tables.values(), ({ layout }) => layout.table),
      ...(needsTurns(engine, schema) ? [TURNS] : []),
    ];
    const ours = new Set(namesIn(before).map(folded));
    await expectNoTables(
      session,
      namesIn(after).filter((name) => !ours.has(folded(name))),
    );
    const declared = await this.#alterer.foreignKeys(session, [...before.tables.values()]);
    const alteration = alterationFor(session, transition, declared, this.#stamp);
    const dependents = [
      ...brokenKeys(alteration),
      ...(await this.#alterer.dependents(session, alteration)),
    ];
    if (dependents.length > 0) throw refusalFor(dependents);
    return alteration;
  }
}
