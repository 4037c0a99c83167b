import { defineType } from '@relvar/types';

/** An IBAN with right check digits, in upper case and without spaces. National lengths are not checked. */
export const isIban = /* @__PURE__ */ defineType({
  pack: 'relvar-types-checksums',
  name: 'iban',
  version: 1,
  create: () => ({
    parse(text: string) {
      if (!/^[a-z]{2}(?!0[01]|99)\d\d(?: ?[a-z\d]){11,30}$/i.test(text))
        throw new TypeError(`${text} is no IBAN`);
      const iban = text.replace(/ /g, '').toUpperCase();
      const digits = (iban.slice(4) + iban.slice(0, 4)).replace(
        /[A-Z]/g,
        (letter) => `${Number.parseInt(letter, 36)}`,
      );
      if (BigInt(digits) % 97n !== 1n) throw new TypeError(`${text} has wrong check digits`);
      return iban;
    },
    compare: (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0),
    kind: 'text',
    jsonSchema: { type: 'string' },
  }),
});
