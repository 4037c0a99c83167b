import { Database, Relvar } from '@relvar/core';
import { loadCsv, toCsvChunks } from '@relvar/csv';
import { fromDictionary, toDictionary } from '@relvar/dictionary';
import { sandbox } from '@relvar/dictionary/sandbox';
import * as language from '@relvar/language';
import { createStore, openStore } from '@relvar/sql';
import * as types from '@relvar/types';
import * as checksums from 'relvar-types-checksums';
import { expect, test } from 'vitest';
import { asSet, execute, loadFixture, onBothEngines, tuplesOf } from './engines.testing.js';
import { invoices } from './samples.testing.js';

const packs = [types, language, checksums];
const TABLES = `
  VAR invoices BASE RELATION {id INT, total FIXNUM(2)} KEY {id};
  VAR lines BASE RELATION {id INT, line INT, price FIXNUM(2)} KEY {id, line} FOREIGN KEY {id} REFERENCES invoices;
  VAR notes BASE RELATION {note CHAR} KEY {note};`;
const ADDS_UP = 'CONSTRAINT addsUp IS_EMPTY(invoices WHERE total <> SUM(!!lines, price));';

onBothEngines((fresh, engine) => {
  const messagesOf = async (store, text, steps) =>
    (await store.planMigration(language.define(text), steps)).issues.map(({ message }) => message);

  test('judges a constraint that is new, that reads changed tuples, or whose view has changed', async () => {
    const withView = (least) =>
      `${TABLES} VAR dear VIRTUAL (lines WHERE price > ${least}); CONSTRAINT cheap IS_EMPTY(dear); ${ADDS_UP}`;
    const store = await createStore(
      await fresh(),
      language.define(withView(1)).assign(invoices().toJSON()),
    );
    expect(await messagesOf(store, withView(0.15))).toEqual([
      expect.stringContaining('"cheap" is broken by {id: 1, line: 2'),
    ]);
    expect(
      await messagesOf(store, `${TABLES} CONSTRAINT paid IS_EMPTY(invoices WHERE total = 0);`),
    ).toEqual(['the constraint "paid" is broken by {id: 2, total: 0}']);
    const doubled = (name) => ({ compute: { [name]: (tuple) => 2 * tuple.get(name) } });
    expect(await messagesOf(store, withView(1), { relvars: { lines: doubled('price') } })).toEqual([
      expect.stringContaining('"addsUp"'),
    ]);
    expect(
      await messagesOf(store, withView(1), {
        relvars: { lines: doubled('price'), invoices: doubled('total') },
      }),
    ).toEqual([]);
    const withTip = `${TABLES.replace('line INT', 'line INT, tip INT DEFAULT 1')} CONSTRAINT none SUM(lines, tip) = 0;`;
    expect(await messagesOf(store, withTip)).toEqual([expect.stringContaining('"none"')]);
  });

  test('judges a constraint whose relvar has become a view', async () => {
    const db = (dear) => `${TABLES} VAR dear ${dear}; CONSTRAINT cheap IS_EMPTY(dear);`;
    const first = language.define(db('BASE RELATION {id INT}')).assign(invoices().toJSON());
    const store = await createStore(await fresh(), first);
    expect(await messagesOf(store, db('VIRTUAL (lines {id})'), { drop: ['dear'] })).toEqual([
      'the constraint "cheap" is broken by {id: 1}',
    ]);
  });

  test('the released store with a constraint loses it, gains it again, and comes out equal', async () => {
    const kysely = await fresh();
    await loadFixture(kysely, engine, '2-constraints');
    const bare = await (await openStore(kysely, { packs })).migrate(language.define(TABLES));
    expect(await execute(kysely, 'SELECT format FROM relvar_catalog')).toEqual([{ format: 1 }]);
    const stray = { id: 2, line: 1, price: -1 };
    await bare.get('lines').add(stray);
    await expect(bare.migrate(invoices())).rejects.toThrow('"positive"');
    await bare.get('lines').delete(stray);
    await bare.migrate(invoices());
    const store = await openStore(kysely, { packs });
    for (const [name, relvar] of invoices())
      expect(asSet(await tuplesOf(store.get(name)))).toEqual(asSet(relvar));
    await expect(store.get('lines').add({ ...stray, price: 1 })).rejects.toThrow('"addsUp"');
  });

  test("a third party's types and a sandboxed validator migrate, load and stream", async () => {
    const evaluate = await sandbox({ timeLimit: 30_000 });
    const books = (ISBN, SHARE, SHELF) =>
      new Relvar(Object.entries({ ISBN, SHARE, SHELF }).map(([name, type]) => ({ name, type })));
    const kysely = await fresh();
    const store = await createStore(kysely, new Database({ books: books(String, String, String) }));
    await loadCsv(
      store.get('books'),
      'ISBN,SHARE,SHELF\n978-0-306-40615-7,12.50%,A1\n9780306406157,12.5%,A1\n',
    );
    const strict = books(checksums.isIsbn(13), checksums.isPercent(), (text) => /^A\d$/.test(text));
    const next = fromDictionary(toDictionary({ books: strict }), { packs, evaluate });
    expect((await store.planMigration(next)).issues).toMatchObject([{ code: 'repeated_row' }]);
    await store.get('books').delete({ ISBN: '9780306406157', SHARE: '12.5%', SHELF: 'A1' });
    await store.migrate(next);
    const stored = (await openStore(kysely, { packs, evaluate })).get('books');
    const report = await loadCsv(
      stored,
      'ISBN,SHARE,SHELF\n9780306406157,1%,B1\n9780306406157,12.5%,A1\n',
      { keepGood: true },
    );
    expect(report).toMatchObject({
      added: 0,
      issues: [{ line: 2, attribute: 'SHELF' }],
      notes: [{ line: 3 }],
    });
    const { value } = await toCsvChunks(stored).next();
    expect(value).toBe('ISBN,SHARE,SHELF\n9780306406157,12.5%,A1\n');
  });
});
