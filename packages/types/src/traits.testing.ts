import { expect } from 'vitest';

export const traitsOf = (type) => type['~relvar.v1'];

/** Asserts the value of each text, and that its written form reads back as that value. */
export function expectValues(type, cases) {
  const { read, write } = traitsOf(type);
  for (const [text, value = text] of cases) {
    expect([text, type(text), read(text)]).toStrictEqual([text, true, value]);
    expect(read(`${write(value)}`)).toStrictEqual(value);
  }
}

/** Asserts that each text is refused with a TypeError whose message has these words. */
export function expectRefused(type, words, ...texts) {
  for (const text of texts) {
    expect(() => type(text), text.slice(0, 80)).toThrow(TypeError);
    expect(() => type(text), text.slice(0, 80)).toThrow(words);
  }
}

export function expectAscending(type, texts) {
  const { read, compare } = traitsOf(type);
  const values = texts.map((text) => read(text));
  expect(values.map((a) => values.map((b) => Math.sign(compare(a, b)) + 0))).toEqual(
    values.map((_, i) => values.map((_, j) => Math.sign(i - j))),
  );
}
