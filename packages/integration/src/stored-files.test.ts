import { attr, from, sum } from '@relvar/algebra';
import { Database, Relvar } from '@relvar/core';
import { loadCsv, loadJson, toCsv, toCsvChunks } from '@relvar/csv';
import * as language from '@relvar/language';
import { createStore, openStore } from '@relvar/sql';
import * as types from '@relvar/types';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asSet, execute, failureOf, onBothEngines, tuplesOf } from './engines.testing.js';

const { isInteger, isOptional } = types;

function staff(keys, links) {
  const people = new Relvar(
    [
      { name: 'ID', type: isInteger() },
      { name: 'MAIL', type: isOptional(String) },
      { name: 'BOSS', type: isOptional(isInteger()) },
      { name: 'MENTOR', type: isOptional(Number) },
      { name: 'TEAM', type: String, default: 'a' },
    ],
    { keys, checks: { lucky: (person) => person.get('ID') !== 13 }, reading: { gaps: ['NA'] } },
  );
  const teams = new Relvar([{ name: 'TEAM', type: String }]).addAll([{ TEAM: 'a' }, { TEAM: 'b' }]);
  const foreignKeys = [
    { from: 'people', attributes: ['TEAM'], to: 'teams' },
    { from: 'people', attributes: ['BOSS'], to: 'people', references: ['ID'] },
    { from: 'people', attributes: ['MENTOR'], to: 'people', references: ['ID'] },
  ].filter(({ to }, at) => links[at] && (to === 'teams' || keys.some((key) => `${key}` === 'ID')));
  return new Database({ people, teams }, { foreignKeys });
}

const inOrder = (issues) =>
  issues.map((issue) => JSON.stringify(issue, [...Object.keys(issue)].sort())).sort();

async function outcomeOf(load, relvar, text, options) {
  const heard = [];
  const { issues, ...rest } = await load(relvar, text, {
    ...options,
    onIssue: (issue) => heard.push(issue),
  }).catch((error) => {
    if (!error.issues) throw error;
    return { issues: error.issues };
  });
  return {
    ...rest,
    lines: issues.map(({ line }) => line),
    issues: inOrder(issues),
    heard: inOrder(heard),
  };
}

async function textOf(chunks) {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}

const NUMBERS = 'VAR numbers BASE RELATION {N INTEGER, HALF FIXNUM(1), NOTE CHAR} KEY {N};';
const linesOf = (length, lineAt) => Array.from({ length }, (_, at) => `${lineAt(at)}\n`).join('');
const numbers = (length) =>
  `N,HALF,NOTE\n${linesOf(length, (at) => `${at},${(at / 2).toFixed(1)},"é, ${at % 7}"`)}`;

onBothEngines((fresh) => {
  test('random files give the report and the tuples that they do in memory', {
    timeout: 300_000,
  }, async () => {
    const mostly = (usual, ...others) => fc.constantFrom(...usual, ...usual, ...others);
    const id = ['1', '2', '3', '4', '5', '6', '7'];
    const row = fc.tuple(
      mostly(id, '13', 'x'),
      mostly(['m', 'n', 'o', 'p', 'NA'], '"two\nlines"'),
      mostly(['', '', '', '1'], ...id),
      mostly(['', '', ''], '2', '2.5'),
      mostly(['a', '', 'b'], 'c'),
    );
    const rows = fc
      .tuple(fc.array(row, { minLength: 1, maxLength: 9 }), fc.array(fc.nat(), { maxLength: 2 }))
      .map(([own, copies]) => [...own, ...copies.map((at) => own[at % own.length])]);
    const load = fc.record({
      rows,
      isJson: fc.constantFrom(false, false, true),
      options: fc.record({
        keepGood: mostly([true], false),
        repeats: fc.constantFrom(undefined, 'merge', 'fail'),
      }),
    });
    const keys = fc.constantFrom(
      [],
      [['ID']],
      [['ID']],
      [['ID'], ['MAIL']],
      [['MAIL', 'TEAM'], ['ID']],
      [[]],
    );
    const seen = new Set();
    const NAMES = ['ID', 'MAIL', 'BOSS', 'MENTOR', 'TEAM'];
    await fc.assert(
      fc.asyncProperty(
        keys,
        fc.array(fc.boolean(), { minLength: 3 }),
        fc.array(load, { minLength: 2, maxLength: 3 }),
        async (keys, links, loads) => {
          const db = staff(keys, links);
          const people = (await createStore(await fresh(), db)).get('people');
          for (const { rows, isJson, options } of loads) {
            const objects = rows.map((cells) =>
              Object.fromEntries(NAMES.map((name, at) => [name, cells[at]])),
            );
            const given = isJson
              ? JSON.stringify(objects, null, 1)
              : `${NAMES}\n${rows.join('\n')}`;
            const read = isJson ? loadJson : loadCsv;
            const expected = await outcomeOf(read, db.get('people'), given, options);
            expect(await outcomeOf(read, people, given, options)).toEqual(expected);
            expect(asSet(await tuplesOf(people))).toEqual(asSet(db.get('people')));
            for (const issue of expected.issues) seen.add(JSON.parse(issue).code);
          }
        },
      ),
      { seed: Number(process.env.RELVAR_SEED ?? 20), numRuns: 80, endOnFailure: true },
    );
    expect([...seen].sort()).toEqual([
      'duplicate_key',
      'failed_check',
      'invalid_value',
      'missing_reference',
      'repeated_row',
    ]);
  });

  test('so does a file of many batches, with more faults than a page holds', async () => {
    const db = staff([['ID']], [true, true]);
    const people = (await createStore(await fresh(), db)).get('people');
    // Each boss is on the next line, but for a chain that ends in nobody. Then earlier rows come again.
    const lineAt = (at) => `${100 + at},m,${at === 12_000 ? 1 : at % 3000 ? 101 + at : ''},,`;
    const again = (at) => lineAt(at).replace('m', at % 2 ? 'm' : 'other');
    const text = `ID,MAIL,BOSS,MENTOR,TEAM\n${linesOf(15_001, lineAt)}${linesOf(4500, again)}`;
    const expected = await outcomeOf(loadCsv, db.get('people'), text, { keepGood: true });
    expect(await outcomeOf(loadCsv, people, text, { keepGood: true })).toEqual(expected);
    expect([expected.refused, await people.count()]).toEqual([5250, 12_001]);
  }, 120_000);

  test('a load is one change, whatever ends it', async () => {
    const kysely = await fresh();
    const store = await createStore(
      kysely,
      language.define(`${NUMBERS} CONSTRAINT few COUNT(numbers) < 20000;`),
    );
    const stored = store.get('numbers');
    const controller = new AbortController();
    async function* broken() {
      yield numbers(15_000);
      throw new Error('the disk is gone');
    }
    const onProgress = ({ rows }) => rows > 11_000 && controller.abort(new Error('enough'));
    await expect(loadCsv(stored, broken())).rejects.toThrow('the disk is gone');
    await expect(
      loadCsv(stored, numbers(15_000), { signal: controller.signal, onProgress }),
    ).rejects.toThrow('enough');
    await expect(loadCsv(stored, `${numbers(15_000)}1,"open`)).rejects.toThrow(
      'line 15002: a quote',
    );
    await expect(loadCsv(stored, `${numbers(15_000)}7,1,\n`)).rejects.toThrow(
      'line 15002, N: line 9 already has',
    );
    await expect(loadCsv(stored, numbers(20_000), { keepGood: true })).rejects.toThrow('"few"');
    const undone = store.transaction(async (inner) => {
      await loadCsv(inner.get('numbers'), numbers(3));
      throw new Error(`${await inner.get('numbers').count()} undone`);
    });
    await expect(undone).rejects.toThrow('3 undone');
    expect(await stored.count()).toBe(0);
    const report = await loadCsv(stored, `${numbers(15_000)}-1,1,a\0b\n`, { keepGood: true });
    expect(report).toMatchObject({ added: 15_000, issues: [{ line: 15_002, attribute: 'NOTE' }] });
  }, 120_000);

  test('a query streams out as it would be written from memory', async () => {
    const db = language.define(NUMBERS);
    await loadCsv(db.get('numbers'), `${numbers(10_000)}-1,0,=1+1\n`);
    const kysely = await fresh();
    const store = await createStore(kysely, db);
    for (const [ask, options] of [
      [(all) => all, { orderBy: [['N', 'desc']] }],
      [(all) => all.where({ N: { lt: 0 } }).where({ N: 5 }), {}],
      [(all) => all.where({ N: { gte: 0 } }), { orderBy: ['N'] }],
      [(all) => all.summarize(['NOTE'], { T: sum('HALF') }), { orderBy: ['NOTE'], limit: 3 }],
      // The database cannot do these two, the first of which it finds out only at a row.
      [(all) => all.extend({ LOUD: attr('NOTE').upper() }), {}],
      [(all) => all.where((tuple) => tuple.get('N') % 3 > 0).rename({ N: 'M' }), {}],
      [(all) => all.group(['N', 'HALF'], 'G').project(['NOTE']), { orderBy: ['NOTE'] }],
    ]) {
      const query = ask(from(store.get('numbers')));
      const notes = [[], []];
      const [ours, theirs] = notes.map((list) => ({
        separator: ';',
        onNote: (note) => list.push(note),
      }));
      const lines = (text) => (options.orderBy ? text.split('\n') : text.split('\n').sort());
      const whole = await store.query(query, options);
      expect(lines(await textOf(toCsvChunks(store.stream(query, options), ours)))).toEqual(
        lines(toCsv(whole, theirs)),
      );
      expect(notes[0]).toEqual(notes[1]);
      expect(asSet(await tuplesOf(store.stream(query, options)))).toEqual(asSet(whole));
    }
    const copy = language.define(NUMBERS).get('numbers');
    await loadCsv(copy, toCsvChunks(store.get('numbers')), { unescapeFormulas: true });
    expect(asSet(copy)).toEqual(asSet(db.get('numbers')));
    expect(() => toCsv(store.get('numbers'))).toThrow('toCsvChunks');
  }, 120_000);

  test('a stream holds one page, and lets its connection go however it ends', async () => {
    const sizes = [];
    const kysely = await fresh();
    const db = language.define(NUMBERS);
    await loadCsv(db.get('numbers'), numbers(12_000));
    await createStore(kysely, db);
    const store = await openStore(kysely, { packs: [types, language], timeout: 5000 });
    const watched = from(store.get('numbers')).where((tuple) => sizes.push(tuple.get('N')));
    for (let round = 0; round < 12; round++) {
      sizes.length = 0;
      for await (const _ of store.stream(watched)) break;
      expect(sizes).toHaveLength(5000);
    }
    await execute(kysely, `UPDATE numbers SET "HALF" = 0.25 WHERE "N" = 11000`);
    expect(await failureOf(textOf(toCsvChunks(store.get('numbers'))))).toMatchObject({
      code: 'invalid_row',
    });
    await store.transaction(async (inner) => {
      await inner.get('numbers').delete({ N: 1 });
      const first = inner.stream(inner.get('numbers'), { orderBy: ['N'], limit: 2 });
      expect((await tuplesOf(first)).map((tuple) => tuple.get('N'))).toEqual([0, 2]);
    });
  }, 120_000);
});
