import { avg, count, from, max, sum, TABLE_DEE } from '@relvar/algebra';
import Relvar, { type Attribute, isBigInt, isFixnum, isInteger } from 'relvar';
import { expectTypeOf, test } from 'vitest';

const parts = new Relvar([
  { name: 'PNO', type: String },
  { name: 'COLOR', type: String, default: 'Red' },
  { name: 'WEIGHT', type: isFixnum(1) },
]);
const shipments = new Relvar([
  { name: 'SNO', type: String },
  { name: 'pno', type: String },
  { name: 'QTY', type: isBigInt() },
]);

test('follows the heading through a long chain', () => {
  const query = from(shipments)
    .join(from(parts).where({ COLOR: 'Red', weight: { gt: 12 } }))
    .where({ $or: [{ QTY: { in: [1n, '2'] } }, { $not: { SNO: { $attribute: 'COLOR' } } }] })
    .extend({ name: 'HEAVY', type: Boolean }, (tuple) => tuple.get('weight') > 15)
    .allBut(['color'])
    .matching(parts)
    .times(TABLE_DEE)
    .group(['PNO', 'QTY'], 'LINES')
    .where((tuple) => tuple.get('lines').size > 0)
    .ungroup('lines')
    .summarize(['SNO', 'heavy'], {
      TOTAL: sum('qty'),
      N: count(),
      MEAN: avg('QTY'),
      LAST: max('PNO'),
    })
    .rename({ sno: 'SUPPLIER' })
    .leftJoin(from(parts).project(['PNO', 'WEIGHT']).rename({ PNO: 'LAST' }), { WEIGHT: 0 })
    .notMatching(parts)
    .project(['SUPPLIER', 'TOTAL', 'N', 'HEAVY', 'LAST', 'WEIGHT'])
    .divide(from(parts).project(['WEIGHT']));
  expectTypeOf(query.union(query).toObjects({ orderBy: [['total', 'desc']] })).toEqualTypeOf<
    { SUPPLIER: string; HEAVY: boolean; TOTAL: bigint; N: number; LAST: string }[]
  >();
  expectTypeOf(from(parts).summarize([], { N: count() }).toObjects()).toEqualTypeOf<
    { N: number }[]
  >();
  parts.assign(from(parts).toRelation());
});

test('a misspelt name does not compile', () => {
  const query = from(parts);
  // @ts-expect-error
  query.project(['WIEGHT']);
  // @ts-expect-error
  query.where({ WIEGHT: 1 });
  // @ts-expect-error
  query.where({ WEIGHT: { above: 1 } });
  // @ts-expect-error
  query.rename({ WIEGHT: 'W' });
  // @ts-expect-error
  query.summarize([], { T: sum('WIEGHT') });
  // @ts-expect-error
  query.leftJoin(shipments, { SNO: '' });
  // @ts-expect-error
  query.union(shipments);
  // @ts-expect-error
  query.allBut(['PNO']).toArray({ orderBy: ['PNO'] });
});

test('a heading known only at run time gives unknown values', () => {
  const attributes: Attribute[] = [{ name: 'A', type: isInteger() }];
  const query = from(new Relvar(attributes))
    .where({ A: { gt: 1 } })
    .rename({ A: 'B' })
    .join(parts);
  expectTypeOf(query.summarize(['B'], { T: sum('X') }).toObjects()).toEqualTypeOf<
    Record<string, unknown>[]
  >();
});
