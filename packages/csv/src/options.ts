import { expectProperties, show } from '@relvar/core/columns';

export interface CsvProgress {
  /** Rows read so far, good or bad. */
  readonly rows: number;
  /** Bytes read so far, or characters where the source is text. */
  readonly read: number;
  /** The size of the source in the same unit, unless it is a stream. */
  readonly total: number | undefined;
}

export interface LoadCsvOptions {
  /** A label that `TextDecoder` knows, for a file that is neither UTF-8 nor UTF-16. */
  readonly encoding?: string;
  /** One character. Without it, the header decides among comma, semicolon, tab and bar. */
  readonly separator?: string;
  /** The line of the header, counted from 1. Without it, the heading's names find it. */
  readonly headerLine?: number;
  /** The names of the columns, for a file with no header. */
  readonly columns?: readonly string[];
  /** Skips the columns that the heading lacks. */
  readonly ignoreUnknown?: boolean;
  /** More spellings of an empty cell, such as `['NA']`. */
  readonly gaps?: readonly string[];
  readonly decimal?: '.' | ',';
  /** The mark between groups of digits. A point implies a decimal comma. */
  readonly thousands?: ',' | '.' | ' ' | "'";
  /** How to read a date such as `01/02/2024`. */
  readonly dateOrder?: 'DMY' | 'MDY';
  /** Takes off the `'` that `toCsv` puts before a formula. */
  readonly unescapeFormulas?: boolean;
  /** The first row is the header, every other is a tuple, and each cell is taken as it stands. */
  readonly exact?: boolean;
  /** The most characters in a row, and so in a cell. Defaults to 1,048,576. */
  readonly maxRowLength?: number;
  /** Adds the good rows and reports the others. Without it, one fault refuses the whole file. */
  readonly keepGood?: boolean;
  /** The most issues in the report of `keepGood`. Defaults to 10,000. */
  readonly maxIssues?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: CsvProgress) => void;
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

const RULES = {
  encoding: ['an encoding that TextDecoder knows, such as "windows-1252"', isEncoding],
  separator: [
    'one character, and no quote or line break',
    (value) => typeof value === 'string' && /^[^"\r\n\ufeff]$/.test(value),
  ],
  headerLine: COUNT,
  columns: TEXTS,
  ignoreUnknown: FLAG,
  gaps: TEXTS,
  decimal: oneOf('.', ','),
  thousands: oneOf(',', '.', ' ', "'"),
  dateOrder: oneOf('DMY', 'MDY'),
  unescapeFormulas: FLAG,
  exact: FLAG,
  maxRowLength: COUNT,
  keepGood: FLAG,
  maxIssues: COUNT,
  signal: ['an AbortSignal', (value) => 'throwIfAborted' in Object(value)],
  onProgress: ['a function', (value) => typeof value === 'function'],
  escapeFormulas: FLAG,
  newline: oneOf('\n', '\r\n'),
  bom: FLAG,
} satisfies Record<string, Rule>;

type Name = keyof typeof RULES;

/** Throws unless each option is among `names` and has a value that it can take. */
export function checkOptions(place: string, options: unknown, names: readonly Name[]): void {
  expectProperties(place, options, names);
  for (const name of names) {
    const [expected, test]: Rule = RULES[name];
    if (options[name] === undefined || test(options[name])) continue;
    throw new TypeError(`the option "${name}" must be ${expected}, not ${show(options[name])}`);
  }
}

const CONFLICTS = [
  ['columns', 'headerLine'],
  ['exact', 'gaps'],
  ['exact', 'decimal'],
  ['exact', 'thousands'],
  ['exact', 'dateOrder'],
] as const;

export function checkLoadOptions(options: LoadCsvOptions): void {
  const names = Object.keys(RULES) as Name[];
  checkOptions('loadCsv', options, names.slice(0, names.indexOf('escapeFormulas')));
  for (const [one, other] of CONFLICTS) {
    if (options[one] && options[other]) {
      throw new TypeError(`the option "${one}" cannot go with the option "${other}"`);
    }
  }
  if (options.decimal && options.decimal === options.thousands) {
    throw new TypeError('the option "decimal" and the option "thousands" must differ');
  }
}
