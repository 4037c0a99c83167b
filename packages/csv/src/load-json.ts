import type { Issue, Relvar } from '@relvar/core';
import { domainOf } from '@relvar/core/columns';
import type { Member } from './json/members.js';
import { isReject, type JsonRow, objectsOf } from './json/objects.js';
import type { LoadCsvOptions } from './options.js';
import { Faults } from './report/faults.js';
import type { CsvNote } from './report/notes.js';
import { type CsvReport, commit } from './report/report.js';
import { settingsFor } from './settings.js';
import { destinationOf, type StoredTarget } from './stored.js';
import { REJECT_COLUMNS } from './text/file-text.js';
import { type CsvSource, Source } from './text/source.js';

/**
 * As `loadCsv`, for JSON Lines or one JSON array of objects. Numbers keep all their digits. The
 * options for a header, quotes or the spelling of cells have no effect. In an array, an issue has
 * the object's place as `row`, and that is what `lineAttribute` takes.
 */
export async function loadJson(
  relvar: Relvar | StoredTarget,
  source: CsvSource,
  options: LoadCsvOptions = {},
): Promise<CsvReport> {
  const { template, load } = destinationOf(relvar);
  const settings = settingsFor('loadJson', template, options);
  const { ignoreUnknown, lineHolder, onProgress } = settings;
  const { heading } = template;
  const nested = new Set(
    [...heading].filter((each) => /^(json|union)$/.test(`${domainOf(each).textKind}`)),
  );
  const notes: CsvNote[] = [];
  /** The line of each item, if the file is an array. */
  const itemLines: number[] = [];

  /** A number keeps its digits. An object is text only for a type that takes JSON. */
  function pairOf([name, json]: Member): [string, unknown] {
    const isText = /^[-\d]/.test(json) || (/^[[{]/.test(json) && nested.has(heading.get(name)!));
    return [name, isText ? json : JSON.parse(json)];
  }

  function pairsOf(object: JsonRow): [string, unknown][] {
    let { members } = object;
    if (!ignoreUnknown && isReject(object) && !heading.has(REJECT_COLUMNS[0])) {
      members = members.slice(REJECT_COLUMNS.length);
      const message = `the members ${REJECT_COLUMNS.join(' and ')} are skipped, as with the option "ignoreUnknown"`;
      notes[0] ??= { option: 'ignoreUnknown', message, line: object.line };
    }
    const pairs = (ignoreUnknown ? members.filter(([name]) => heading.has(name)) : members).map(
      pairOf,
    );
    return lineHolder ? [...pairs, [lineHolder.name, object.row ?? object.line]] : pairs;
  }

  /** The loader knows an item of an array by its place, since several may share a line. */
  function locate({ line: row, otherLine: otherRow, ...issue }: Issue): Issue {
    const message = otherRow ? issue.message.replace(/^line/, 'object') : issue.message;
    const other = otherRow && { otherRow, otherLine: itemLines[otherRow - 1] };
    return { ...issue, message, row, line: itemLines[row! - 1], ...other };
  }

  const faults = new Faults(settings);
  const report = (issue: Issue): void => faults.add(itemLines.length > 0 ? locate(issue) : issue);
  return load(report, async (loader) => {
    const input = new Source(source, settings.signal);
    let rows = 0;
    try {
      for await (const objects of objectsOf(input, settings)) {
        const sound: JsonRow[] = [];
        for (const object of objects) {
          const { line, row, fault, members } = object;
          if (row) itemLines.push(line);
          const isStranger = ([name]: Member): boolean => !heading.has(name);
          if (fault) report({ code: 'not_a_tuple', message: fault, line: row ?? line });
          // Nobody would see the nearest name, which is slow to find.
          else if (
            faults.isUnheard &&
            !ignoreUnknown &&
            !isReject(object) &&
            members.some(isStranger)
          )
            report({ code: 'unknown_attribute', message: 'unknown attribute', line: row ?? line });
          else sound.push(object);
        }
        await loader.addRows(
          sound.map(pairsOf),
          sound.map(({ line, row }) => row ?? line),
        );
        rows += objects.length;
        if (faults.hasTooMany) break;
        onProgress?.({ rows, read: input.read, total: input.total });
      }
    } catch (error) {
      throw faults.before(error);
    }
    const isArray = itemLines.length > 0;
    return commit({ loader, faults, rows, titles: 0, notes, ...(isArray && { locate }) }, settings);
  });
}
