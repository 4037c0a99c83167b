import { type Attribute, Relvar } from '@relvar/core';
import { type Cell, openCell } from '@relvar/core/columns';
import { namesRead } from '../source/names-read.js';
import { parseFunction } from '../source/syntax.js';

/** Values for a check, by name and then by row. Unless `isWhole`, it only ever asks for these names. */
export interface Tuples {
  readonly names: readonly string[];
  readonly isWhole: boolean;
  readonly columns: readonly (readonly unknown[])[];
  readonly count: number;
}

/** Fewer rows are as well checked one by one. */
const FEW_ROWS = 2;

function namesReadBy(expression: string): string[] | undefined {
  try {
    return namesRead(parseFunction(expression.replace(/^\((.*)\)$/s, '$1')));
  } catch {
    return undefined;
  }
}

/**
 * What lets a relvar pass most rows by a sandboxed check many at a time. `suspectsAmong` gives the
 * places of the tuples that may fail it.
 */
export function sieveOf(
  expression: string,
  suspectsAmong: (tuples: Tuples) => number[],
  attributes: readonly Attribute[],
  locale: string,
) {
  const { heading } = new Relvar(attributes, { locale });
  const declared = Array.from(heading, ({ name }) => name);
  const read = namesReadBy(expression);
  const names = read?.filter((name) => heading.has(name)) ?? declared;
  const positions = names.map((name) => declared.indexOf(heading.get(name)!.name));
  return (cells: readonly (readonly Cell[])[], rows: readonly number[]): Set<number> => {
    if (rows.length < FEW_ROWS) return new Set(rows);
    const columns = positions.map((at) => rows.map((row) => openCell(cells[at]![row]!)));
    const suspects = suspectsAmong({ names, isWhole: !read, columns, count: rows.length });
    return new Set(suspects.map((at) => rows[at]!));
  };
}
