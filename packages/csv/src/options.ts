import type { Issue } from '@relvar/core';
import { expectProperties, show } from '@relvar/core/columns';

export interface CsvProgress {
  /** Rows read so far, good or bad. */
  readonly rows: number;
  /** Bytes read so far, or characters where the source is text. */
  readonly read: number;
  /** The size of the source in the same unit, unless it is a stream. */
  readonly total: number | undefined;
}

/** How cells are spelt. Each can be given for a whole file, or for one column. */
interface CellOptions {
  /** More spellings of an empty cell, such as `['NA']`. */
  readonly gaps?: readonly string[];
  readonly decimal?: '.' | ',';
  /** The mark between groups of digits. A point implies a decimal comma. */
  readonly thousands?: ',' | '.' | ' ' | "'";
  /** Reads numbers with a currency or a percent sign, and negatives such as `(5)` and `5-`. */
  readonly amounts?: boolean;
  /** How to read a date such as `01/02/2024`. */
  readonly dateOrder?: 'DMY' | 'MDY' | 'YMD';
  /** The first of the hundred years that a year of two digits may stand for, such as 1950. */
  readonly century?: number;
  /** Takes off the `'` that `toCsv` puts before a formula. */
  readonly unescapeFormulas?: boolean;
  /** Each cell is taken as it stands. For a file, the first row is the header and every other a tuple. */
  readonly exact?: boolean;
}

/** How a file is read. A relvar can keep these as its `reading`. */
export interface ReadingOptions extends CellOptions {
  /** A label that `TextDecoder` knows, for a file that is neither UTF-8 nor UTF-16. */
  readonly encoding?: string;
  /** One character. Without it, the header decides among comma, semicolon, tab and bar. */
  readonly separator?: string;
  /** One character, or `'none'`. Without it, `"` quotes, unless it seems to swallow rows. */
  readonly quote?: string;
  /** A character, such as `\`, that makes plain a quote, a separator, a line break or itself. */
  readonly escape?: string;
  /** Skips the lines that start with this text. */
  readonly comment?: string;
  /** The line of the header, counted from 1. Without it, the heading's names find it. */
  readonly headerLine?: number;
  /** The names of the columns: for a file with no header, or with `headerLine`, in place of its own. */
  readonly columns?: readonly string[];
  /** Skips this many lines at the end, blank ones aside. */
  readonly footer?: number;
  /** Skips the columns that the heading lacks. */
  readonly ignoreUnknown?: boolean;
  /** A row that equals another is merged with it and noted, kept apart by `lineAttribute`, or refused. */
  readonly repeats?: 'merge' | 'keep' | 'fail';
  /** The attribute that takes each row's line. */
  readonly lineAttribute?: string;
  /** Options for the cells of single columns, by attribute. They override the file's. */
  readonly perColumn?: Readonly<Record<string, CellOptions>>;
  /** The most characters in a row, and so in a cell. Defaults to 1,048,576. */
  readonly maxRowLength?: number;
  /** How many times its size a gzipped file may unpack to, once past 16 MiB. Defaults to 250. */
  readonly maxExpansion?: number;
}

export interface LoadCsvOptions extends ReadingOptions {
  /** Adds the good rows and reports the others. Without it, one fault refuses the whole file. */
  readonly keepGood?: boolean;
  /** The most issues in the report of `keepGood`. Defaults to 10,000. */
  readonly maxIssues?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: CsvProgress) => void;
  /** Hears of every fault in a row, past `maxIssues` too, and in no set order. */
  readonly onIssue?: (issue: Issue) => void;
}

export const SEPARATORS = [',', ';', '\t', '|'];
export const MAX_ROW_LENGTH = 2 ** 20;

type Rule = readonly [expected: string, test: (value: unknown) => boolean];

const oneOf = (...choices: string[]): Rule => [
  choices.map(show).join(' or '),
  (value) => choices.includes(value as string),
];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const COUNT: Rule = [
  'a whole number from 1',
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
];
const TEXTS: Rule = [
  'an array of strings',
  (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
];

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === 'string' && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

const CHARACTER = /^[^\r\n\ufeff]$/;
const textLike = (pattern: RegExp) => (value: unknown) =>
  typeof value === 'string' && pattern.test(value);
const between = (least: number, most: number): Rule => [
  `a whole number from ${least} to ${most}`,
  (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
];
const isRecord = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Object]';
const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];

const CELL_RULES = {
  gaps: TEXTS,
  decimal: oneOf('.', ','),
  thousands: oneOf(',', '.', ' ', "'"),
  amounts: FLAG,
  dateOrder: oneOf('DMY', 'MDY', 'YMD'),
  century: between(1000, 9900),
  unescapeFormulas: FLAG,
  exact: FLAG,
} satisfies Record<keyof CellOptions, Rule>;

const READING_RULES = {
  encoding: ['an encoding that TextDecoder knows, such as "windows-1252"', isEncoding],
  separator: [
    'one character, and no quote or line break',
    textLike(/^[^"\r\n\ufeff\ud800-\udfff]$/),
  ],
  quote: ['one character, or "none"', (value) => value === 'none' || textLike(CHARACTER)(value)],
  escape: ['one character', textLike(CHARACTER)],
  comment: ['the text that starts a comment', textLike(/^[^\r\n]+$/)],
  headerLine: COUNT,
  columns: TEXTS,
  footer: between(0, 1000),
  ignoreUnknown: FLAG,
  repeats: oneOf('merge', 'keep', 'fail'),
  lineAttribute: ["an attribute's name", (value) => typeof value === 'string'],
  perColumn: ["options by name, as in { PRICE: { decimal: ',' } }", isRecord],
  maxRowLength: COUNT,
  maxExpansion: COUNT,
  ...CELL_RULES,
} satisfies Record<keyof ReadingOptions, Rule>;

const LOAD_RULES = {
  ...READING_RULES,
  keepGood: FLAG,
  maxIssues: COUNT,
  signal: ['an AbortSignal', (value) => 'throwIfAborted' in Object(value)],
  onProgress: FUNCTION,
  onIssue: FUNCTION,
} satisfies Record<keyof LoadCsvOptions, Rule>;

const RULES = {
  ...LOAD_RULES,
  escapeFormulas: FLAG,
  newline: oneOf('\n', '\r\n'),
  bom: FLAG,
  onNote: FUNCTION,
} satisfies Record<string, Rule>;

type Name = keyof typeof RULES;

export const CELL_OPTIONS = Object.keys(CELL_RULES) as (keyof CellOptions)[];
export const READING_OPTIONS = Object.keys(READING_RULES) as Name[];
export const LOAD_OPTIONS = Object.keys(LOAD_RULES) as Name[];

/** Why two options cannot both be given, for each pair of them that cannot. */
export function conflictsIn(options: ReadingOptions): [one: Name, other: Name, cause: string][] {
  const respelling = ['gaps', 'decimal', 'thousands', 'amounts', 'dateOrder', 'century'] as const;
  const alike = [
    ['decimal', 'thousands'],
    ['separator', 'quote'],
    ['separator', 'escape'],
    ['quote', 'escape'],
  ] as const;
  const marks = { ...options, quote: options.quote ?? '"' };
  return [
    ...respelling
      .filter((name) => options.exact && options[name])
      .map((name): [Name, Name, string] => [
        'exact',
        name,
        `the option "exact" cannot go with the option "${name}"`,
      ]),
    ...alike
      .filter(([one, other]) => marks[one] && marks[one] === marks[other])
      .map(([one, other]): [Name, Name, string] => [
        one,
        other,
        `the option "${one}" and the option "${other}" must differ`,
      ]),
  ];
}

/** Throws unless each option is among `names`, has a value that it can take, and suits the others. */
export function checkOptions(place: string, options: unknown, names: readonly Name[]): void {
  expectProperties(place, options, names);
  for (const name of names) {
    const [expected, test]: Rule = RULES[name];
    if (options[name] === undefined || test(options[name])) continue;
    throw new TypeError(`the option "${name}" must be ${expected}, not ${show(options[name])}`);
  }
  const [conflict] = conflictsIn(options as ReadingOptions);
  if (conflict) throw new TypeError(conflict[2]);
  for (const [name, own] of Object.entries(options.perColumn ?? {}))
    checkOptions(`the column ${show(name)}`, own, CELL_OPTIONS);
}
