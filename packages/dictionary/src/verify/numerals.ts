import { messageOf, quote } from '../messages/display.js';
import type { Behaviour } from '../packs/pack-type.js';

const WHOLES = ['0', '1', '2', '3', '7', '10', '99', '1234', '2147483648'];
/** A promise covers no more digits than this. */
const MAX_DIGITS = 15;

/** Plain numbers with each count of places, and those at and near the limits. */
function probesFor({
  places = MAX_DIGITS,
  min,
  max,
}: NonNullable<Behaviour['numerals']>): string[] {
  const near = [min, max].flatMap((limit = 0) =>
    [-1, 0, 1].map((step) => Math.trunc(limit) + step),
  );
  const wholes = [...WHOLES, ...WHOLES.map((whole) => `-${whole}`), ...near.map(String)];
  const fractions = Array.from({ length: Math.min(places, MAX_DIGITS) }, (_, zeros) =>
    ['1', '5', '0'].map((last) => `.${'0'.repeat(zeros)}${last}`),
  ).flat();
  return [
    ...wholes.flatMap((whole) => ['', ...fractions].map((fraction) => whole + fraction)),
    ...[min, max, 10 ** MAX_DIGITS - 1, 1 - 10 ** MAX_DIGITS].map(String),
  ].filter(
    (text) =>
      /^-?\d+(\.\d+)?$/.test(text) &&
      text.replace(/\D/g, '').length <= MAX_DIGITS &&
      (text.split('.')[1]?.length ?? 0) <= places &&
      !Object.is(Number(text), -0),
  );
}

/** How a type falls short of its promise to take some plain numbers as they are, if it does. */
export function numeralsFault({ numerals, parse }: Behaviour): string | undefined {
  if (!parse || numerals?.parse !== parse) return undefined;
  const { min = -Infinity, max = Infinity } = numerals;
  for (const text of probesFor(numerals)) {
    if (Number(text) < min || Number(text) > max) continue;
    const promise = `its numerals include ${quote(text)}, but parse`;
    try {
      if (parse(text) !== Number(text)) return `${promise} gives another value`;
    } catch (error) {
      return `${promise} refuses it (${messageOf(error)})`;
    }
  }
  return undefined;
}
