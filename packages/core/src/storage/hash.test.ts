import { expect, test } from 'vitest';
import { hashCell } from './hash.js';

const SLOTS = 2 ** 16;

test.each([
  ['text that differs in its last characters', (at) => [`${'x'.repeat(40)}${at}`]],
  ['text that differs in the high bits of a character', (at) => [`${at >> 8}${high(at)}`]],
  ['consecutive integers', (at) => [at]],
  ['integers that differ in their high bits', (at) => [at << 16]],
  ['doubles that differ in their high bits', (at) => [at * 2 ** 36]],
  ['bigints that differ in their high bits', (at) => [BigInt(at) << 200n]],
  ['the parts of a compound key', (at) => [at >> 8, at & 255]],
])('spreads %s like random keys', (_, keyOf) => {
  for (let seed = 0; seed < 20; seed++) {
    const taken = new Uint8Array(SLOTS);
    let probes = 0;
    for (let at = 0; at < SLOTS / 2; at++) {
      let slot = keyOf(at).reduce(hashCell, Math.imul(seed, 0x9e3779b1)) & (SLOTS - 1);
      for (probes++; taken[slot]; slot = (slot + 1) % SLOTS) probes++;
      taken[slot] = 1;
    }
    // Random keys take 1.5 probes each at half load.
    expect(probes / (SLOTS / 2)).toBeLessThan(1.7);
  }
});

function high(at) {
  return String.fromCharCode((at & 255) << 8);
}

test('texts that differ only in the top bits of their characters hash apart', () => {
  const textOf = (bits) =>
    Array.from({ length: 12 }, (_, at) => ((bits >> at) & 1 ? 'a\u8061a\u8060' : 'aaaa')).join('');
  const hashes = Array.from({ length: 4096 }, (_, bits) => hashCell(1970, textOf(bits)));
  expect(new Set(hashes).size).toBeGreaterThan(4090);
});
