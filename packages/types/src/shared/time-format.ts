import type { TemporalKind } from './calendar.js';

/** Compiles a format such as `DD/MM/YYYY` to a pattern whose groups are `Fields`. */
export function formatPattern(kind: TemporalKind, format: string): RegExp {
  const tokens: Record<string, [field: string, pattern: string]> = {
    YYYY: ['year', '\\d{4}'],
    MMM: ['monthName', 'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec'],
    MM: ['month', '\\d\\d'],
    M: ['month', '\\d\\d?'],
    DD: ['day', '\\d\\d'],
    D: ['day', '\\d\\d?'],
    HH: ['hour', '\\d\\d'],
    H: ['hour', '\\d\\d?'],
    hh: ['hour', '\\d\\d'],
    h: ['hour', '\\d\\d?'],
    A: ['half', '[ap]m'],
    mm: ['minute', '\\d\\d'],
    ss: ['second', '\\d\\d'],
    SSS: ['fraction', '\\d{1,18}'],
    Z: ['offset', 'z|[+-]\\d\\d:?\\d\\d'],
  };
  const fault = `the format ${JSON.stringify(format)}`;
  const used: string[] = [];
  let twelveHours = false;
  /** How many fields of varying width the current run of digits holds. */
  let varying = 0;
  const source = format.replace(
    /\[([^[\]]*)\]|([a-zA-SU-Z])\2*|./gs,
    (piece, bracketed?: string, letter?: string) => {
      if (!letter) {
        const literal = bracketed ?? piece;
        if (/\D/.test(literal)) varying = 0;
        return literal.replace(/[$(-+./?[-^{-}]/g, '\\$&');
      }
      const token = tokens[letter === 'S' ? 'SSS' : piece];
      if (!token)
        throw TypeError(
          `${fault} has the unknown token ${piece}; use ${Object.keys(tokens).join(' ')}, and [ ] around words`,
        );
      const [field, pattern] = token;
      varying = pattern[0] === '\\' ? varying + Number(/[?,]/.test(pattern)) : 0;
      if (varying > 1) throw TypeError(`${fault} is ambiguous; put a separator before ${piece}`);
      twelveHours ||= letter === 'h';
      used.push(field === 'monthName' ? 'month' : field);
      return `(?<${field}>${pattern})`;
    },
  );

  const needed = kind === 'time' ? [] : ['year', 'month', 'day'];
  if (kind !== 'date') {
    needed.push('hour', 'minute');
    if (twelveHours) needed.push('half');
    if (used.includes('second') || used.includes('fraction')) needed.push('second');
    if (used.includes('fraction')) needed.push('fraction');
    if (kind === 'timestamp') needed.push('offset');
  }
  if (`${used.sort()}` !== `${needed.slice().sort()}`) {
    throw TypeError(
      `${fault} must give each of these once, and no more: ${needed.join(', ').replace('half', 'A for AM or PM')}`,
    );
  }
  return RegExp(`^${source}$`, 'i');
}
