import { Relvar } from '@relvar/core';
import { fromDictionary, toDictionary, trusted } from '@relvar/dictionary';
import { sandbox } from '@relvar/dictionary/sandbox';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { isIban, isIsbn } from 'relvar-types-checksums';
import { expect, test } from 'vitest';
import { builtIns } from './type-samples.testing.js';

const evaluate = await sandbox({ timeLimit: 30_000 });
const examples = [
  { name: 'isbn', type: isIsbn(13), valid: fc.constant('978-0-306-40615-7'), invalid: ['978'] },
  {
    name: 'iban',
    type: isIban(),
    valid: fc.constant('gb82 west 1234 5698 7654 32'),
    invalid: ['GB'],
  },
];

function outcomeOf(relvar, v) {
  try {
    const [tuple] = relvar.clear().add({ v });
    const value = tuple.get('v');
    const again = typeof value === 'object' && relvar.has({ v: value });
    return { value, again, written: tuple.toJSON().v };
  } catch (error) {
    return { refusal: error.issues ?? expect.unreachable(error.stack) };
  }
}

test.each([...builtIns, ...examples])(
  '$name is the same in the sandbox as under trusted (%#)',
  ({ type, valid, invalid }) => {
    const json = toDictionary({ r: new Relvar([{ name: 'v', type }]) });
    const [inside, outside] = [evaluate, trusted].map((each) =>
      fromDictionary(json, { evaluate: each }).get('r'),
    );
    const damaged = fc
      .tuple(valid, fc.nat(30), fc.string({ unit: 'binary', maxLength: 1 }))
      .map(([text, at, unit]) => text.slice(0, at) + unit + text.slice(at + 1));
    const texts = fc.oneof(valid, damaged, fc.constantFrom(...invalid), fc.string());
    fc.assert(
      fc.property(texts, (text) => {
        expect(outcomeOf(inside, text)).toStrictEqual(outcomeOf(outside, text));
      }),
      { seed: 4, numRuns: 200 },
    );
  },
);

test('only the sandbox entry loads QuickJS', () => {
  const loadsEngine = (entry) => {
    const stdin = { contents: `export * from '${entry}'`, resolveDir: import.meta.dirname };
    const { metafile } = buildSync({
      stdin,
      bundle: true,
      format: 'esm',
      metafile: true,
      write: false,
    });
    return Object.keys(metafile.inputs).some((file) => file.includes('quickjs'));
  };
  expect(['@relvar/dictionary', '@relvar/dictionary/sandbox'].map(loadsEngine)).toEqual([
    false,
    true,
  ]);
});
