import type { Layout } from '../attributes/layout.js';
import { ProgramError } from '../attributes/verdict.js';
import type { Rules } from '../constraints/checks.js';
import type { Key } from '../constraints/keys.js';
import { RowBatch } from '../input/row-batch.js';
import { Table } from '../storage/table.js';
import { Version } from '../storage/version.js';
import { Insertion } from './insertion.js';
import type { State } from './state.js';
import { deliver, type Subscribers } from './subscribers.js';

/** A table with fewer deleted rows than this is not worth rebuilding. */
const MIN_GARBAGE = 64;

/** From a row of a table to the input row of the bulk change that stored it. */
export type Origin = (row: number) => number | undefined;

// biome-ignore lint/suspicious/noConfusingVoidType: most edits have no origin to give
type Edit = (table: Table) => Origin | void;

/** A database's hold on a member: every change runs through it. */
export interface Guard {
  /** The foreign keys that the member takes part in. */
  readonly references: readonly unknown[];
  change(variable: Variable, apply: () => Origin | undefined): void;
  /** The same, but undone even if it passes. A database of the first release lacks it, and tells no listener. */
  rehearse?(variable: Variable, apply: () => Origin | undefined): void;
}

/** The changing part of a relvar. Readers see `version`, which moves only when a change is whole. */
export class Variable implements State, Rules {
  #version: Version;
  /** How often `version` has been read, which tells a constraint what it depends on. */
  reads = 0;
  guard: Guard | undefined;
  changing = false;
  subscribers: Subscribers | undefined;

  constructor(
    readonly layout: Layout,
    readonly keys: readonly Key[],
    readonly checks: Rules['checks'],
  ) {
    // With no key declared, all the attributes together are one.
    const indexed = keys.length > 0 ? keys : [[...layout.names.keys()]];
    this.#version = new Version(new Table(layout.domains, indexed));
  }

  get version(): Version {
    this.reads++;
    return this.#version;
  }

  set version(version: Version) {
    this.#version = version;
  }

  /** Runs `edit` on the table, or on one that replaces it, as all or nothing. */
  change(edit: Edit, replacement?: Table): void {
    this.#expectReady(Boolean(this.subscribers?.listeners.size));
    if (this.guard) {
      this.guard.change(this, () => this.#apply(edit, replacement));
    } else {
      const before = this.version;
      this.#apply(edit, replacement);
      this.subscribers?.announce(before, this.version);
      this.collectGarbage();
      deliver();
    }
  }

  /** Throws what `change` would, and otherwise leaves all as it was. */
  rehearse(edit: Edit): void {
    this.#expectReady(true);
    if (this.guard) {
      this.guard.rehearse!(this, () => this.#apply(edit));
    } else {
      const before = this.version;
      this.#apply(edit);
      before.table.rewind(before.length, before.deletions, before.first);
      this.version = before;
    }
  }

  #expectReady(needsNewGuard: boolean): void {
    if (this.changing)
      throw new ProgramError('cannot change a relvar from inside one of its own changes');
    if (needsNewGuard && this.guard && !this.guard.rehearse)
      throw new ProgramError(
        'its Database is of an older copy of @relvar/core, which lacks subscribe and issuesFor; upgrade it',
      );
  }

  #apply(edit: Edit, replacement?: Table): Origin | undefined {
    const before = this.version;
    const table = replacement ?? before.table;
    this.changing = true;
    try {
      const origin = edit(table);
      this.version = new Version(table);
      return origin ?? undefined;
    } catch (error) {
      before.table.rewind(before.length, before.deletions, before.first);
      throw error;
    } finally {
      this.changing = false;
    }
  }

  /** Stores many rows as one change, in place of the body if `replace`. */
  load(rows: Iterable<unknown>, replace: boolean): void {
    this.change(
      (table) => {
        const insertion = new Insertion(this, table, new RowBatch(this.layout, true));
        insertion.storeAll(rows);
        return (row) => insertion.inputRowOf(row);
      },
      replace ? this.version.table.blank() : undefined,
    );
  }

  /** Drops deleted rows once they outnumber the rest, which keeps the cost a deletion flat. */
  collectGarbage(): void {
    const { deletions, size } = this.version;
    if (deletions > size && deletions >= MIN_GARBAGE) this.version = this.version.compact();
  }
}
