import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Database } from '../database.js';
import { Relvar } from '../relvar.js';
import { HashIndex } from './hash-index.js';

const ATTRIBUTES = [
  { name: 'K', type: Number },
  { name: 'V', type: String },
  { name: 'SAME', type: String, default: 's' },
];
const fresh = () => new Relvar(ATTRIBUTES, { keys: [['K']] });

/** From the last key and a row's place in its run to the next key. The first four keep the order. */
const STEPS = {
  dense: (last) => last + 1,
  even: (last) => last + 7,
  uneven: (last, at) => last + 1 + (at % 13) ** 3,
  leaping: (last, at) => last + (at % 500 === 0 ? 2 ** 40 : 1),
  same: (last) => last,
  falling: (last) => last - 3,
  fraction: (last) => last + 0.5,
};

function outcomeOf(change) {
  try {
    change();
    return 'done';
  } catch (error) {
    return error.issues?.map(({ code, row, otherRow }) => [code, row, otherRow]) ?? error.message;
  }
}

test('rising keys are found, refused and undone as hashed ones are', () => {
  const run = fc.record({
    step: fc.constantFrom(...Object.keys(STEPS), 'dense', 'even', 'uneven', 'leaping'),
    length: fc.constantFrom(1, 2, 40, 1025, 5000),
    how: fc.constantFrom('add', 'addAll', 'stream', 'undo', 'seen', 'bad', 'delete', 'clear'),
  });
  fc.assert(
    fc.property(fc.array(run, { minLength: 1, maxLength: 6 }), (runs) => {
      // A key of two attributes is always hashed.
      const twin = new Relvar(ATTRIBUTES, { keys: [['K', 'SAME']] });
      const sides = [fresh(), twin].map((relvar) => ({
        relvar,
        database: new Database({ relvar }),
        snapshots: [],
      }));
      const tried = [-10, 0.25];
      let last = -5;
      for (const { step, length, how } of runs) {
        const keys = Array.from({ length }, (_, at) => {
          last = STEPS[step](last, at);
          return last;
        });
        tried.push(keys[0] - 1, last + 1, ...keys.filter((_, at) => at % 97 < 2), last);
        const outcomes = sides.map(({ relvar, database, snapshots }) => {
          const rows = keys.map((K) => ({ K, V: `v${K}` }));
          const undone = (isSeen) =>
            database.transaction(() => {
              relvar.addAll(rows);
              if (isSeen) snapshots.push(relvar.snapshot());
              throw new Error('undone');
            });
          return outcomeOf(
            {
              add: () => rows.map((row) => relvar.add(row)),
              addAll: () => relvar.addAll(rows),
              stream: () => relvar.addAll(rows.values()),
              undo: () => undone(false),
              seen: () => undone(true),
              bad: () => relvar.addAll([...rows, { ...rows[0], K: 'none' }]),
              delete: () => relvar.addAll(rows).deleteWhere((tuple) => tuple.get('K') % 3 !== 0),
              clear: () => snapshots.push(relvar.snapshot()) && relvar.clear().addAll(rows),
            }[how],
          );
        });
        expect(outcomes[0]).toEqual(outcomes[1]);
        const [ours, theirs] = sides.map(({ relvar, snapshots }) =>
          [relvar, ...snapshots].map((relation) => [
            relation.size,
            tried.map((K) => relation.has({ K, V: `v${K}`, SAME: 's' })),
          ]),
        );
        expect(ours).toEqual(theirs);
      }
    }),
    { seed: 19, numRuns: 150 },
  );
});

test('hashes nothing until a key is out of order, and then refuses the clash', () => {
  const prepare = vi.spyOn(HashIndex.prototype, 'prepare');
  const relvar = fresh().addAll(Array.from({ length: 3000 }, (_, K) => ({ K: K * K, V: 'a' })));
  expect(relvar.add({ K: 1e7, V: 'b' }).get({ K: 49 }).get('V')).toBe('a');
  expect(prepare).not.toHaveBeenCalled();
  expect(() => relvar.add({ K: 49, V: 'c' })).toThrow('already has the key');
  expect(relvar.get({ K: 1e7 }).get('V')).toBe('b');
  prepare.mockRestore();
});
