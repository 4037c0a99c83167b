import { show } from '@relvar/core/columns';
import type { ReadingOptions } from '../options.js';

/** Digits with marks among them, in anybody's convention. */
const ANY_NUMBER = /^[+-]?[.,]?\d[\d.,'’ \u00a0\u202f]*(?:e[+-]?\d+)?$/i;
const GROUPING = { ',': ',', '.': '\\.', ' ': '[ \\u00a0\\u202f]', "'": "['’]" };

export function decimalMark({ decimal, thousands }: ReadingOptions): string {
  return decimal ?? (thousands === '.' ? ',' : '.');
}

export function looksLikeNumber(text: string): boolean {
  return ANY_NUMBER.test(text);
}

/**
 * If the options name other marks than the standard ones, the step from such a number to standard
 * notation. It gives `undefined` for a number with other marks, and passes on any other text.
 */
export function numberSpelling(
  options: ReadingOptions,
): ((text: string) => string | undefined) | undefined {
  const [decimal, thousands] = [decimalMark(options), options.thousands];
  if (decimal === '.' && !thousands) return undefined;
  const mark = thousands && GROUPING[thousands];
  // Groups of two before the last are the Indian form.
  const grouped = mark
    ? `[1-9]\\d{0,2}(?:(?:${mark}\\d{3})*|(?:${mark}\\d\\d)+)${mark}\\d{3}|`
    : '';
  const pattern = RegExp(`^([+-]?)(${grouped}\\d*)(?:[${decimal}](\\d*))?(e[+-]?\\d+)?$`, 'i');
  return (text) => {
    const [match, sign, whole, fraction, exponent = ''] = pattern.exec(text) ?? [];
    if (match === undefined) return looksLikeNumber(text) ? undefined : text;
    return (
      sign + whole!.replace(/\D/g, '') + (fraction === undefined ? '' : `.${fraction}`) + exponent
    );
  };
}

export function misspeltNumber(text: string, options: ReadingOptions): string {
  const [mark, thousands] = [decimalMark(options), options.thousands];
  const groups = thousands ? `${show(thousands)} between thousands` : 'no thousands separator';
  return `${show(text)} is not a number with the decimal mark ${show(mark)} and ${groups}; see the option "decimal" and the option "thousands"`;
}

/** Which option would make a number of this text, if any. */
export function numberHint(text: string): string | undefined {
  if (!looksLikeNumber(text)) return undefined;
  const fits = (options: ReadingOptions): boolean => numberSpelling(options)!(text) !== undefined;
  const comma = 'the option "decimal" to ","';
  const decimal = text.includes(',') && fits({ decimal: ',' });
  for (const thousands of [',', '.', ' ', "'"] as const) {
    if (!RegExp(GROUPING[thousands]).test(text)) continue;
    const groups = `the option "thousands" to ${show(thousands)}`;
    if (!fits({ thousands })) {
      if (thousands !== ',' && fits({ thousands, decimal: ',' }))
        return `set ${groups} and ${comma}`;
    } else if (decimal) {
      return `for a decimal comma set ${comma}, or for thousands set ${groups}`;
    } else {
      return `if it has a thousands separator, set ${groups}`;
    }
  }
  return decimal ? `for a decimal comma, set ${comma}` : undefined;
}
