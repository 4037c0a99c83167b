import { show } from './display.js';
import type { Traits } from './type.js';

const MAX_BIGINT_DIGITS = 100_000;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const ISO_DATE =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:T(\d\d:\d\d)(?:(:\d\d)(?:[.,](\d+))?)?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/i;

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
  // Out here the double must give the digits back, in its shortest spelling or its exact one.
  const digits = significantDigits(text);
  const held =
    size < Infinity &&
    (digits === significantDigits(`${size}`) || digits === significantDigits(`${BigInt(size)}`));
  return held ? value : refuse(text, 'cannot be held exactly by a Number');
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
  const [, day, time = '00:00', seconds = ':00', fraction = '', sign, hours = 0, minutes = 0] =
    ISO_DATE.exec(text) ?? refuse(text, 'is not an ISO 8601 date, such as 2024-01-31T09:30:00Z');
  if (/[1-9]/.test(fraction.slice(3))) refuse(text, 'is finer than the milliseconds of a Date');
  const clock = `${day}T${time}${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}Z`;
  const wall = new Date(clock);
  const offset = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60_000 : 60_000);
  const date = new Date(wall.getTime() - offset);
  // The platform rolls 30 February and 24:00 over, which shows as a different day.
  const real = !Number.isNaN(date.getTime()) && wall.getUTCDate() === Number(day!.slice(-2));
  return real ? date : refuse(text, 'is not a real date and time');
}

function writeDate(value: unknown): string {
  try {
    return Date.prototype.toISOString.call(value);
  } catch {
    return refuse(value, 'is not a valid Date');
  }
}

const WRAPPERS = new Map<string, Traits>([
  ['String', { parse: (text) => text, kind: 'text' }],
  ['Number', { parse: parseNumber, kind: 'float', jsonSchema: { type: 'number' } }],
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
      jsonSchema: { type: 'string', format: 'date-time' },
    },
  ],
]);

/**
 * The domain that a built-in wrapper of any realm stands for. Other built-in constructors throw:
 * `Object` or `Array` as a predicate would accept everything.
 */
export function wrapperTraits(place: string, type: { name: string }): Traits | undefined {
  const name = /^\s*function ([A-Z]\w*)\(\) \{\s*\[native code\]/.exec(
    Function.prototype.toString.call(type),
  )?.[1];
  // Fake timers put a stand-in in the place of `Date`.
  const traits = WRAPPERS.get(type === Date ? 'Date' : (name ?? ''));
  if (name && !traits) {
    throw new TypeError(
      `${place}: ${name} is no type; use ${[...WRAPPERS.keys()].join(', ')} or a predicate`,
    );
  }
  return traits;
}
