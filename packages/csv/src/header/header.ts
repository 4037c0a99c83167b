import { type Attribute, type Heading, type Issue, RefusalError } from '@relvar/core';
import { domainOf, MAX_ISSUES, show, showName, unknownName } from '@relvar/core/columns';
import { unescapeFormula } from '../cells/formulas.js';
import { type LoadCsvOptions, SEPARATORS } from '../options.js';
import { extentOf, firstRow, isBlank } from '../rows/parse.js';
import type { Settings } from '../settings.js';
import { fromLine } from '../text/blocks.js';
import { type FileText, OPENING_LINES, REJECT_COLUMNS } from '../text/file-text.js';

/** A row of the opening, as one separator would split it. */
export interface Candidate {
  readonly separator: string;
  readonly cells: readonly string[];
  readonly line: number;
  /** The line after it. */
  readonly next: number;
}

export interface Header extends Candidate {
  /** For each attribute in the heading's order, its column, or -1. */
  readonly places: readonly number[];
  /** For each column, whether it has no name. */
  readonly unnamed: readonly boolean[];
  /** The names as the file has them, where `columns` replaces those. */
  readonly replaced?: readonly string[];
}

/** A header cell without the spaces around it, and the quotes that those hid from the parser. */
export function tidyName(cell: string): string {
  return cell
    .trim()
    .replace(/^"(.*)"$/s, '$1')
    .trim();
}

/** Each line is parsed by itself, because a title may hold a stray quote. */
export function candidatesOf({ opening, separator, marks }: FileText, count: number): Candidate[] {
  const { comment, ...quoting } = marks;
  const candidates: Candidate[] = [];
  const end = opening.line + Math.min(count, opening.count);
  for (let block = opening; block.line < end; block = fromLine(block, block.line + 1)) {
    // Where one line is asked for, that is the header even if it looks like a comment.
    if (comment && count > 1 && block.text.startsWith(comment)) continue;
    for (const each of separator ? [separator] : SEPARATORS) {
      const row = firstRow(block, { ...quoting, separator: each });
      if (row) candidates.push({ separator: each, line: block.line, ...row });
    }
  }
  return candidates;
}

export function noHeader(cause: string): RefusalError {
  return new RefusalError([{ code: 'no_header', message: cause }]);
}

function best(
  candidates: readonly Candidate[],
  score: (candidate: Candidate) => number,
): Candidate | undefined {
  const scores = candidates.map(score);
  const most = Math.max(...scores);
  return most > 0 ? candidates[scores.indexOf(most)] : undefined;
}

/** With no header, the separator is the one that gives the first row its number of cells. */
function separatorFor(width: number, candidates: readonly Candidate[]): string {
  const first = candidates.find(({ cells }) => !isBlank(cells))?.line;
  const [one = ',', other] = candidates
    .filter(
      ({ cells, line }) => line === first && extentOf(cells) <= width && cells.length >= width,
    )
    .map(({ separator }) => separator);
  if (other === undefined || width === 1) return one;
  throw noHeader(
    `${show(one)} and ${show(other)} both fit the first row; set the option "separator"`,
  );
}

/** The header whose names are replaced, under the separator that gives it as many. */
function headerFor(width: number, candidates: readonly Candidate[]): Candidate {
  const separator = separatorFor(width, candidates);
  const found = candidates.find((each) => each.separator === separator) ?? candidates[0]!;
  if (found.cells.length >= width && extentOf(found.cells) <= width) return found;
  const most = Math.max(...candidates.map(({ cells }) => cells.length));
  const message = `the header has ${most} columns, but the option "columns" names ${width}`;
  throw new RefusalError([{ code: 'no_header', message, line: found.line }]);
}

/** The remedy for a header whose names will not do. */
export function renaming({ line }: Candidate): string {
  return `name every column with the option "columns", and set the option "headerLine" to ${line}`;
}

function whyNone(text: FileText, heading: Heading, options: LoadCsvOptions): RefusalError {
  const start = text.opening.text.trim().split('\n', 1)[0]!;
  const { headerLine } = options;
  if (start === '')
    return noHeader(headerLine ? `the file ends before line ${headerLine}` : 'the file is empty');
  if (text.opening.count === 1 && /^[^,;|\t]*\.(csv|tsv|txt)$/i.test(start)) {
    return noHeader(`${show(start)} looks like a path; give the file's text, bytes or stream`);
  }
  const names = Array.from(heading, ({ name }) => showName(name));
  const list = names.slice(0, 8).join(', ') + (names.length > 8 ? ', …' : '');
  const where = headerLine
    ? `line ${headerLine} names none of`
    : `none of the first ${OPENING_LINES} lines names any of`;
  return noHeader(
    `${where} ${list}; the text starts ${show(start)}. See the option "separator", the option "headerLine", or for a file with no header the option "columns"`,
  );
}

/** Finds the row that names the most attributes, and the separator under which it does. */
export function findHeader(text: FileText, heading: Heading, options: Settings): Header {
  const { columns, exact, headerLine, unescapeFormulas, lineHolder } = options;
  const attributeOf = (given: string): Attribute | undefined => {
    const cell = unescapeFormulas ? unescapeFormula(given) : given;
    return heading.get(cell) ?? heading.get(cell.trim()) ?? heading.get(tidyName(cell));
  };
  const fixed = exact || headerLine;
  const candidates = candidatesOf(text, fixed ? 1 : OPENING_LINES);
  let found: Candidate | undefined;
  let replaced: readonly string[] | undefined;
  if (columns && headerLine) {
    if (candidates.length === 0) throw whyNone(text, heading, options);
    const own = headerFor(columns.length, candidates);
    [found, replaced] = [{ ...own, cells: columns }, own.cells];
  } else if (columns) {
    const separator = text.separator ?? separatorFor(columns.length, candidates);
    found = { separator, cells: columns, line: 0, next: text.opening.line };
  } else if (exact && heading.degree === (lineHolder ? 1 : 0)) {
    found = candidates[0];
  } else {
    // Of two separators that find the same names, the one that leaves less unexplained is right.
    found = best(candidates, ({ cells }) => {
      const named = cells.map(attributeOf);
      const strangers = cells.some((cell, at) => !named[at] && cell.trim() !== '');
      return new Set(named.filter(Boolean)).size - (strangers ? 0.5 : 0);
    });
  }
  if (!found) throw whyNone(text, heading, options);
  // One column shows no separator, and a comma that the options give to numbers cannot be it.
  const commaInNumbers = [options, ...options.cells].some(
    ({ decimal, thousands = '' }) => decimal === ',' || /[,.]/.test(thousands),
  );
  if (found.cells.length === 1 && !text.separator && commaInNumbers)
    found = { ...found, separator: ';' };
  const own = exact ? [] : (replaced ?? (columns ? [] : found.cells));
  const later = own.slice(1).filter((cell) => cell !== '');
  // Whoever put a space after each separator of the header did so in the rows too.
  if (later.length > 0 && later.every((cell) => cell.startsWith(' ') && !heading.has(cell))) {
    found = { ...found, separator: `${found.separator} ` };
  }
  const skipped = text.isRejects ? REJECT_COLUMNS.length : 0;
  return {
    ...mapColumns(found, heading, found.cells.map(attributeOf), skipped, options),
    replaced,
  };
}

function mapColumns(
  found: Candidate,
  heading: Heading,
  named: readonly (Attribute | undefined)[],
  skipped: number,
  { ignoreUnknown, lineHolder, columns }: Settings,
): Header {
  const attributes = [...heading];
  const firstColumns = new Map<Attribute | undefined, number>();
  named.forEach((attribute, at) => {
    if (!firstColumns.has(attribute)) firstColumns.set(attribute, at);
  });
  const absent = attributes.filter((each) => !firstColumns.has(each)).map(({ name }) => name);
  const unnamed = found.cells.map((cell, at) => !named[at] && cell.trim() === '');
  const hasHole = unnamed.slice(0, extentOf(found.cells)).includes(true);
  const issues: Issue[] = [];
  for (const [at, attribute] of named.entries()) {
    if (issues.length > MAX_ISSUES) break;
    const first = firstColumns.get(attribute)!;
    if (attribute && attribute === lineHolder) {
      const message = `column ${at + 1} is ${show(attribute.name)}, which is to take the line; give the option "lineAttribute" another name`;
      issues.push({ code: 'duplicate_attribute', message, attribute: attribute.name });
    } else if (attribute && first < at) {
      const remedy = columns ? '' : `; ${renaming(found)}`;
      const message = `columns ${first + 1} and ${at + 1} are both ${show(attribute.name)}${remedy}`;
      issues.push({ code: 'duplicate_attribute', message, attribute: attribute.name });
    } else if (!attribute && !unnamed[at] && !ignoreUnknown && at >= skipped) {
      const name = tidyName(found.cells[at]!);
      const unknown = unknownName('column', name, absent);
      const remedy = unknown.endsWith('?') ? '' : '; the option "ignoreUnknown" skips it';
      issues.push({ code: 'unknown_attribute', message: unknown + remedy, attribute: name });
    }
  }
  const places = attributes.map((attribute) => firstColumns.get(attribute) ?? -1);
  attributes.forEach((attribute, position) => {
    const { name, default: fallback } = attribute;
    if (places[position]! >= 0 || fallback !== undefined || domainOf(attribute).optional) return;
    if (attribute === lineHolder) return;
    issues.push({
      code: 'missing_attribute',
      message: `missing column ${show(name)}${hasHole && !columns ? `; if it has no name there, ${renaming(found)}` : ''}`,
      attribute: name,
    });
  });
  if (issues.length === 0) return { ...found, places, unnamed };
  throw new RefusalError(
    issues.map((issue) => (found.line ? { ...issue, line: found.line } : issue)),
  );
}
