import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compile, printedLines, promisedLines } from './programs.testing.js';
import { promisesIn } from './promises.testing.js';
import { root, scratch } from './scratch.testing.js';

const RELEASES = ['0b6d3aa', '7491931', 'dc2556b'];

/**
 * Released signatures that now read otherwise, each with its successor. Add one only if every
 * program that compiled against the old line compiles against the new.
 */
const WIDENED = new Map(JSON.parse(readFileSync(new URL('widened.json', import.meta.url))));

/** What `before` promised and `after` does not. The API test holds `api.txt` to the build. */
function broken(before, after) {
  const kept = new Set(promisesIn(after));
  return promisesIn(before).filter((line) => !kept.has(line) && !kept.has(WIDENED.get(line)));
}

describe.each(RELEASES)('the release %s', (release) => {
  const folder = scratch();
  const frozen = (part) => {
    const home = join(root, 'packages/integration/fixtures', release, part);
    return (existsSync(home) ? readdirSync(home) : []).map((file) => ({
      name: basename(file, '.txt'),
      code: readFileSync(join(home, file), 'utf8'),
    }));
  };

  test.each(frozen('api'))('$name has all its exports, signatures, codes and flags', (listing) => {
    const current = readFileSync(join(root, 'packages', listing.name, 'api.txt'), 'utf8');
    expect(broken(listing.code, current)).toEqual([]);
  });

  describe.runIf(frozen('manual').length > 0)('its programs and type tests compile', () => {
    beforeAll(() => compile(folder, [...frozen('manual'), ...frozen('type-tests')]), 120_000);

    test.each(frozen('manual'))('$name prints the same', ({ name, code }) => {
      expect(printedLines(folder, name)).toEqual(promisedLines(code));
    });
  });
});

test.each([
  ['core', '  Relvar\n', '', 'exports of ".": Relvar'],
  ['core', " | 'bad_quote'", '', "IssueCode: | 'bad_quote'"],
  ['core', 'clear(): this', 'clear(): void', 'Relvar: clear(): this;'],
  ['relvar', '  --keep-good\n', '', 'relvar convert --keep-good'],
  ['relvar', '"DMY",', '', 'relvar check --date-order <order> DMY'],
])('the comparison notices when %s loses %j', (name, old, replacement, promise) => {
  const listing = readFileSync(join(root, 'packages', name, 'api.txt'), 'utf8');
  expect(broken(listing, listing.replace(old, replacement))).toEqual([promise]);
});
