import type { Attribute } from '@relvar/core';
import { type AttributeDomain, domainOf, reasonOf, show } from '@relvar/core/columns';
import { type CsvNote, plural, Tally } from '../report/notes.js';
import type { ColumnSettings } from '../settings.js';
import { amountIn, OneUnit } from './amounts.js';
import { dateHint, isoSpelling, looksLikeDate, needsOrder } from './dates.js';
import { unescapeFormula } from './formulas.js';
import {
  decimalMark,
  looksLikeNumber,
  misspeltNumber,
  numberHint,
  numberSpelling,
} from './numbers.js';
import type { Numerals } from './numerals.js';

type Family = 'text' | 'number' | 'date' | 'boolean' | 'unknown';

function familyOf({ textKind = '' }: AttributeDomain): Family {
  if (/^(text|bytes|json)$/.test(textKind)) return 'text';
  if (/^(integer|decimal|float)$/.test(textKind)) return 'number';
  if (/^(date|time|datetime|timestamp)$/.test(textKind)) return 'date';
  return textKind === 'boolean' ? 'boolean' : 'unknown';
}

function isRefusal(error: unknown): boolean {
  try {
    reasonOf(error);
    return true;
  } catch {
    return false;
  }
}

const ISO_START = /^(?:\d{4}-\d\d-\d\d(?:$|T)|\d\d:\d\d(?::\d\d)?$)/;
const SPACE_FOR_T = /^\d{4}-\d\d-\d\d \d\d:/;

/** Turns one attribute's cells into input for its type. Text is never changed. */
export class CellReader {
  readonly name: string;
  readonly family: Family;
  /** Whether it may read numbers, and no option has said what a point in one means. */
  readonly assumesPoint: boolean;
  /** The plain numbers that `read` and the type would both leave as they are. */
  readonly numerals: Numerals | undefined;
  /** Whether an empty cell is the same as none. */
  readonly isEmptyAbsent: boolean;
  /** Whether `noteGap` should hear of the cells that are read as gaps. */
  readonly countsGaps: boolean;
  readonly #domain: AttributeDomain;
  readonly #options: ColumnSettings;
  readonly #gaps: ReadonlySet<string> | undefined;
  /** What an empty cell becomes. `undefined` calls for the default, which a real gap never does. */
  readonly #gap: '' | undefined;
  readonly #number: ReturnType<typeof numberSpelling>;
  readonly #units: OneUnit | undefined;
  /** The cells of text that the whole file's `gaps` has taken. */
  readonly #blanked = new Tally();
  /** Whether the type is known to take ISO dates, which saves a refusal for each cell. */
  #takesIso = false;

  constructor(attribute: Attribute, options: ColumnSettings) {
    this.name = attribute.name;
    this.#domain = domainOf(attribute);
    this.family = familyOf(this.#domain);
    this.#options = options;
    this.#gaps = options.gaps && new Set(options.gaps);
    this.#gap = this.#domain.optional || attribute.default === undefined ? '' : undefined;
    this.isEmptyAbsent = this.#domain.optional && attribute.default === undefined;
    this.#number = numberSpelling(options);
    this.#units = options.amounts ? new OneUnit() : undefined;
    const hasMarks = options.exact || options.decimal || options.thousands;
    this.assumesPoint = !hasMarks && (this.family === 'number' || this.family === 'unknown');
    this.countsGaps = Boolean(this.#gaps) && this.family === 'text' && !options.hasOwnGaps;
    const numerals = this.family === 'number' && !options.amounts && this.#domain.numerals;
    const point = decimalMark(options).charCodeAt(0);
    const gaps = Array.from(this.#gaps ?? [], (gap) => Number.parseFloat(gap.replace(',', '.')));
    this.numerals = numerals
      ? { ...numerals, point, gaps: gaps.filter(Number.isFinite) }
      : undefined;
  }

  /** The input, `undefined` for the default, or `null` for a number with the wrong marks or unit. */
  read(given: string): string | undefined | null {
    const cell = this.#options.unescapeFormulas ? unescapeFormula(given) : given;
    if (this.#options.exact) return cell;
    if (cell === '' || this.#gaps?.has(cell)) return this.#gap;
    const { family } = this;
    if (family === 'text') return this.#domain.optional && this.#isPaddedGap(cell) ? '' : cell;
    const text = cell.trim();
    if (family === 'unknown') return this.#unknown(cell, text);
    if (text === '' || this.#gaps?.has(text)) return this.#gap;
    if (family === 'number')
      return this.#number || this.#units ? (this.#numeral(text) ?? null) : text;
    return family === 'date' ? this.#date(text) : text;
  }

  /** A number in standard notation, any other text as it is, or `undefined` for a misspelt number. */
  #numeral(text: string): string | undefined {
    const amount = this.#units && amountIn(text);
    if (amount && !this.#units!.takes(amount)) return undefined;
    const number = amount?.number ?? text;
    return this.#number ? this.#number(number) : number;
  }

  /** Why `read` gave `null`. */
  whyMisspelt(cell: string): string {
    const amount = this.#units && amountIn(cell.trim());
    if (!amount || this.#units!.takes(amount)) return misspeltNumber(cell, this.#options);
    const [own, earlier] = [amount.unit, this.#units!.unit].map((unit) =>
      unit ? `in ${show(unit)}` : 'bare',
    );
    return `${show(cell)} is ${own}, but the numbers above it are ${earlier}; a column has one unit`;
  }

  /** Whether the type makes something else of a number than its text. */
  readsAsNumber(text: string): boolean {
    return this.accepts(text) && (this.family === 'number' || this.#domain.read(text) !== text);
  }

  noteGap(cell: string, line: number): void {
    if (cell !== '' && this.#gaps!.has(cell)) this.#blanked.add(line);
  }

  notes(): CsvNote[] {
    const blanked = this.#blanked;
    if (blanked.count === 0) return [];
    const message = `the option "gaps" emptied ${plural(blanked.count, 'cell')} of text (${blanked.listed()}); to give it for single columns, use the option "perColumn"`;
    return [{ option: 'perColumn', message, line: blanked.first, attribute: this.name }];
  }

  /** Spaces are part of a text, so they hide a gap only from a type that takes them. */
  #isPaddedGap(cell: string): boolean {
    const text = cell.trim();
    return (text === '' || this.#gaps?.has(text) === true) && !this.accepts(cell);
  }

  /** A spelling that the type has of its own comes first, unless an option says otherwise. */
  #date(text: string): string {
    if (ISO_START.test(text)) return text;
    const iso = isoSpelling(text, this.#options);
    if (iso === undefined) return text;
    const byOption = needsOrder(text);
    if (this.#takesIso && (byOption || SPACE_FOR_T.test(text))) return iso;
    if (!byOption && this.accepts(text)) return text;
    if (this.accepts(iso)) this.#takesIso = true;
    else if (!byOption) return text;
    return iso;
  }

  /** A union, or a type with no kind: only what looks like a number, a date or a gap is tidied. */
  #unknown(cell: string, text: string): string | undefined | null {
    let tidy: string | undefined = text;
    if (looksLikeDate(text)) tidy = this.#date(text);
    else if (this.#number || this.#units) tidy = this.#numeral(text);
    if (tidy === undefined) return this.accepts('0') ? null : cell;
    if (tidy === cell) return cell;
    if (text === '' || this.#gaps?.has(text)) return this.accepts(cell) ? cell : this.#gap;
    if (tidy !== text) return this.accepts(tidy) || !this.accepts(cell) ? tidy : cell;
    const shaped = looksLikeNumber(text) || looksLikeDate(text) || /^(true|false)$/i.test(text);
    return shaped && this.accepts(text) ? text : cell;
  }

  accepts(text: string): boolean {
    try {
      this.#domain.read(text);
      return true;
    } catch (error) {
      // A fault in the type is left for the loader to meet, since that knows the line.
      return !isRefusal(error);
    }
  }

  /** What would settle a refused cell, if its spelling is the cause. */
  hint(cell: string): string | undefined {
    const { family } = this;
    if (this.#options.exact) return undefined;
    const text = cell.trim();
    if ((family === 'text' ? cell : text) === '')
      return 'an empty cell needs a default, or a type that accepts it, such as isOptional(type)';
    const mayBeGap = family !== 'text' || this.#domain.optional;
    if (mayBeGap && /^(n\/?a|#n\/a|null|none|nil|\\N|-|\?)$/i.test(text)) {
      return 'if it marks a gap, list it in the option "gaps"';
    }
    if (family === 'text') return undefined;
    const date = family === 'number' ? undefined : dateHint(text, this.#options);
    return date ?? (family === 'date' ? undefined : this.#numberHint(text));
  }

  #numberHint(text: string): string | undefined {
    const amount = this.#units || looksLikeNumber(text) ? undefined : amountIn(text);
    const marks = this.#number ? undefined : numberHint(amount?.number ?? text);
    return amount
      ? `to read it as a number, use the option "amounts"${marks ? `, and ${marks}` : ''}`
      : marks;
  }
}
