import { defineType, isText } from '@relvar/types';
import { expect, test } from 'vitest';
import { verifyPack } from '../testing.js';

const define = (create) => defineType({ pack: 'p', name: 'digit', version: 1, create });
const samples = (isDigit) => [{ type: isDigit(), valid: ['1', '01', '2', '3'], invalid: ['x'] }];
const verifying = (create) => () => {
  const isDigit = define(create);
  verifyPack({ isDigit }, samples(isDigit));
};
const sound = () => ({
  validate: (text) => /^\d+$/.test(text),
  read: Number,
  compare: (a, b) => a - b,
});
const digits = /^\d+$/;

test('passes a sound pack', () => {
  expect(verifying(sound)).not.toThrow();
});

test.each([
  [
    'whose create uses `digits` from an enclosing scope',
    () => ({ validate: (text) => digits.test(text) }),
  ],
  ['the valid sample "01" is refused', () => ({ validate: (text) => /^\d$/.test(text) })],
  ['its kind is "date", but it writes "1"', () => ({ validate: (text) => text > 0, kind: 'date' })],
  [
    'its order is natural, but',
    () => ({
      validate: (text) => text > 0,
      read: Number,
      compare: (a, b) => b - a,
      natural: true,
      kind: 'integer',
    }),
  ],
  [
    'does not put "01" before "1"',
    () => ({
      validate: (text) => text > 0,
      compare: (a, b) => a.length - b.length || a - b,
      natural: true,
      kind: 'text',
    }),
  ],
  [
    'it says that it is unbounded, but "0" is refused',
    () => ({ validate: (text) => text > 0, kind: 'decimal', unbounded: true }),
  ],
  [
    'its numerals include "7", but parse refuses it',
    () => {
      const parse = (text) => {
        if (!(text >= 0) || text === '7') throw new TypeError('unlucky');
        return Number(text);
      };
      return { parse, numerals: { parse, places: 0, min: 0 } };
    },
  ],
  [
    'its numerals include "0.1", but parse gives another value',
    () => {
      const parse = (text) => (text >= 0 ? Math.round(text) : undefined);
      return { parse, numerals: { parse, places: 1, min: 0 } };
    },
  ],
  ['the invalid sample "x" is accepted', () => ({ validate: () => true })],
  [
    'the invalid sample "x" causes an error that is no refusal',
    () => ({ validate: (text) => BigInt(text) }),
  ],
  [
    'is written as "10", which does not read back',
    () => ({ validate: (text) => text > 0, read: (text) => text * 10 }),
  ],
  [
    'is written as "1", which does not read back',
    () => ({
      validate: (text) => text > 0,
      read: (text) => ({ text, at: new Date(+text) }),
      write: ({ at }) => +at,
    }),
  ],
  ['which cannot be written', () => ({ validate: (text) => text > 0, read: (text) => [text] })],
  [
    'parse disagrees with validate and read on "x"',
    () => ({ validate: () => true, parse: (text) => Number(text) || undefined }),
  ],
  ['compare gives no number', () => ({ validate: (text) => text > 0, compare: (a, b) => a > b })],
  [
    'compare gives 0 for the different values "1" and "01"',
    () => ({ validate: (text) => text > 0, compare: (a, b) => a - b }),
  ],
  [
    'compare does not give 0 for the equal values',
    () => ({ validate: (text) => text > 0, compare: (a, b) => (a < b ? -1 : 1) }),
  ],
  [
    'compare does not change its sign',
    () => ({ validate: (text) => text > 0, compare: (a, b) => Number(a !== b) }),
  ],
  [
    'compare is not transitive',
    () => ({
      validate: (text) => text > 0,
      read: Number,
      compare: (a, b) => ((a - b + 4) % 3) - 1,
    }),
  ],
  [
    'has another outcome the second time',
    (calls = []) => ({ validate: (text) => text > 0, read: (text) => calls.push(text) }),
  ],
])('finds a pack broken so: %s', (message, create) => {
  expect(verifying(create)).toThrow(message);
});

test('finds a verdict that changes once the type runs from source', () => {
  // biome-ignore lint/suspicious/noShadowRestrictedNames: source cannot tell this from the global
  const Number = (text) => text.length;
  const create = () => ({ validate: (text) => text > 0 && Number(text) <= 2 });
  expect(verifying(create)).toThrow(
    'after a dictionary round trip without the pack, "3" is refused',
  );
  expect(verifying(create)).not.toThrow('with the pack');
});

test('finds an export that is not the type that was sampled', () => {
  const other = define(() => ({ validate: () => true }));
  expect(() => verifyPack({ other }, samples(define(sound)))).toThrow(
    'round trip with the pack, "x" is accepted',
  );
});

test('finds exports with no samples, or with one identity', () => {
  const isDigit = define(sound);
  expect(() => verifyPack({ isDigit, isText, twin: define(sound) }, samples(isDigit))).toThrow(
    'text: it has no samples\ndigit: two exports have this name and version',
  );
});

test('refuses wrong arguments', () => {
  expect(() => verifyPack({}, [])).toThrow('verifyPack takes a module');
  expect(() => verifyPack({ isText }, [{ type: isText, valid: ['a'] }])).toThrow(
    'must be a call of a factory',
  );
  expect(() => verifyPack({ isText }, [{ type: isText(), valid: [] }])).toThrow(
    'one valid string at least',
  );
});

test('finds a type for which empty options differ from none', () => {
  const verify =
    (create, ...args) =>
    () => {
      const isDigit = define(create);
      verifyPack({ isDigit }, [
        { type: isDigit(...args), valid: ['1'], invalid: ['x'] },
        { type: isDigit({ most: 2 }), valid: ['1'], invalid: ['33'] },
      ]);
    };
  const uneven = (options = { most: 9 }) => ({ validate: (text) => text <= (options.most ?? 99) });
  const even = ({ most = 9 } = {}) => ({ validate: (text) => text <= most });
  expect(verify(uneven)).toThrow('the same as none, but with it "33" is accepted');
  expect(verify(uneven, {})).toThrow('must mean the same as none');
  expect(verify(even)).not.toThrow();
});

test('does not give empty options to a type that takes none', () => {
  expect(verifying((all = false) => ({ validate: (text) => all || text > 0 }))).not.toThrow();
});

test.each([
  ['widens must list', ['lowest']],
  ['widens must list', { max: 'higher' }],
  ['a lower value for "max" keeps every value, but then "5" is refused', [{ max: 'lower' }]],
  ['leaving out "max" keeps every value, but then "5" is refused', [{ max: 'higher' }]],
  ['more in "except" keeps every value, but then "2" is refused', [{ except: 'more' }]],
])('finds a false promise of widens: %s', (message, widens) => {
  const create = ({ max = 3, except = [] }) => ({
    validate: (text) => text <= max && !except.includes(text),
  });
  const isDigit = defineType({ pack: 'p', name: 'digit', version: 1, widens, create });
  const type = isDigit({ max: 5, except: ['2'] });
  expect(() => verifyPack({ isDigit }, [{ type, valid: ['5'], invalid: ['2'] }])).toThrow(message);
});

test('finds a type that does not hold the type that it is given', () => {
  const create = (type) => ({ validate: (text) => !type(text) });
  const short = (text) => text.length < 2;
  const verify = (widening) => () => {
    const isNot = defineType({ pack: 'p', name: 'not', version: 1, widens: [widening], create });
    verifyPack({ isNot }, [{ type: isNot(short), valid: ['ab'], invalid: ['a'] }]);
  };
  expect(verify('held')).toThrow('holding argument 1 keeps every value, but then "a" is refused');
  expect(verify(null)).not.toThrow();
});

test.each([
  ['its first argument is no type', [], () => ({ optional: true, validate: () => true })],
  ['by its own functions "" is refused', [String], () => ({ optional: true, validate: Boolean })],
  [
    'by its own functions "1" is accepted as "1"; by its first argument',
    [Number],
    () => ({ optional: true, validate: () => true }),
  ],
])('finds a false promise to be optional: %s', (message, args, create) => {
  const isDigit = define(create);
  expect(() => verifyPack({ isDigit }, [{ type: isDigit(...args), valid: ['1'] }])).toThrow(
    message,
  );
});
