import { expect, test } from 'vitest';
import Relvar, { defineType, isFixnum, Relvar as Named, serializeFixnum } from './index.js';

function isPartNumber(text) {
  if (/^[Pp]\d+$/.test(text)) return true;
  throw new TypeError(`${text} is no part number`);
}

test('the classic parts example', () => {
  const parts = new Relvar([
    { name: 'PNO', type: isPartNumber },
    { name: 'PNAME', type: String },
    { name: 'COLOR', type: (text) => ['Red', 'Green', 'Blue'].includes(text), default: 'Green' },
    { name: 'WEIGHT', type: isFixnum(1), serialize: serializeFixnum(1) },
    { name: 'CITY', type: String },
  ]);
  const map = (row) => new Map(Object.entries(row));
  parts.add(map({ pno: 'P1', PName: 'Nut', color: 'Red', WEIGHT: 12, City: 'London' }));
  parts.add(map({ city: 'Paris', Weight: '17.0', PNO: 'P2', pname: 'Bolt' }));

  const screw = { PNAME: 'Screw', WEIGHT: 17, CITY: 'Oslo' };
  expect(() => parts.add(map(screw))).toThrow('missing attribute "PNO"');
  expect(() => parts.add(map({ ...screw, PNO: 'S4' }))).toThrow('PNO: S4 is no part number');
  expect(() => parts.add(map({ ...screw, PNO: 'P3', WEIGHT: null }))).toThrow(
    'WEIGHT: null is not a value',
  );

  expect(parts.toJSON()).toEqual([
    { PNO: 'P1', PNAME: 'Nut', COLOR: 'Red', WEIGHT: '12.0', CITY: 'London' },
    { PNO: 'P2', PNAME: 'Bolt', COLOR: 'Green', WEIGHT: '17.0', CITY: 'Paris' },
  ]);
  let total = 0;
  for (const part of parts) total += part.get('weight');
  expect(total).toBe(29);
  expect(Named).toBe(Relvar);
});

const headingOf = (type, serialize) => new Relvar([{ name: 'v', type, serialize }]).heading;

test('two uses of a pack type are one type, with or without its serializer', () => {
  const isAny = defineType({
    pack: 'p',
    name: 'any',
    version: 1,
    create: () => ({ validate: () => true }),
  });
  const same = (a, b) => headingOf(a).equals(headingOf(b));
  expect(headingOf(isFixnum(1)).equals(headingOf(isFixnum(1), serializeFixnum(1)))).toBe(true);
  expect(headingOf(isFixnum(1)).equals(headingOf(isFixnum(1), serializeFixnum(2)))).toBe(false);
  expect(same(isAny({ a: /x/, b: [1n] }), isAny({ b: [1n], a: /x/ }))).toBe(true);
  expect([
    same(isFixnum(1), isFixnum(2)),
    same(isAny(/x/), isAny(/x/i)),
    same(isAny([]), isAny({})),
  ]).toEqual([false, false, false]);
});

test('a factory that was not called is a wrong definition', () => {
  expect(() => headingOf(isFixnum)).toThrow('its type is a factory function; call it');
});

test('a predicate that borrows the traits of a type still gives the verdict', () => {
  const base = isFixnum(1);
  const relvar = new Relvar(headingOf(Object.assign((text) => base(text) && text !== '13', base)));
  expect(relvar.add({ v: '12' }).toJSON()).toEqual([{ v: '12.0' }]);
  expect(() => relvar.add({ v: '13' })).toThrow('is not a value of its type');
  expect(relvar.heading.equals(headingOf(base))).toBe(false);
});
