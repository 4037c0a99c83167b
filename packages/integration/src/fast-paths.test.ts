import { RefusalError, Relvar } from '@relvar/core';
import { loadCsv, toCsv } from '@relvar/csv';
import { readCsvRows } from '@relvar/csv/raw';
import {
  defineType,
  isAnyOf,
  isBoolean,
  isDate,
  isDecimal,
  isFixnum,
  isFloat,
  isInteger,
  isOptional,
  isText,
  refine,
} from '@relvar/types';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const traitsOf = (type) => type['~relvar.v1'];

/** The same type with no promise of numerals, and around a function that must see every value. */
const slowly = defineType({
  pack: 'test',
  name: 'slow',
  version: 1,
  create(type, _byHand) {
    const { parse, write, kind } = type['~relvar.v1'];
    return { parse: (text) => parse(text), write, kind };
  },
});
const slow = (type) => slowly(type, () => true);

const NUMBER_TYPES = [
  isInteger(),
  isInteger({ min: -5, max: 1000 }),
  isFixnum(0),
  isFixnum(2),
  isFixnum(2, { min: 0.05, max: 99.5 }),
  isFixnum(9),
  isFixnum(20),
  isFloat(),
  isFloat({ min: -1, max: 1e6 }),
];

const digits = (most) => fc.string({ unit: fc.constantFrom(...'00159'), maxLength: most });
const numeral = fc.oneof(
  fc.tuple(fc.constantFrom('', '', '-'), digits(3), fc.constantFrom('', '.', ','), digits(3)),
  fc.tuple(fc.constantFrom('', '-'), digits(17), fc.constantFrom('', '.', ','), digits(17)),
  fc.array(fc.constantFrom(...'-+.,e019 /:é', '-999', '2147483648', 'NA'), { maxLength: 5 }),
);
const texts = fc.array(
  numeral.map((parts) => parts.join('')),
  { minLength: 100, maxLength: 100, size: 'max' },
);

function verdictOf(relvar, V) {
  const issues = relvar.issuesFor({ V });
  return issues.length > 0 ? issues : relvar.clear().add({ V }).toObjects();
}

describe.each(NUMBER_TYPES.map((type) => [`${traitsOf(type).name}`, type]))(
  '%s (%#)',
  (_, type) => {
    test('gives any text or number the verdict that its parse does', () => {
      const [quick, plain] = [type, slow(type)].map(
        (each) => new Relvar([{ name: 'V', type: each }]),
      );
      const number = fc.oneof(
        fc.double(),
        fc.integer().map((units) => units / 100),
      );
      fc.assert(
        fc.property(texts, fc.array(number), (some, numbers) => {
          for (const input of [...some, ...some.map(Number), ...numbers])
            expect(verdictOf(quick, input)).toStrictEqual(verdictOf(plain, input));
        }),
        { seed: 19, numRuns: 8 },
      );
    });

    test('reads a file as it would with every cell given to its parse', async () => {
      const spelling = fc.constantFrom(
        {},
        { exact: true },
        { decimal: ',' },
        { thousands: ',' },
        { thousands: '.' },
        { gaps: ['NA', '-999', '0', '1.5'] },
        { gaps: ['1,5'], decimal: ',' },
        { amounts: true },
      );
      async function outcomeOf(each, file, options) {
        const relvar = new Relvar([
          { name: 'N', type: isInteger() },
          { name: 'V', type: each },
          { name: 'W', type: isOptional(each), default: '1' },
        ]);
        const report = await loadCsv(relvar, file, { ...options, keepGood: true }).catch(
          (error) => error.issues ?? expect.unreachable(error.stack),
        );
        return [report, relvar.toObjects()];
      }
      await fc.assert(
        fc.asyncProperty(
          texts,
          spelling,
          fc.constantFrom(',', ';'),
          async (cells, options, mark) => {
            const rows = cells.map((cell, at) => [at + 2, `"${cell}"`, at % 2 ? `"${cell}"` : '']);
            const file = [['N', 'V', 'W'], ...rows].map((row) => row.join(mark)).join('\n');
            expect(await outcomeOf(type, file, options)).toStrictEqual(
              await outcomeOf(slow(type), file, options),
            );
          },
        ),
        { seed: 19, numRuns: 40 },
      );
    });
  },
);

test.each([0, 1, 2, 9, 15, 16])('fixnum(%i) writes what a decimal does', (places) => {
  const { write, parse } = traitsOf(isFixnum(places));
  const exact = traitsOf(isDecimal());
  const units = fc.oneof(fc.nat(200), fc.integer(), fc.bigInt(-(10n ** 15n), 10n ** 15n));
  fc.assert(
    fc.property(units, (count) => {
      const text = `${count}e-${places}`;
      const [whole, fraction = ''] = `${exact.parse(text)}`.split('.');
      expect(write(parse(text))).toBe(places ? `${whole}.${fraction.padEnd(places, '0')}` : whole);
    }),
    { seed: 19, numRuns: 500 },
  );
  expect(() => write(10 ** -(places + 1))).toThrow('decimal place');
  expect(() => traitsOf(isFixnum(places, { max: 0 })).write(1)).toThrow('above the maximum');
});

test("a type that copies another's traits and replaces its parse is asked about every number", async () => {
  const isEven = defineType({
    pack: 'test',
    name: 'even',
    version: 1,
    create: () => ({
      ...traitsOf(isInteger()),
      parse: (text) => (text % 2 === 0 ? Number(text) : undefined),
    }),
  });
  const relvar = new Relvar([{ name: 'V', type: isEven() }]);
  expect([3, '3', 4].map((V) => relvar.issuesFor({ V }).length)).toEqual([1, 1, 0]);
  expect((await loadCsv(relvar, 'V\n3\n4\n', { keepGood: true })).refused).toBe(1);
});

describe('of 3,000 rows with 30 different texts', () => {
  const rows = Array.from({ length: 3000 }, (_, N) => ({ N, V: `v${N % 30}` }));
  const file = `N,V\n${rows.map(({ N, V }) => `${N},${V}\n`).join('')}`;
  const inPack = (spy) =>
    defineType({ pack: 'test', name: 'spy', version: 1, create: () => ({ validate: spy }) })();

  test.each([
    ["a pack's type sees each text once", 30, (spy) => ({ type: inPack(spy) })],
    ['so does one inside another', 30, (spy) => ({ type: isOptional(inPack(spy)) })],
    ['a function written by hand sees every value', 3000, (spy) => ({ type: spy })],
    ['so does the test of a refinement', 3000, (spy) => ({ type: refine(isText(), spy) })],
    ['so does one in a union', 3000, (spy) => ({ type: isAnyOf(isInteger(), spy) })],
    [
      'so does a read',
      3000,
      (spy) => ({ type: isText(), serialize: { read: spy, write: String } }),
    ],
  ])('%s', async (_, expected, attributeWith) => {
    for (const load of [(relvar) => relvar.addAll(rows), (relvar) => loadCsv(relvar, file)]) {
      let calls = 0;
      const spy = (text) => ++calls && text;
      const relvar = new Relvar([
        { name: 'N', type: isInteger() },
        { name: 'V', ...attributeWith(spy) },
      ]);
      calls = 0;
      await load(relvar);
      expect([relvar.size, calls]).toEqual([3000, expected]);
    }
  });

  test("a pack's write sees each value once, and one written by hand sees them all", () => {
    let calls = 0;
    const write = (value) => ++calls && value;
    const create = () => ({ parse: (text) => text, write });
    const type = defineType({ pack: 'test', name: 'spy', version: 1, create })();
    const counts = [{ type }, { type: String, serialize: { read: String, write } }].flatMap((V) => {
      const relvar = new Relvar([
        { name: 'N', type: Number },
        { name: 'V', ...V },
      ]).addAll(rows);
      return [toCsv, JSON.stringify].map((writeAll) => {
        calls = 0;
        writeAll(relvar);
        return calls;
      });
    });
    expect(counts).toEqual([30, 30, 3000, 3000]);
  });
});

describe.each([
  [255, 7],
  [257, 7],
  [5000, 1500],
  // More different texts than a memo holds: they repeat enough to start afresh, or too little.
  [200_000, 0],
  [70_000, 70_000],
])('%i rows of %i values', (length, spread) => {
  const numberOf = (at) => (spread ? (at * 31) % spread : Math.floor(at / 2.5));
  const rows = Array.from({ length }, (_, at) => {
    const number = numberOf(at);
    return {
      N: `${at}`,
      DECIMAL: number % 11 ? `${number}.50` : '',
      PRICE: `${number % 3 ? '' : '-'}${number}.25`,
      ['__proto__']: `${number % 5 ? 'né, "so"' : '='}${number}`.padEnd(number % 97 ? 0 : 300, '.'),
      FLAG: number % 2 ? 'TRUE' : 'false',
      DAY: `2024-01-${10 + (number % 20)}`,
    };
  });
  const TYPES = [isInteger(), isDecimal(), isFixnum(2), isText(), isBoolean(), isDate()];
  const relvarOf = (change) =>
    new Relvar(
      Object.keys(rows[0]).map((name, at) => ({ name, type: isOptional(change(TYPES[at])) })),
      { keys: [['N']] },
    );
  const oneByOne = (relvar) => JSON.stringify(Array.from(relvar, (tuple) => tuple.toJSON()));

  test('load and are written as they would be one by one', { timeout: 60_000 }, async () => {
    const expected = oneByOne(relvarOf(slow).addAll(rows));
    const relvar = relvarOf((type) => type).addAll(rows.values());
    expect(JSON.stringify(relvar) === expected).toBe(true);
    const copy = relvarOf((type) => type);
    await loadCsv(copy, toCsv(relvar), { unescapeFormulas: true });
    expect(JSON.stringify(copy.body) === expected).toBe(true);
    copy.deleteWhere({ DAY: '2024-01-10' });
    expect(JSON.stringify(copy) === oneByOne(copy)).toBe(true);
  });

  test('are refused at each row that has a bad text, and leave nothing', () => {
    const bad = [3, length >> 1, length - 1];
    const relvar = relvarOf((type) => type);
    const given = rows.map((row, at) => (bad.includes(at) ? { ...row, DAY: '2024-02-30' } : row));
    let refusal;
    try {
      relvar.addAll(given.values());
    } catch (error) {
      refusal = error;
    }
    expect(refusal).toBeInstanceOf(RefusalError);
    expect(refusal.issues.map(({ row }) => row - 1)).toEqual(bad);
    expect(
      relvar
        .add(rows[1])
        .toJSON()
        .map(({ N }) => N),
    ).toEqual([1]);
  });
});

test('random bytes load the same in pieces of any size, and as the general reader has them', async () => {
  const unit = fc.constantFrom(
    ...[...'a1.-,,"\n\n\r é€😀\0', '""', '\r\n'].map((text) => [...new TextEncoder().encode(text)]),
  );
  const body = fc.tuple(
    fc.array(unit, { maxLength: 40, size: 'max' }),
    fc.uint8Array({ maxLength: 1 }),
  );
  const fresh = () =>
    new Relvar(
      ['A', 'B', 'LINE'].map((name) => ({ name, type: name === 'LINE' ? Number : String })),
    );
  const options = { lineAttribute: 'LINE', keepGood: true, exact: true, separator: ',' };
  const failure = (error) => error.issues ?? expect.unreachable(error.stack);
  async function load(source) {
    const relvar = fresh();
    return loadCsv(relvar, source, options).then(() => relvar.toObjects(), failure);
  }
  async function readAsText(source) {
    const found = [];
    for await (const { rows } of readCsvRows(fresh(), source, options))
      for (const { line, cells } of rows)
        if (cells.length >= 2 && cells.slice(2).every((cell) => cell.trim() === ''))
          found.push({ A: cells[0], B: cells[1], LINE: line, isWide: cells.length > 2 });
    return found;
  }
  await fc.assert(
    fc.asyncProperty(body, fc.nat(60), fc.nat(9), async ([units, stray], before, size) => {
      // The random part lies across the end of the first block.
      const filler = `A,B\n${`${'x'.repeat(252)},y\n`.repeat(256)}${'z'.repeat(190 + before)},y\n`;
      const tail = [...units.flat(), ...(size % 4 ? [] : stray)];
      const bytes = Buffer.concat([Buffer.from(filler), Buffer.from(tail)]);
      const pieces = [bytes.subarray(0, filler.length)];
      for (let at = filler.length; at < bytes.length; at += size + 1)
        pieces.push(bytes.subarray(at, at + size + 1));
      const whole = await load(bytes);
      const inPieces = await load(pieces);
      // Of a bad quote and bytes that are no text, the size of the pieces decides which is met first.
      if (whole[0].code === 'bad_quote' && inPieces[0].code === 'wrong_encoding') return;
      expect(inPieces).toEqual(whole);
      const rows = await readAsText(bytes).catch(failure);
      if (!rows.some(({ isWide }) => isWide))
        expect(whole).toEqual(rows.map(({ isWide: _, ...row }) => row));
    }),
    { seed: 19, numRuns: 300 },
  );
});
