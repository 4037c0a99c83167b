import { Relvar } from '@relvar/core';
import { Loader } from '@relvar/core/columns';
import * as types from '@relvar/types';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromDictionary, toDictionary, trusted } from '../index.js';
import { sandbox } from '../sandbox.js';
import { Engine } from './engine.js';

const { isAnyOf, isInteger, isOptional, isText, refine } = types;
const evaluate = await sandbox({ timeLimit: 30_000 });
const ROWS = Array.from({ length: 1500 }, (_, N) => ({
  N,
  V: `${N % 1200}${['', '\0', '\n', '\ud800', 'é'][N % 300] ?? ''}`,
  AT: new Date(N * 1e9),
  BIG: BigInt(N),
}));

function relvarOf(V, check, evaluator, packs = [types]) {
  const attributes = [
    { name: 'N', type: Number },
    { name: 'V', type: String, ...V },
    { name: 'AT', type: Date },
    { name: 'BIG', type: BigInt },
  ];
  const r = new Relvar(attributes, { checks: check && { check } });
  return fromDictionary(toDictionary({ r }), { evaluate: evaluator, packs }).get('r');
}

function outcomeOf(relvar) {
  const issues = [];
  const loader = new Loader(relvar, ({ line, message }) => issues.push(`${line}: ${message}`));
  loader.addRows(
    ROWS,
    ROWS.map(({ N }) => N),
  );
  loader.commit();
  return { issues, tuples: relvar.toObjects() };
}

/** Expects the outcome under `trusted`, with faults, and gives the texts of the trips into the sandbox. */
function tripsFor(V, check, packs) {
  const expected = outcomeOf(relvarOf(V, check, trusted, packs));
  const relvar = relvarOf(V, check, evaluate, packs);
  const send = vi.spyOn(Engine.prototype, 'send');
  expect(outcomeOf(relvar)).toEqual(expected);
  expect(expected.issues.length).toBeGreaterThan(0);
  return send.mock.calls.map(([, text]) => text);
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ['a validator', { type: (text) => !text.endsWith('99') }],
  ['one that gives a reason', { type: (text) => text !== '7' || new Error('not seven') }],
  ['one inside a union', { type: isOptional(isAnyOf(isInteger({ max: 5 }), (text) => text > 9)) }],
  ['a refinement with data', { type: refine(isText(), (text, not) => text !== not, '8') }],
  ['a type from its source', { type: isInteger({ max: 1190 }) }, []],
  [
    'a validator and its read',
    {
      type: (text) => /^\d+$/.test(text),
      // It would never end at a text that the validator refuses.
      serialize: {
        read(text) {
          while (Number.isNaN(Number(text)));
          return new Date(Number(text));
        },
        write: (date) => date.getTime(),
      },
    },
    undefined,
    1300,
  ],
])('%s judges many texts in a few trips, as it would outside', (_, V, packs, most = 60) => {
  expect(tripsFor(V, undefined, packs).length).toBeLessThan(most);
});

describe('a check', () => {
  test.each([
    [(t) => t.get('n') % 100 !== 7 && t.get('none') === undefined],
    [(t) => t.get('V').match(/^\d+$/)],
    [(t) => t.get('AT').setFullYear(1) && t.get('BIG') % 100n],
    [(t) => (t.get('N') % 100 ? { success: true } : { success: false, message: 'round' }), 1600],
    [(t) => [...t.keys()].join() === 'N,V,AT,BIG' && t.toObject().N % 100],
    [(t) => t instanceof Map && Map.prototype.get.call(t, 'N') % 100],
    [(t) => ['N'].every((name) => t.get(name) % 100)],
    [(t) => Math.sin(t.get('N')) < 0.9995],
    [(t) => t.toJSON().BIG % 100, 1600],
    [
      (t) => {
        try {
          return t.get(`n${''}`) % 100;
        } catch {
          return true;
        }
      },
      1600,
    ],
  ])('%s passes the rows that it would outside', (check, most = 40) => {
    expect(tripsFor({}, check).length).toBeLessThan(most);
  });

  test('is sent only the attributes that it names', () => {
    const [first] = tripsFor({}, (t) => t.get('n') !== 1400);
    expect(JSON.parse(first).slice(1, 3)).toEqual([['n'], false]);
    expect(first).not.toMatch(/date|bigint/);
  });
});

describe('the time limit holds for each call', () => {
  const stall = (when, ms) =>
    `{ if (${when}) for (const end = Date.now() + ${ms}; Date.now() < end; ); return true; }`;
  const FORMS = {
    validator: (when, ms) => [{ type: new Function('n', stall(when, ms)) }],
    check: (when, ms) => [{}, new Function('t', `const n = t.get('N'); ${stall(when, ms)}`)],
  };

  test.each(Object.keys(FORMS))('of a %s, and not for all of them together', async (form) => {
    const hasty = await sandbox({ timeLimit: 500 });
    const load = ([V, check]) => relvarOf(V, check, hasty).addAll(ROWS.slice(0, 600));
    expect(load(FORMS[form]('n % 50 == 7', 60)).size).toBe(600);
    expect(() => load(FORMS[form]('n == 207', 1500))).toThrow(
      expect.objectContaining({ code: 'time_limit' }),
    );
    expect(load(FORMS[form]('false', 0)).size).toBe(600);
  });
});
