import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Loader } from '../columns.js';
import { Relvar } from '../index.js';

/** As a pack would make it. */
function packType(name, parse, more) {
  const validate = (text) => parse(text) !== undefined;
  const traits = { pack: 'test', name, version: 1, arguments: [], validate, parse, ...more };
  return Object.assign(validate, { '~relvar.v1': traits });
}
const optional = (type) => packType('optional', String, { optional: true, arguments: [type] });
const upper = packType('upper', (text) => (text === 'bad' ? undefined : text.toUpperCase()));

const HEADING = [
  { name: 'KEY', type: Number },
  { name: 'WORD', type: upper, default: 'none' },
  { name: 'SIZE', type: optional(Number) },
  { name: 'OWN', type: (text) => text !== '3' },
];

function outcomeOf(options, before, blocks, formOf) {
  const relvar = new Relvar(HEADING, options).addAll(before);
  const events = [];
  const loader = new Loader(relvar, ({ line, code, attribute, otherLine }) =>
    events.push(`${line} ${code} ${attribute} ${otherLine}`),
  );
  let line = 1;
  for (const columns of blocks)
    loader.addColumns(
      columns.map(formOf),
      columns[0].map(() => line++),
    );
  loader.commit(undefined, (line, other) => events.push(`${line} repeats ${other}`));
  events.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  return { events, tuples: JSON.stringify(relvar.toObjects()) };
}

function coder() {
  const tables = HEADING.map(() => ({ known: new Map(), items: [] }));
  return (list, position) => {
    const { known, items } = tables[position];
    for (const item of list) if (!known.has(item)) known.set(item, items.push(item) - 1);
    return { codes: list.map((item) => known.get(item)), items };
  };
}
const asNumbers = (items) => ({
  numbers: Float64Array.from(items, (item) => (typeof item === 'number' ? item : NaN)),
  items,
});

const ODD = [
  '',
  null,
  undefined,
  'bad',
  '3',
  3,
  0.5,
  -0,
  -(2 ** 31),
  2 ** 31,
  1e300,
  'Word',
  '1e1',
];

test('coded and numeric input give the tuples and faults that lists do', () => {
  const block = fc.record({
    length: fc.constantFrom(0, 1, 40, 1024, 1025, 5000),
    spread: fc.constantFrom(3, 2000, 1e6),
    odd: fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...ODD)), { maxLength: 12 }),
  });
  const options = fc.constantFrom(
    {},
    { keys: [['KEY']] },
    { keys: [['KEY'], ['WORD', 'SIZE']] },
    { keys: [['KEY']], checks: { small: (tuple) => tuple.get('SIZE') !== 2 } },
  );
  fc.assert(
    fc.property(options, fc.boolean(), fc.array(block, { maxLength: 3 }), (given, has, specs) => {
      const blocks = specs.map(({ length, spread, odd }, number) => {
        const numbers = Array.from({ length }, (_, at) => (at * 7 + number) % spread);
        const words = numbers.map((each) => `${each % 2 ? 'w' : 'W'}${each >> 1}`);
        const columns = [numbers, words, numbers.map((each) => each % 5 || ''), [...words]];
        for (const [row, position, item] of length ? odd : [])
          columns[position][row % length] = item;
        return columns;
      });
      const before = has ? [{ KEY: 7, WORD: 'w3', SIZE: 2.5, OWN: 'w3' }] : [];
      const expected = outcomeOf(given, before, blocks, (list) => list);
      expect(outcomeOf(given, before, blocks, coder())).toEqual(expected);
      expect(outcomeOf(given, before, blocks, asNumbers)).toEqual(expected);
    }),
    { seed: 19, numRuns: 50 },
  );
});

test.each([[[]], [[{ KEY: -1, OWN: 'first' }]]])(
  'a load with more different values than codes keeps each in its row, after %j',
  (before) => {
    const keys = Array.from({ length: 140_000 }, (_, at) => at);
    const words = keys.map((key) => `W${key % 70_000}`);
    const sizes = keys.map((key) => (key === 139_000 ? 0.5 : key % 9 || ''));
    const coded = coder();
    const formOf = (list, position) => (position % 2 ? coded(list, position) : asNumbers(list));
    const { tuples } = outcomeOf(
      { keys: [['KEY']] },
      before,
      [[keys, words, sizes, words]],
      formOf,
    );
    const rows = JSON.parse(tuples).slice(before.length);
    const isWrong = ({ KEY, WORD, SIZE, OWN }, at) =>
      KEY !== at || WORD !== words[at] || SIZE !== sizes[at] || OWN !== words[at];
    expect([rows.length, rows.findIndex(isWrong)]).toEqual([keys.length, -1]);
  },
);

test('refuses a code that stands for no item, and ends the load', () => {
  const loader = new Loader(new Relvar([{ name: 'A', type: String }]), () => {});
  expect(() => loader.addColumns([{ codes: [1], items: ['a'] }], [1])).toThrow(
    "the code 1 stands for none of its column's items",
  );
  expect(() => loader.commit()).toThrow('this load has ended');
});
