import type { Issue, Tuple } from '@relvar/core';
import { buildRelation, type Cell, reasonOf, show, showName } from '@relvar/core/columns';
import { type Codec, type Stored, unlessRefused } from '../forms.js';
import type { Page } from '../rows/select.js';
import type { Table } from '../table.js';
import { failedChecks } from '../verify.js';
import type { Lineage } from './lineage.js';

/** The sound rows of a page under the next definitions, and the faults of the others. */
export interface Converted {
  readonly columns: Stored[][];
  /** For each of those rows, its place in the page. */
  readonly rows: number[];
  readonly faults: [row: number, issue: Issue][];
}

/** What stands in for an attribute that a tuple lacks, if anything does. */
export function absentCell({ attribute, domain, optional }: Codec): Cell | undefined {
  if (attribute.default !== undefined) return domain.read(attribute.default);
  return optional ? '' : undefined;
}

/** A value keeps its meaning in a column of the same form. Otherwise the new type reads its text. */
function carried(old: Codec, next: Codec, stored: Stored): Cell {
  if (stored === null || stored === '') return next.domain.read('');
  if (old.form === next.form) return next.decode(stored);
  const cell = old.decode(stored);
  // A number's text may have places that the new type forbids, although they are zeros.
  const byValue = typeof cell === 'number' && next.form !== 'text';
  return (
    (byValue ? unlessRefused(() => next.domain.read(cell)) : undefined) ??
    next.domain.read(`${old.domain.write(cell)}`)
  );
}

function computed(next: Codec, compute: (tuple: Tuple) => unknown, tuple: Tuple): Cell {
  const input = compute(tuple);
  if (typeof Object(input).then === 'function') {
    Promise.resolve(input).catch(() => {});
    throw new Error(
      `the function for ${showName(next.attribute.name)} gave a promise; it must be synchronous`,
    );
  }
  if ((input === null || input === undefined) && !next.optional)
    throw new TypeError(`it was computed as ${input}, which is not a value`);
  return next.domain.read(input);
}

/** The tuples as they were. A row that someone else wrote may be none, and then has the reason. */
function oldTuples(old: Table, { size, columns }: Page): (Tuple | string)[] {
  const reasons = new Map<number, string>();
  const cells = old.codecs.map((codec, position) => ({
    data: columns[position]!.map((stored, row) => {
      try {
        return codec.decode(stored);
      } catch (error) {
        const its = showName(codec.attribute.name);
        reasons.set(row, `it cannot be computed, since in ${its} ${reasonOf(error)}`);
        return '';
      }
    }),
  }));
  const tuples = buildRelation(old.template, size, cells);
  return Array.from(tuples, (tuple, row) => reasons.get(row) ?? tuple);
}

/** Judges a page of a relvar's stored rows under its next definition. */
export function convert({ table, old, sources, computes }: Lineage, page: Page): Converted {
  const faults: Converted['faults'] = [];
  const tuples = computes.some(Boolean) ? oldTuples(old!, page) : [];
  const cells: Cell[][] = table.all.map(() => []);
  const columns = table.codecs.map((next, position) => {
    const [source, compute] = [sources[position], computes[position]];
    const attribute = next.attribute.name;
    const given = page.columns[source ?? -1];
    const absent = absentCell(next);
    function cellAt(row: number): Cell | undefined {
      if (!compute) return given ? carried(old!.codecs[source!]!, next, given[row]!) : absent;
      if (typeof tuples[row] === 'string') throw new TypeError(tuples[row]);
      return computed(next, compute, tuples[row]!);
    }
    return Array.from({ length: page.size }, (_, row): Stored => {
      try {
        const cell = cellAt(row);
        cells[position]![row] = cell!;
        if (cell !== undefined) return next.encode(cell);
        const message = `the new attribute ${show(attribute)} has no value; give it a default, make it optional, or compute it`;
        faults.push([row, { code: 'missing_attribute', message, attribute }]);
      } catch (error) {
        const value = given && !compute && { value: given[row] ?? '' };
        faults.push([
          row,
          { code: 'invalid_value', message: reasonOf(error), attribute, ...value },
        ]);
      }
      return null;
    });
  });

  function soundRows(): number[] {
    const faulty = new Set(faults.map(([row]) => row));
    return Array.from({ length: page.size }, (_, row) => row).filter((row) => !faulty.has(row));
  }
  const only = <Item>(rows: number[], lists: Item[][]): Item[][] =>
    rows.length === page.size ? lists : lists.map((items) => rows.map((row) => items[row]!));
  const typed = soundRows();
  for (const { row, ...issue } of failedChecks(table, typed.length, only(typed, cells)))
    faults.push([typed[row! - 1]!, issue]);
  const rows = soundRows();
  return { columns: only(rows, columns), rows, faults: faults.sort(([a], [b]) => a - b) };
}
