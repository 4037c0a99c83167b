import { show } from '../messages/display.js';
import type { Traits, Written } from './type.js';

const MAX_BIGINT_DIGITS = 100_000;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const ISO_DATE =
  /^((?:\d{4}|[+-]\d{6})-\d\d-(\d\d))(?:T((?:[01]\d|2[0-3]):\d\d)(?::(\d\d)(?:[.,](\d{1,3})0*)?)?(?:Z|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

function refuse(value: unknown, cause: string): never {
  throw new TypeError(`${show(value)} ${cause}`);
}

/** From the first digit that is not zero to the last. */
function significantDigits(text: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(text.replace(/\.|e.*/gi, ''))?.[0] ?? '';
}

function parseNumber(text: string): number {
  if (!DECIMAL.test(text)) refuse(text, 'is not a number');
  const value = Number(text);
  const size = Math.abs(value);
  if (size > 0 && size <= Number.MAX_SAFE_INTEGER) return value;
  // Out here an integer must be exact. With an exponent, the double's own spelling will do too.
  const digits = significantDigits(text);
  const held =
    size < Infinity &&
    (digits === significantDigits(`${BigInt(size)}`) ||
      (/e/i.test(text) && digits === significantDigits(`${size}`)));
  return held ? value + 0 : refuse(text, 'cannot be held exactly by a Number');
}

/** `String()` pads a large integer with zeros, which would name another one. */
function writeNumber(value: unknown): Written {
  if (typeof value !== 'number') refuse(value, 'is not a number');
  return Math.abs(value) >= 2 ** 53 && Math.abs(value) < 1e21 ? `${BigInt(value)}` : value;
}

function parseBoolean(text: string): boolean {
  const word = text.toLowerCase();
  return word === 'true' || (word !== 'false' && refuse(text, 'is neither true nor false'));
}

function parseBigInt(text: string): bigint {
  if (text.length > MAX_BIGINT_DIGITS) refuse(text, `is over ${MAX_BIGINT_DIGITS} characters long`);
  return /^[+-]?\d+$/.test(text) ? BigInt(text) : refuse(text, 'is not an integer');
}

function parseDate(text: string): Date {
  const [
    ,
    date,
    day,
    time = '00:00',
    seconds = '00',
    fraction = '',
    hours = '+00',
    minutes = '00',
  ] = ISO_DATE.exec(text) ?? refuse(text, 'is not an ISO 8601 date, in milliseconds at the finest');
  const value = new Date(
    `${date}T${time}:${seconds}.${fraction.padEnd(3, '0')}${hours}:${minutes}`,
  );
  // The platform rolls 30 February over, which shows as a different day.
  const real = new Date(`${date}T00:00Z`).getUTCDate() === Number(day) && !Number.isNaN(+value);
  return real ? value : refuse(text, 'is not a real date and time');
}

function writeDate(value: unknown): string {
  try {
    return Date.prototype.toISOString.call(value);
  } catch {
    throw new TypeError('expected text or a valid Date');
  }
}

const WRAPPERS = new Map<string, Traits>([
  ['String', { parse: (text) => text, kind: 'text' }],
  [
    'Number',
    {
      parse: parseNumber,
      write: writeNumber,
      numerals: { parse: parseNumber },
      kind: 'float',
      jsonSchema: { type: 'number' },
    },
  ],
  ['Boolean', { parse: parseBoolean, kind: 'boolean', jsonSchema: { type: 'boolean' } }],
  [
    'BigInt',
    { parse: parseBigInt, kind: 'integer', jsonSchema: { type: 'string', pattern: '^[+-]?\\d+$' } },
  ],
  [
    'Date',
    {
      parse: parseDate,
      write: writeDate,
      kind: 'timestamp',
      // The format has no room for a year outside 0000 to 9999.
      jsonSchema: { type: 'string', anyOf: [{ format: 'date-time' }, { pattern: '^[+-]\\d{6}-' }] },
    },
  ],
]);

/**
 * The domain that a built-in wrapper of any realm stands for. Other constructors throw: as a
 * predicate, `Object` would accept everything and a class nothing.
 */
export function wrapperTraits(place: string, type: { name: string }): Traits | undefined {
  // Fake timers put a stand-in in the place of `Date`.
  if (type === Date) return WRAPPERS.get('Date');
  const source = Function.prototype.toString.call(type);
  if (!/^\s*(class[\s{]|function [A-Z]\w*\(\) \{\s*\[native code\])/.test(source)) return undefined;
  const traits = !source.startsWith('class') && WRAPPERS.get(type.name);
  if (traits) return traits;
  throw new TypeError(
    `${place}: ${type.name} is no type; use ${[...WRAPPERS.keys()].join(', ')} or a predicate`,
  );
}
