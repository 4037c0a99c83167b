import type { Records, Selection } from '../rows/cutter.js';
import { detach } from './detach.js';

/** Random, so that nobody can prepare cells that collide. */
const SEED = (Math.random() * 2 ** 32) | 0;
/** A cell of ASCII with up to this many characters is its own key, in three words with its length. */
const SHORT = 11;
/** In the place of the length, it marks a key that other cells may have too. */
const DIGEST = (SHORT + 1) << 24;
const NOT_ASCII = 0x80808080 | 0;
/** From 4 times a length on, the masks that keep that many bytes of three words. */
const MASKS = Int32Array.from({ length: 4 * (SHORT + 1) }, (_, at) => {
  const kept = (at >> 2) - 4 * (at & 3);
  return kept >= 4 ? -1 : (1 << (8 * Math.max(kept, 0))) - 1;
});

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

const hashOf = (first: number, second: number, third: number): number =>
  mix(mix(mix(mix(SEED, first), second), third), 0);

function digestOf({ words, text }: Records, start: number, end: number): number {
  let digest = SEED;
  let all = 0;
  for (let at = start; at < end; at += 4) {
    const word = words.getInt32(at, true) & MASKS[4 * Math.min(end - at, 4)]!;
    digest = mix(digest, word);
    all |= word;
  }
  if ((all & NOT_ASCII) !== 0)
    for (let at = start; at < end; at++) digest = mix(digest, text.charCodeAt(at));
  return digest;
}

/** Numbers the different cells of a column, and finds one again by its bytes. */
export class TextTable {
  /** The cell of each code. */
  readonly texts: string[] = [];
  /** Never read. Keeping it stops the compiler from dropping the loads that fill the cache. */
  touched = 0;
  /** By open addressing. A slot is the three words of a key, and then its code plus 1, or 0. */
  #slots = new Int32Array(4 * 16);
  /** For each row, the three words of its key, and then their hash. */
  #keys = new Int32Array(0);
  #codes = new Int32Array(0);

  /** The code of each row's cell whose bounds are `shift` past its own. It holds until the next call. */
  encode(rows: Selection, shift: number): Int32Array {
    const { length: count } = rows.starts;
    const { texts } = this;
    const known = texts.length;
    if (count > this.#codes.length) {
      this.#codes = new Int32Array(count + (count >> 2));
      this.#keys = new Int32Array(4 * this.#codes.length);
    }
    this.#makeKeys(rows, shift);
    if (known > 1024) this.#touch(count);
    for (let row = 0; row < count; ) {
      row = this.#lookUp(rows, shift, row);
      if (4 * 2 * texts.length > this.#slots.length) this.#spread();
    }
    detach(texts, known);
    return this.#codes.subarray(0, count);
  }

  #makeKeys({ records, starts }: Selection, shift: number): void {
    const { bounds, words } = records;
    const keys = this.#keys;
    for (let row = 0; row < starts.length; row++) {
      const bound = starts[row]! + shift;
      const start = bounds[bound]!;
      const length = bounds[bound + 1]! - start;
      const masks = 4 * Math.min(length, SHORT);
      const first = words.getInt32(start, true) & MASKS[masks]!;
      let second = words.getInt32(start + 4, true) & MASKS[masks + 1]!;
      let third = (words.getInt32(start + 8, true) & MASKS[masks + 2]!) | (length << 24);
      if (length > SHORT || ((first | second | third) & NOT_ASCII) !== 0) {
        second = digestOf(records, start, start + length);
        third = DIGEST;
      }
      keys[4 * row] = first;
      keys[4 * row + 1] = second;
      keys[4 * row + 2] = third;
      keys[4 * row + 3] = hashOf(first, second, third);
    }
  }

  /** Loads that do not wait for each other bring a large table into the cache many times as fast. */
  #touch(count: number): void {
    const keys = this.#keys;
    const slots = this.#slots;
    const mask = slots.length - 4;
    let touched = 0;
    for (let row = 0; row < count; row++) touched |= slots[keys[4 * row + 3]! & mask]!;
    this.touched = touched;
  }

  /** Gives codes from this row on, until the table is half full. Tells how far it got. */
  #lookUp({ records, starts }: Selection, shift: number, from: number): number {
    const { texts } = this;
    const keys = this.#keys;
    const slots = this.#slots;
    const codes = this.#codes;
    const mask = slots.length - 4;
    for (let row = from; row < starts.length; row++) {
      const first = keys[4 * row]!;
      const second = keys[4 * row + 1]!;
      const third = keys[4 * row + 2]!;
      for (let slot = keys[4 * row + 3]! & mask; ; slot = (slot + 4) & mask) {
        const code = slots[slot + 3]! - 1;
        if (code < 0) {
          codes[row] = texts.length;
          slots[slot] = first;
          slots[slot + 1] = second;
          slots[slot + 2] = third;
          slots[slot + 3] = texts.push(records.cell(starts[row]! + shift));
          if (4 * 2 * texts.length > slots.length) return row + 1;
          break;
        }
        const differs =
          (slots[slot]! ^ first) | (slots[slot + 1]! ^ second) | (slots[slot + 2]! ^ third);
        if (differs === 0 && (third !== DIGEST || records.is(starts[row]! + shift, texts[code]!))) {
          codes[row] = code;
          break;
        }
      }
    }
    return starts.length;
  }

  #spread(): void {
    const old = this.#slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 4;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 3] === 0) continue;
      let slot = hashOf(old[from]!, old[from + 1]!, old[from + 2]!) & mask;
      while (slots[slot + 3] !== 0) slot = (slot + 4) & mask;
      for (let word = 0; word < 4; word++) slots[slot + word] = old[from + word]!;
    }
    this.#slots = slots;
  }
}
