import type { Attribute } from '@relvar/core';
import { show } from '@relvar/core/columns';
import type { ReadingOptions } from '@relvar/csv';
import { isOptional, type Type } from '@relvar/types';
import { type Column, cellAt } from './column.js';
import { textRelvar } from './name-map.js';
import { namesId, namesMeasure } from './names.js';
import { isUnique, isUniqueButForGaps, repeatedRows } from './repeats.js';
import { overlay, readAs, type Spelling } from './spelling.js';
import type { Survey, Surveyed } from './survey.js';
import { typeOfCells, typeOfJson } from './type.js';
import { asText, type Typed } from './typed.js';

/** A column with its type. */
export interface Drafted extends Typed, Column {
  readonly name: string;
  readonly source: Surveyed;
  /** The options that hold for it, and those of them that were given for it alone. */
  readonly spelling: Spelling;
  readonly own: Spelling;
  /** Why it stays text, where no option would change that. */
  readonly cause?: string;
  /** A cell such as `1.250`, if it stays text because that can be read in two ways. */
  readonly doubt?: string;
}

/** Compound keys are looked for among this many leading attributes. */
export const LEADING = 4;

export const keptAsText = (column: Drafted, why: Pick<Drafted, 'cause' | 'doubt'>): Drafted => ({
  ...column,
  ...asText(column.source.values),
  ...why,
});

export function attributeOf({ name, type, values }: Drafted): Attribute {
  return { name, type: values.includes('') ? isOptional(type as Type<unknown>) : type };
}

function ownSpelling(name: string, { perColumn = {} }: ReadingOptions): Spelling {
  const given = Object.entries(perColumn);
  const heading = given.length > 0 ? textRelvar([name]).heading : undefined;
  return Object.assign({}, ...given.filter(([each]) => heading!.has(each)).map(([, own]) => own));
}

/** Whether the type surely gives different texts different values, as it does in most columns. */
function keepsApart({ isUniform, values, places }: Drafted): boolean {
  if (isUniform) return true;
  const areFew = 2 * values.length < places.length;
  return areFew && new Set(values).size === values.length;
}

/** A row that the type makes equal to an earlier one, in what would otherwise be a key. */
function mergedRow(column: Drafted, { columns }: Survey): number | undefined {
  const { name, source, kind } = column;
  if (kind === 'boolean' || kind === 'nested' || source.kinds.has('number')) return undefined;
  const isFilled = (row: number): boolean => cellAt(column, row) !== '';
  const among = (others: readonly Column[]): number | undefined => {
    const asWritten = new Set(repeatedRows([source, ...others]));
    return repeatedRows([column, ...others]).find((row) => !asWritten.has(row) && isFilled(row));
  };
  if (keepsApart(column) || isUniqueButForGaps(column)) return undefined;
  if (namesId(name) || isUniqueButForGaps(source)) return among([]);
  const leading = columns.slice(0, LEADING);
  if (namesMeasure(name) || !leading.includes(source)) return undefined;
  const partner = leading.find(
    (other) => other !== source && !isUnique([column, other]) && isUnique([source, other]),
  );
  return partner && among([partner]);
}

async function typeOf(source: Surveyed, spelling: Spelling): Promise<Typed> {
  const { name, values, kinds, parts } = source;
  if (kinds.size === 0) return typeOfCells(name, values, spelling);
  const typed = await typeOfJson(name, values, kinds);
  if (typed.kind === 'text' || typed.kind === 'nested') return typed;
  // The options still apply to any CSV file of the same relvar.
  for (const [{ separator }, part] of parts)
    if (
      separator &&
      !Array.isArray(await readAs(typed.type as Type<unknown>, part.values, spelling))
    )
      return asText(values);
  return typed;
}

export async function draftColumn(
  source: Surveyed,
  survey: Survey,
  options: ReadingOptions,
): Promise<Drafted> {
  const { name, places } = source;
  const own = ownSpelling(name, options);
  const spelling = overlay(options, own);
  const column = { ...(await typeOf(source, spelling)), name, places, source, spelling, own };
  const row = column.kind === 'text' ? undefined : mergedRow(column, survey);
  if (row === undefined) return column;
  const [text, value] = [cellAt(source, row), cellAt(column, row)];
  const other = source.values.find((each, at) => each !== text && column.values[at] === value);
  const cause = `as ${column.label}, ${show(other)} and ${show(text)} would be one value`;
  return keptAsText(column, { cause });
}
