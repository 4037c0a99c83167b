import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Relvar } from '@relvar/core';
import { isDate, isDateTime, isFloat, isInteger } from '@relvar/types';
import { describe, expect, test } from 'vitest';
import { loadCsv } from './index.js';
import { brief, texts } from './load.testing.js';

const data = new URL('../../../../shared/data/', import.meta.url);
const read = (path) => readFileSync(new URL(path, data));
const present = existsSync(data);

describe.skipIf(!present)('csv-spectrum', () => {
  const files = present ? readdirSync(new URL('csv-spectrum/csvs', data)) : [];
  test.each(files)('%s gives its expected rows', async (file) => {
    const expected = [JSON.parse(read(`csv-spectrum/json/${file.replace('csv', 'json')}`))].flat();
    // Its expected file has a phone number that the CSV file does not.
    if (file.startsWith('location')) expected[0]['Contact Phone Number'] = '2095257564';
    const relvar = texts(...Object.keys(expected[0]));
    await loadCsv(relvar, read(`csv-spectrum/csvs/${file}`));
    expect(relvar.toJSON()).toEqual(expected);
  });
});

const TYPES = { '#': isInteger(), '%': isFloat(), '@': isDate(), '~': isDateTime() };

/** A name's first sign gives its type, and a star at its end makes it the key. */
function relvarOf(names) {
  const plain = (name) => name.replace(/^\W|\*$/g, '');
  const list = names.split(' ');
  return new Relvar(
    list.map((name) => ({ name: plain(name), type: TYPES[name[0]] ?? String })),
    { keys: list.filter((name) => name.endsWith('*')).map((name) => [plain(name)]) },
  );
}

const PEOPLE = '#id* name #age';
const BATHS = { columns: ['id', 'from', 'to', 'state'] };

describe.skipIf(!present)('frictionless', () => {
  test.each([
    [
      'accent.csv',
      'accessibilité code_insee @date_maj',
      { ignoreUnknown: true },
      1,
      ['24h/24', '06090', '2018-03-31'],
    ],
    ['blank-rows.csv', PEOPLE, {}, 2, [1102, 'Julie', 26]],
    ['bom.csv', '#id name', {}, 2, [2, '中国人']],
    ['country-2.csv', '#id neighbor_id name #population', {}, 5, [5, '4', 'Spain', 47]],
    ['csvkit/mac_newlines.csv', 'a b c', {}, 2, ['Once upon\ra time', '5', '6']],
    ['csvkit/test_utf16_big.csv', 'a b c', {}, 2, ['4', '5', 'ʤ']],
    ['csvkit/test_utf16_little.csv', 'a b c', {}, 2, ['4', '5', 'ʤ']],
    ['delimiter.csv', '#id name', {}, 2, [2, '中国人']],
    ['duplicate-rows.csv', PEOPLE, {}, 2, [1102, 'Julie', 26]],
    [
      'invalid/data.csv',
      'id* name description %amount',
      {},
      2,
      ['A5032', 'Parking Fees', 'Parking fees we collect', 2000.5],
    ],
    ['invalid/data2.csv', 'parent comment', {}, 3, ['A5032', 'comment3']],
    [
      'issue-1478/table.csv',
      'id @from @to state',
      { ...BATHS, dateOrder: 'DMY' },
      10,
      expect.arrayContaining(['2013-06-01']),
    ],
    ['latin1.csv', '#id name', { encoding: 'latin1' }, 2, [2, '©']],
    ['table-infer-iso-8859-7.csv', PEOPLE, { encoding: 'iso-8859-7' }, 4, [4, 'Ευστοργιος', 28]],
    ['without-rows.csv', '#id name', {}, 0, undefined],
  ])('%s loads', async (file, names, options, size, last) => {
    const relvar = relvarOf(names);
    await loadCsv(relvar, read(`frictionless/${file}`), options);
    expect([relvar.size, relvar.toJSON().map(Object.values).at(-1)]).toEqual([size, last]);
  });

  test.each([
    ['blank-headers.csv', '#id #age', ['2 unknown_attribute', '3 unknown_attribute']],
    ['capital-invalid.csv', '#id name', ['1 duplicate_attribute name']],
    [
      'countries.csv',
      '#id #neighbor_id name #population',
      [
        '3 invalid_value neighbor_id',
        '4 ragged_row',
        '6 invalid_value neighbor_id',
        '7 ragged_row',
      ],
    ],
    ['defective-rows.csv', PEOPLE, ['2 ragged_row', '3 ragged_row']],
    ['duplicate-column.csv', 'A B C', ['1 duplicate_attribute B']],
    ['duplicate-headers.csv', PEOPLE, ['1 duplicate_attribute id', '1 duplicate_attribute id']],
    ['issue-1478/table.csv', 'id @from @to state', ['no_header']],
    ['latin1.csv', '#id name', ['3 wrong_encoding']],
    [
      'number/number-test.csv',
      '%number required unique minimum maximum enum',
      [2, 3, 4, 10, 11].map((line) => `${line} invalid_value number`),
    ],
    ['schema-errors.csv', PEOPLE, ['4 invalid_value id', '4 invalid_value age', '5 ragged_row']],
    ['table-infer-iso-8859-7.csv', PEOPLE, ['2 wrong_encoding']],
    ['timezone.csv', '~datetime time', [3, 4, 5].map((line) => `${line} invalid_value datetime`)],
    ['unique-field.csv', 'id* name slug', ['10 duplicate_key id']],
  ])('%s is refused', async (file, names, faults) => {
    const error = await loadCsv(relvarOf(names), read(`frictionless/${file}`)).catch(
      (thrown) => thrown,
    );
    expect(brief(error)).toEqual(faults);
  });
});
