import * as types from '@relvar/types';
import { expect, test } from 'vitest';
import { fromDictionary, trusted } from '../index.js';
import { failureOf, saveOne } from '../round-trip.testing.js';
import { PatternProver } from './pattern-prover.js';

const isLinear = (source, flags) => new PatternProver().isLinear(new RegExp(source, flags));

test.each([
  ['^[A-Z]{3}$'],
  ['^P\\d+$', 'i'],
  ['\\d+'],
  ['\\bword\\b'],
  ['^.{1,255}$', 's'],
  ['^.{0,100000}$'],
  ['^[a-z0-9]+(?:-[a-z0-9]+)*$'],
  ['^(?<year>\\d{4})-(0[1-9]|1[0-2])$'],
  ['^\\S+\\s\\S+$'],
  ['^\\p{Lu}\\p{Ll}+( \\p{Lu}\\p{Ll}+)*$', 'u'],
  ['^[\\w.+-]+@[\\w-]+(\\.[\\w-]+)+$'],
  ['^(a|A)*$'],
  ['^(\\d{1,3}\\.){3}\\d{1,3}$'],
  ['^(😀|😁)+$', 'u'],
])('proves %s linear', (source, flags) => {
  expect(isLinear(source, flags)).toBe(true);
});

test.each([
  ['^(a+)+$'],
  ['^(a|a)*$'],
  ['^(a|A)*$', 'i'],
  ['^(k|\\u212a)*$', 'iu'],
  ['^(\\s|\\u3000)*$'],
  ['^(\\ud83d\\ude00|\\u{1f600})*$', 'u'],
  ['^(\\udbff|[\\ud800-\\udbff])*$', 'u'],
  ['^(\\w+\\s?)*$'],
  ['^(a*)*$'],
  ['\\d+$'],
  ['^\\s*x', 'm'],
  ['\\Ba+'],
  ['^.*a.*b$'],
  ['a(?:(a+)+b)?'],
  ['^(a?){30}a{30}$'],
  ['^(|){40}x'],
  ['^(a{1,400}){1,9}$'],
  ['((a{99}){99}){99}'],
  ['^(a+)\\1$'],
  ['^(?=(a+)+b)'],
  ['(?<!a*b)c'],
  [`${'('.repeat(60)}a${')'.repeat(60)}`],
])('does not pass %s', (source, flags) => {
  expect(isLinear(source, flags)).toBe(false);
});

test('a dictionary needs an evaluator only for a pattern that is not proved', () => {
  const saved = (pattern) => saveOne(types.isArrayOf(types.isText({ pattern })));
  const packs = [types];
  expect(fromDictionary(saved(/^a+$/), { packs }).get('r').add({ v: '["a"]' }).size).toBe(1);
  expect(failureOf(() => fromDictionary(saved(/^(a+)+$/), { packs }))).toMatchObject({
    code: 'needs_evaluator',
    message: expect.stringContaining('the pattern /^(a+)+$/ may take very long'),
  });
  const db = fromDictionary(saved(/^(a+)+$/), { packs, evaluate: trusted });
  expect(db.get('r').add({ v: '["a"]' }).size).toBe(1);
});
