import type { LoadCsvOptions } from '../options.js';

const DATE = /^(\d{4}|\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d?)(?:(?:T|,? +)(\d.*))?$/;
const TIME =
  /^(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?)(?:\s?([ap])m)?\s?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;

export function looksLikeDate(text: string): boolean {
  return DATE.test(text) || TIME.test(text);
}

/** Whether the day and the month come before the year, in an order that the text cannot tell. */
export function endsInYear(text: string): boolean {
  return /^\d\d?([-./])\d\d?\1\d{4}(?!\d)/.test(text);
}

function isoTime(text: string): string | undefined {
  const [, hour, rest, half, zone = ''] = TIME.exec(text) ?? [];
  if (hour === undefined || (half && !(+hour >= 1 && +hour <= 12))) return undefined;
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const digits = zone.replace(':', '').padEnd(5, '0');
  const offset = /^[+-]/.test(zone) ? `${digits.slice(0, 3)}:${digits.slice(3)}` : zone && 'Z';
  return `${hours}`.padStart(2, '0') + rest!.replace(',', '.') + offset;
}

/** The ISO spelling of a date or time, if the text and the order leave no doubt of it. */
export function isoSpelling(text: string, order: LoadCsvOptions['dateOrder']): string | undefined {
  const match = DATE.exec(text);
  if (!match) return isoTime(text);
  const [, a = '', , b = '', c = '', clock] = match;
  const [year, month, day] = a.length === 4 ? [a, b, c] : order === 'DMY' ? [c, b, a] : [c, a, b];
  if (year.length !== 4 || day.length === 4 || (a.length < 4 && !order)) return undefined;
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const time = clock && isoTime(clock);
  return clock === undefined ? date : time && `${date}T${time}`;
}

/** What keeps this text from being read as a date, if that is its spelling. */
export function dateHint(text: string, order: LoadCsvOptions['dateOrder']): string | undefined {
  if (endsInYear(text)) {
    return order
      ? undefined
      : 'set the option "dateOrder" to "DMY" or "MDY" to say which is the month';
  }
  const short = /^\d\d?([-./])\d\d?\1\d\d(?!\d)/.test(text);
  return short ? 'its year has two digits, so the century would be a guess' : undefined;
}
