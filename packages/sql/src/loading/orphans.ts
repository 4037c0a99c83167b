import type { Issue } from '@relvar/core';
import type { Link } from '../foreign-keys/link.js';
import type { ColumnType, Stored } from '../forms.js';
import { OWN } from '../names.js';
import type { Page } from '../rows/select.js';
import type { Session } from '../transactions/session.js';
import type { WaitingRows } from './waiting-rows.js';

/** What a waiting row has for a foreign key that no tuple satisfies. */
const [LOST, SEEKS] = [1, 2];

/**
 * The foreign keys of a relvar that rows are loaded into. Each waiting row has a mark for each: none if
 * it refers to a tuple, `LOST` if it cannot, and `SEEKS`, with a key, if another waiting row may do.
 */
export class Orphans {
  /** The columns that it needs a waiting row to have. */
  readonly columns: Record<string, ColumnType> = {};
  /** Whether any row so far has a mark. */
  areLikely = false;

  constructor(readonly links: readonly Link[]) {
    for (const [number, link] of links.entries()) {
      this.columns[`mark${number}`] = { form: 'integer', optional: true };
      for (const [at, name] of this.#sought(number, '').entries())
        this.columns[name] = { form: link.parent.forms[link.to[at]!]!, optional: true };
    }
  }

  /** The columns for the key that a row seeks in its own relvar. */
  #sought(number: number, prefix: string): string[] {
    const { child, parent, to } = this.links[number]!;
    return child === parent ? to.map((_, at) => `${prefix}sought${number}_${at}`) : [];
  }

  /** The cells of `columns` for some rows. The tuples that they refer to stay locked. */
  async mark(session: Session, page: Page): Promise<Stored[][]> {
    const marks: Stored[][] = [];
    for (const link of this.links) {
      const distinct = new Map<unknown, Stored[]>();
      const values = Array.from({ length: page.size }, (_, row) => {
        const value = link.from.map((position) => page.columns[position]![row]!);
        const id = value.length === 1 ? value[0] : JSON.stringify(value);
        return distinct.get(id) ?? distinct.set(id, value).get(id)!;
      });
      const dangling = new Set(await link.dangling(session, [...distinct.values()]));
      const isOwn = link.child === link.parent;
      const sought = values.map((value) =>
        isOwn && dangling.has(value) ? link.target(value) : undefined,
      );
      this.areLikely ||= dangling.size > 0;
      marks.push(
        values.map((value, row) => (sought[row] ? SEEKS : dangling.has(value) ? LOST : null)),
      );
      if (isOwn) marks.push(...link.to.map((_, at) => sought.map((key) => key?.[at] ?? null)));
    }
    return marks;
  }

  /** The condition that the row `s` seeks the waiting row `t`. */
  #seeks({ table }: WaitingRows, number: number): string {
    const { to } = this.links[number]!;
    return `s.mark${number} = ${SEEKS} AND ${table.equals(to, this.#sought(number, 's.'))}`;
  }

  /** Marks as lost the rows that seek none that waits, and then those that seek a lost one. */
  async #spread(rows: WaitingRows, own: readonly number[]): Promise<void> {
    const { session, staging, table } = rows;
    const { name } = table;
    for (const number of own) {
      await staging.index(session, table.indexed(this.links[number]!.to, this.#sought(number, '')));
      const isMet = `EXISTS (SELECT 1 FROM ${name} t WHERE ${this.#seeks(rows, number)})`;
      await session.run({
        sql: `UPDATE ${name} AS s SET mark${number} = ${LOST} WHERE s.mark${number} = ${SEEKS} AND NOT ${isMet}`,
      });
    }
    const isLost = this.links.map((_, number) => `mark${number} = ${LOST}`).join(' OR ');
    const seeksAny = own.map((number) => `(${this.#seeks(rows, number)})`).join(' OR ');
    const lost = `WITH RECURSIVE ${OWN}lost(line) AS (SELECT line FROM ${name} WHERE ${isLost}
      UNION SELECT s.line FROM ${OWN}lost l JOIN ${name} t ON t.line = l.line JOIN ${name} s ON ${seeksAny})`;
    for (const number of own) {
      const seekers = `SELECT s.line FROM ${OWN}lost l JOIN ${name} t ON t.line = l.line JOIN ${name} s ON ${this.#seeks(rows, number)} WHERE s.line <> t.line`;
      await session.run({
        sql: `UPDATE ${name} SET mark${number} = ${LOST} WHERE line IN (${lost} ${seekers})`,
      });
    }
  }

  /** Reports and removes the rows that refer to nothing, or to a row that does. */
  async remove(rows: WaitingRows, report: (issue: Issue) => void): Promise<void> {
    const { links } = this;
    const own = [...links.keys()].filter(
      (number) => links[number]!.child === links[number]!.parent,
    );
    await rows.index();
    if (own.length > 0) await this.#spread(rows, own);
    const questions = links.map((_, number) => `nullif(s.mark${number}, ${SEEKS})`);
    for (let last = 0; ; ) {
      const page = await rows.find(questions, last);
      if (page.length === 0) return;
      for (const { line, values, answers } of page) {
        for (const [number, link] of links.entries())
          if (answers[number])
            report({ ...link.missing(link.from.map((at) => values[at]!)), line });
        last = line;
      }
      await rows.remove(page.map(({ line }) => line));
    }
  }
}
