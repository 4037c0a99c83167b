import type { Database, Issue } from '@relvar/core';
import { sameDomain, showName } from '@relvar/core/columns';
import { type Stored, unlessRefused } from '../forms.js';
import { hasEmptyText, readsAlike } from '../kinship.js';
import { pagesOf } from '../rows/pages.js';
import { countRows, meeting, rowAt } from '../rows/select.js';
import type { Positions, Table } from '../table.js';
import type { Session } from '../transactions/session.js';

type Definition = Database['foreignKeys'][number];

/** One foreign key between two tables. A "value" is what a row of the child has in its attributes. */
export class Link {
  readonly from: Positions;
  readonly to: Positions;
  /** Whether a value is stored alike on both sides. */
  readonly direct: boolean;

  constructor(
    readonly definition: Definition,
    readonly child: Table,
    readonly parent: Table,
  ) {
    this.from = child.positionsOf(definition.attributes);
    this.to = parent.positionsOf(definition.references);
    // Format 1 has no constraint between different types, and its writers rely on the gate.
    this.direct = this.#isAlike(child.hasGaps(this.from) || parent.hasGaps(this.to));
  }

  /** With `relatives`, types that differ count too, if the parent reads the child's text as it stands. */
  #isAlike(relatives: boolean): boolean {
    const { child, parent } = this;
    return this.from.every((position, at) => {
      const [ours, theirs] = [child.codecs[position]!, parent.codecs[this.to[at]!]!];
      if (ours.form !== theirs.form) return false;
      // A required attribute's empty text finds the parent's gap, which is stored otherwise.
      if (theirs.optional && hasEmptyText(ours)) return false;
      if (!/text|numeric/.test(ours.form)) return true;
      return relatives
        ? readsAlike(child.engine, ours, theirs)
        : sameDomain(ours.attribute, theirs.attribute);
    });
  }

  /** Whether a value refers to just the row that has the same in its columns. */
  get isByEquality(): boolean {
    return this.direct || this.#isAlike(true);
  }

  /** Whether a foreign key of the database's own would mean the same. */
  get enforceable(): boolean {
    const emptyIsNull = !this.definition.optional || this.child.hasGaps(this.from);
    return this.isByEquality && emptyIsNull && this.from.length > 0;
  }

  /** Whether a store has the database enforce it too. */
  get declarable(): boolean {
    return this.direct && this.enforceable;
  }

  /** Whether a value must find a tuple, as a gap need not. */
  refers(value: readonly Stored[]): boolean {
    return (
      !value.includes(null) && !(this.definition.optional && value.every((part) => part === ''))
    );
  }

  /** As in memory, a value of another type refers to what its written text would find. */
  target(value: readonly Stored[]): readonly Stored[] | undefined {
    if (this.direct) return value;
    return unlessRefused(() =>
      value.map((stored, at) => {
        const [ours, theirs] = [
          this.child.codecs[this.from[at]!]!,
          this.parent.codecs[this.to[at]!]!,
        ];
        return theirs.encode(theirs.domain.read(`${ours.domain.write(ours.decode(stored))}`));
      }),
    );
  }

  /**
   * A role that may not lock the parent's rows takes a shared lock on its name, and whoever removes
   * one an exclusive lock. Where the database enforces the foreign key, its own check does instead.
   */
  async passGate(session: Session, mode: 'shared' | 'exclusive'): Promise<void> {
    const statement = !this.declarable && session.engine.gate?.(this.parent.name, mode);
    if (statement) await session.run(statement);
  }

  /** Those of these values that refer to nothing. With `lock`, what the others refer to must stay. */
  async dangling(
    session: Session,
    values: readonly (readonly Stored[])[],
    lock = true,
  ): Promise<(readonly Stored[])[]> {
    const referring = values.filter((value) => this.refers(value));
    const targets = referring.map((value) => this.target(value));
    const sought = [...targets.keys()].filter((at) => targets[at]);
    const page = {
      size: sought.length,
      columns: this.to.map((_, part) => sought.map((at) => targets[at]![part]!)),
    };
    if (lock && page.size > 0 && !this.parent.lockable) await this.passGate(session, 'shared');
    const met = await meeting(session, this.parent, this.to, page, lock ? 'locked' : 'plain');
    const found = new Set(Array.from(met, (at) => sought[at]));
    return referring.filter((_, at) => !found.has(at));
  }

  /** Every value in the child that refers to nothing. It reads all the different ones. */
  async *allDangling(session: Session, lock = true): AsyncGenerator<readonly Stored[]> {
    for await (const page of pagesOf((work) => work(session), this.child, this.from)) {
      yield* await this.dangling(
        session,
        Array.from({ length: page.size }, (_, row) => rowAt(page, row)),
        lock,
      );
    }
  }

  count(session: Session, value: readonly Stored[]): Promise<number> {
    return countRows(session, this.child, this.from, value);
  }

  missing(value: readonly Stored[]): Issue {
    const [text, details] = this.child.describe(this.from, value);
    const { from, to } = this.definition;
    const hint =
      value.length > 0 && value.every((part) => part === '')
        ? '; a foreign key allows gaps if it is optional, or if its attribute is'
        : '';
    return {
      code: 'missing_reference',
      message: `${text} refers to no tuple of ${showName(to)}${hint}`,
      relvar: from,
      ...details,
    };
  }

  stillReferenced(value: readonly Stored[], count: number): Issue {
    const [text, details] = this.parent.describe(this.to, this.target(value) ?? value);
    const { from, to } = this.definition;
    const message = `${text} is still referred to by ${count} tuple${count === 1 ? '' : 's'} of ${showName(from)}`;
    return { code: 'still_referenced', message, relvar: to, ...details };
  }
}
