import { attr, from } from '@relvar/algebra';
import { loadCsv, toCsvChunks } from '@relvar/csv';
import { query } from '@relvar/language';
import type { Store } from '@relvar/sql';
import Relvar, { Database, isFixnum, type Relation } from 'relvar';
import { expectTypeOf, test } from 'vitest';

const parts = new Relvar([
  { name: 'PNO', type: String },
  { name: 'WEIGHT', type: isFixnum(1) },
]);
declare const store: Store<{ parts: typeof parts }>;

test('a store orders by expressions as well as names', async () => {
  const all = from(store.get('parts'));
  const [first] = await store.query(all, { orderBy: [[attr('WEIGHT').abs(), 'desc'], 'PNO'] });
  expectTypeOf(first!.get('WEIGHT')).toEqualTypeOf<number>();
  store.explain(all, { orderBy: [attr('PNO').length()] });
  // @ts-expect-error There is no such attribute.
  store.explain(all, { orderBy: ['WIEGHT'] });
});

test('a store takes the queries of the language, and its own views', async () => {
  expectTypeOf(await store.query(query('parts', store))).toExtend<Relation>();
  expectTypeOf(await store.query(store.views.heavy(store))).toExtend<Relation>();
});

test('a migrated store has the next relvars, and a stream the attributes of its query', async () => {
  const items = new Relvar([{ name: 'GRAMS', type: Number }]);
  const migrated = await store.migrate(new Database({ items }), { drop: ['parts'] });
  // @ts-expect-error That relvar is gone.
  migrated.get('parts');
  for await (const item of migrated.stream(migrated.get('items')))
    expectTypeOf(item.get('GRAMS')).toEqualTypeOf<number>();
  expectTypeOf(toCsvChunks(store.get('parts'))).toEqualTypeOf<AsyncIterableIterator<string>>();
  expectTypeOf(toCsvChunks(parts)).toEqualTypeOf<IterableIterator<string>>();
  await loadCsv(store.get('parts'), '');
  // @ts-expect-error Nothing can be loaded into a query.
  await loadCsv(store.stream(store.get('parts')), '');
});
