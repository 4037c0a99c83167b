import type { Cell } from '@relvar/core/columns';
import { isAnyOf, isArrayOf, isBoolean, isJson, type Type } from '@relvar/types';
import { areNoDates, asDates } from './dates.js';
import { type JsonKind, kindOf, scalarsIn, textOf } from './json-values.js';
import { areCodes, asNumbers, plainNumbers } from './numbers.js';
import { readAs, type Spelling } from './spelling.js';
import { asText, type Typed } from './typed.js';

const EXACT = { exact: true };
const BOOLEAN = /^(true|false|)$/i;

/** Spaces are a value of text, and a gap among numbers or dates. */
export function withGaps(
  texts: readonly string[],
  { exact, gaps = [] }: Spelling,
): readonly string[] {
  const isGap = (text: string): boolean => {
    if (text === '') return false;
    const first = text.charCodeAt(0);
    if (gaps.length === 0 && first > 32 && first < 127) return false;
    const bare = text.trim();
    return bare === '' || gaps.includes(bare);
  };
  return exact || !texts.some(isGap) ? texts : texts.map((text) => (isGap(text) ? '' : text));
}

function asBooleans(texts: readonly string[], { exact }: Spelling): Typed | undefined {
  if (!texts.every((text) => BOOLEAN.test(exact ? text : text.trim()))) return undefined;
  const values = texts.map((text) => text.trim().toLowerCase());
  return { type: isBoolean(), kind: 'boolean', label: 'boolean', values };
}

const hasDigits = (texts: readonly string[]): boolean =>
  texts.every((text) => text === '' || /\d/.test(text));

/** The type that the cells of a CSV column seem to have. */
export async function typeOfCells(
  name: string,
  cells: readonly string[],
  spelling: Spelling,
): Promise<Typed> {
  const asGiven = spelling.gaps ? undefined : plainNumbers(cells, spelling);
  const texts = asGiven ? cells : withGaps(cells, spelling);
  const isTried = !spelling.gaps && texts === cells;
  const plain = isTried ? asGiven : plainNumbers(texts, spelling);
  if (texts.every((text) => text === '')) return asText(cells);
  if (!plain && !hasDigits(texts)) return asBooleans(texts, spelling) ?? asText(cells);
  const numbers = plain ?? (await asNumbers(texts, spelling));
  if (numbers) return areCodes(name, texts, numbers) ? asText(cells) : numbers;
  const dates = await asDates(texts, spelling);
  return dates && !areNoDates(name, texts, dates, spelling) ? dates : asText(cells);
}

async function asArrays(name: string, texts: readonly string[]): Promise<Typed | undefined> {
  const arrays = texts.filter((text) => text.startsWith('[')).map(scalarsIn);
  if (arrays.includes(undefined)) return undefined;
  const items = arrays.flat() as string[];
  const kinds = new Set(items.map(kindOf));
  if (kinds.size !== 1) return undefined;
  const itemTexts = items.map(textOf);
  const item = itemTexts.includes('') ? asText([]) : await typeOfJson(name, itemTexts, kinds);
  const type = isArrayOf(item.type as Type<unknown>);
  return nested(type, `array of ${item.label}`, texts);
}

async function nested(
  type: Type<unknown>,
  label: string,
  texts: readonly string[],
): Promise<Typed | undefined> {
  const cells = await readAs(type, texts, EXACT);
  if (!Array.isArray(cells)) return undefined;
  const values = cells.map((cell: Cell) => (typeof cell === 'object' ? `\0${cell.text}` : cell));
  return { type, kind: 'nested', label, values };
}

/** JSON says what its values are, so a string is at most a date or a time. */
export async function typeOfJson(
  name: string,
  texts: readonly string[],
  kinds: ReadonlySet<JsonKind>,
): Promise<Typed> {
  const only = kinds.size === 1 ? [...kinds][0] : undefined;
  if (kinds.has('array') || kinds.has('object')) {
    const json = await nested(isJson(), 'json', texts);
    if (json) return (only === 'array' && (await asArrays(name, texts))) || json;
    const [type, label] = [isAnyOf(isJson(), String), 'json or text'];
    return (await nested(type, label, texts)) ?? { type, kind: 'nested', label, values: texts };
  }
  if (only === 'boolean') return asBooleans(texts, EXACT) ?? asText(texts);
  // A zero at the start can only have come from a CSV file of the same relvar.
  if (only === 'number' && !texts.some((text) => /^(\+|-?0\d)/.test(text)))
    return plainNumbers(texts, EXACT) ?? (await asNumbers(texts, EXACT)) ?? asText(texts);
  const dates = only === 'string' && hasDigits(texts) ? await asDates(texts, EXACT) : undefined;
  return dates && !areNoDates(name, texts, dates, EXACT) ? dates : asText(texts);
}
