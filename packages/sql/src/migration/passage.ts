import type { Issue, Relation } from '@relvar/core';
import type { Change } from '@relvar/dictionary';
import { type Codec, type Stored, unlessRefused } from '../forms.js';
import { areRelatives, hasEmptyText } from '../kinship.js';
import { pagesFrom } from '../rows/from-memory.js';
import { PAGE_SIZE, pagesOf } from '../rows/pages.js';
import { countRows, type Page } from '../rows/select.js';
import { Staging } from '../staging.js';
import { type Positions, Table } from '../table.js';
import type { Session } from '../transactions/session.js';
import { keyOf, type StoredIssue } from '../verify.js';
import { absentCell, convert } from './conversion.js';
import type { Findings } from './findings.js';
import type { Lineage } from './lineage.js';

/** Whether a wider type writes the values of a narrower one alike, as far as some of them show. */
function writesAlike(old: Codec, next: Codec, sample: readonly Stored[]): boolean {
  const areText = [old, next].every(({ domain }) => domain.kind === 'text' && !domain.custom);
  const writtenBy = (codec: Codec, stored: Stored) =>
    unlessRefused(() => codec.domain.write(codec.decode(stored)));
  // Gaps show nothing, and there may be values after them.
  const isTelling = sample.length < PAGE_SIZE || sample.some((stored) => stored !== null);
  return (
    isTelling &&
    (areText || areRelatives(old, next)) &&
    sample.every((stored) => writtenBy(old, stored) === writtenBy(next, stored))
  );
}

/** The way of one relvar's tuples through a migration. */
export class Passage implements Lineage {
  readonly table: Table;
  readonly old: Table | undefined;
  readonly sources: Lineage['sources'];
  readonly computes: Lineage['computes'];
  /** The attributes whose columns must be written row by row. Judging may find more. */
  readonly rewritten = new Set<number>();
  /** The attributes whose values may mean, or be written as, something else than they were. */
  readonly retyped = new Set<number>();
  /** For each new attribute that is not computed, what all rows get. */
  readonly fills: (Stored | undefined)[];
  /** The tuples as they will be, each with its origin, if anything needs them so. */
  staging: Staging | undefined;
  /** The table whose first key names a tuple in an issue. A staged row has that key as its origin. */
  readonly #home: Table;
  #needsJudging = false;
  /** Whether a type with an order of its own has changed, which a comparison could show. */
  #isReordered = false;

  constructor({ table, old, sources, computes }: Lineage) {
    this.table = table;
    this.old = old;
    this.sources = sources;
    this.computes = computes;
    this.#home = old ?? table;
    this.fills = table.codecs.map((codec, at) => {
      const cell = sources[at] === undefined && !computes[at] ? absentCell(codec) : undefined;
      return cell === undefined ? cell : codec.attempt(cell);
    });
  }

  /** The columns of a staged row that hold its origin. */
  origins(prefix = 't.'): string[] {
    return this.#home.keys[0]!.map((_, at) => `${prefix}o${at}`);
  }

  get originForms(): Table['forms'] {
    return this.#home.formsAt(this.#home.keys[0]!);
  }

  /** Whether an attribute continues an old one in the same column, with the same stored values. */
  keeps(position: number): boolean {
    return this.sources[position] !== undefined && !this.rewritten.has(position);
  }

  /** The old positions of these attributes, if it keeps them all. */
  kept(positions: Positions): Positions | undefined {
    if (!positions.every((position) => this.keeps(position))) return undefined;
    return positions.map((position) => this.sources[position]!);
  }

  /** Whether a check or a constraint could tell its tuples from what they were. */
  get looksDifferent(): boolean {
    const { table, old } = this;
    return (
      old?.all.length !== table.all.length ||
      old.template.heading.locale !== table.template.heading.locale ||
      this.retyped.size > 0 ||
      this.#isReordered ||
      table.codecs.some(
        ({ attribute }, at) =>
          this.kept([at])?.[0] !== at || attribute.name !== old.codecs[at]!.attribute.name,
      )
    );
  }

  /** Works out what the changes can do to its tuples. It reads one page of them at most. */
  async assess(
    session: Session,
    impacts: readonly (Change['impact'] | undefined)[],
    hasNewChecks: boolean,
  ): Promise<void> {
    const { table } = this;
    const old = this.old!;
    const pages = pagesOf((work) => work(session), old);
    const sample = impacts.includes('safe') ? ((await pages.next()).value as Page) : undefined;
    for (const [at, next] of table.codecs.entries()) {
      const source = this.sources[at];
      const before = old.codecs[source ?? -1];
      if (!before && this.fills[at] !== undefined) continue;
      if (this.computes[at] || before?.form !== next.form) {
        this.rewritten.add(at);
      } else if (impacts[at]) {
        this.#isReordered ||= !before.domain.natural || !next.domain.natural;
        const isWider = impacts[at] === 'safe' && !(next.optional && hasEmptyText(before));
        if (isWider && writesAlike(before, next, sample?.columns[source!] ?? [])) continue;
        this.retyped.add(at);
        // A number or a date is stored as its value, however it is written.
        const isSpelt = next.form === 'text' || next.form === 'numeric';
        this.#needsJudging ||= !isWider || isSpelt;
      }
    }
    const hasChecks = Object.keys(table.template.checks).length > 0;
    this.#needsJudging ||=
      this.rewritten.size > 0 || hasNewChecks || (hasChecks && this.looksDifferent);
  }

  /** An issue of the tuple that has these values for its first key. */
  issueOf(issue: Issue, origin: readonly Stored[]): StoredIssue {
    return {
      ...issue,
      message: `${issue.message}, at the key ${this.describe(origin)}`,
      relvar: this.table.layout.relvar,
      key: this.keyOf(origin),
    };
  }

  keyOf(origin: readonly Stored[]): StoredIssue['key'] {
    return keyOf(this.#home, origin);
  }

  describe(origin: readonly Stored[]): string {
    return this.#home.describe(this.#home.keys[0]!, origin)[0];
  }

  /** Judges each stored tuple, unless nothing can affect it, and stages them if any would change. */
  async judge(session: Session, findings: Findings): Promise<void> {
    if (!this.#needsJudging) return;
    const { old, table } = this;
    const total = findings.onProgress ? await countRows(session, old!) : 0;
    const staging = this.rewritten.size > 0 ? await this.#createStaging(session) : undefined;
    let rows = 0;
    for await (const page of pagesOf((work) => work(session), old!)) {
      const { columns, rows: sound, faults } = convert(this, page);
      const origins = old!.keys[0]!.map((position) => page.columns[position]!);
      for (const [row, issue] of faults)
        findings.add(
          this.issueOf(
            issue,
            origins.map((column) => column[row]!),
          ),
        );
      if (findings.isFull) return;
      this.#noteRewritten(page, columns, sound);
      if (!staging && this.rewritten.size > 0) {
        findings.forget(table);
        return this.judge(session, findings);
      }
      await staging?.insert(session, [
        ...columns,
        ...origins.map((column) => sound.map((row) => column[row]!)),
        sound.map(() => 0),
      ]);
      rows += page.size;
      findings.progress({ relvar: table.layout.relvar, rows, total: Math.max(total, rows) });
    }
    await staging?.analyze(session);
  }

  #noteRewritten(page: Page, columns: readonly Stored[][], sound: readonly number[]): void {
    for (const position of this.retyped) {
      const [before, after] = [page.columns[this.sources[position]!]!, columns[position]!];
      // PostgreSQL may send a long number as text, and does not mind the zeros at its end.
      const isNumber = /integer|fixed/.test(this.table.forms[position]!);
      const differs = (old: Stored, next: Stored): boolean =>
        old !== next && !(isNumber && old !== null && Number(old) === next);
      if (sound.some((row, at) => differs(before[row]!, after[at]!))) this.rewritten.add(position);
    }
  }

  async #createStaging(session: Session): Promise<Staging> {
    const names = this.origins('');
    const origins = this.originForms.map((form, at) => [names[at], { form, optional: true }]);
    // A table needs a column, which neither a heading nor a key need have.
    this.staging = new Staging(this.table, {
      ...Object.fromEntries(origins),
      unit: { form: 'integer' },
    });
    await this.staging.create(session);
    return this.staging;
  }

  /** Stages the tuples that a new relvar starts with. */
  async seed(session: Session, body: Relation): Promise<void> {
    const staging = await this.#createStaging(session);
    for (const { columns, rows } of pagesFrom(this.table, body)) {
      const origins = this.table.keys[0]!.map((position) => columns[position]!);
      await staging.insert(session, [...columns, ...origins, rows.map(() => 0)]);
    }
    await staging.analyze(session);
  }

  /** Its staging. If judging made none, no row has changed, and the database copies them by itself. */
  async stage(session: Session): Promise<Staging> {
    if (this.staging) return this.staging;
    const { table, sources, fills } = this;
    const old = this.old!;
    const staging = await this.#createStaging(session);
    const parameters: unknown[] = [];
    const list = table.all.flatMap((at) =>
      sources[at] === undefined
        ? table.bind(parameters, [at], [fills[at]!])
        : old.columns([sources[at]]),
    );
    await session.run({
      sql: `INSERT INTO ${staging.table.name} SELECT ${[...list, ...old.columns(old.keys[0]!), 0].join(', ')} FROM ${old.name} t`,
      parameters,
    });
    await staging.analyze(session);
    return staging;
  }

  /** Where its next tuples can be read before anything is altered. Unless they are staged, a new attribute cannot be. */
  preview(): Table {
    const { staging, table, old, sources } = this;
    if (staging) return staging.table;
    const columns = table.layout.columns.map((column, at) => ({
      ...column,
      name: old!.layout.columns[sources[at] ?? -1]?.name ?? '',
    }));
    const layout = { relvar: table.layout.relvar, table: old!.layout.table, columns };
    return new Table(table.engine, layout, table.template);
  }
}
