import { defineType } from './define-type.js';
import type { Decimal } from './shared/decimal.js';
import { type AnyType, partHelpers, type ValueOf } from './shared/part.js';
import { unionOf } from './shared/union.js';
import type { Type } from './type.js';

/** Orders decimals of any size as numbers. */
function compareSplit(a: Decimal, b: Decimal): number {
  const [ours, theirs] = [a, b].map(([digits, , sign]) => (digits ? (sign ? -1 : 1) : 0));
  return ours! - theirs! || ours! * (a[1] - b[1] || (a[0] < b[0] ? -1 : Number(a[0] > b[0])));
}

/**
 * A value of the first type that accepts the text. `isAnyOf(isInteger(), isEnum(['']))` is a
 * column with gaps. Values order by their type's place in the list, except that numbers order
 * together, and so does text, where a type has no order of its own.
 */
export const isAnyOf = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'any-of',
  version: 1,
  // A call marked pure, since bundlers keep a spread for the getters that it might run.
  helpers: /* @__PURE__ */ Object.assign({ compareSplit, unionOf }, partHelpers),
  create(...types: AnyType[]) {
    const shared = this;
    if (types.length === 0) throw TypeError('isAnyOf needs at least one type');
    const parts = types.map((type) => shared.partOf(type));
    const union = shared.unionOf(parts, '');
    const items = shared.unionOf(
      parts.map((part) => ({ parse: part.parseItem, write: part.writeItem })),
      '""',
    );
    const families = parts.map(({ kind, natural }, place) =>
      !natural
        ? place
        : /^(integer|decimal|float)$/.test(`${kind}`)
          ? 'number'
          : kind === 'text'
            ? kind
            : place,
    );
    return {
      parse: union.parse,
      write: union.write,
      parseItem: items.parse,
      writeItem: items.write,
      compare(a: unknown, b: unknown): number {
        const [ours, ourText] = union.ownerOf(a)!;
        const [theirs, theirText] = union.ownerOf(b)!;
        const family = families[ours]!;
        const rank = families.indexOf(family) - families.indexOf(families[theirs]!);
        if (rank !== 0) return rank;
        if (family === 'text')
          return shared.compareText(`${ourText}`, `${theirText}`) || ours - theirs;
        if (family !== 'number') return parts[ours]!.compare(a, b);
        const [x, y] = [ourText, theirText].map((text) => shared.splitDecimal(`${text}`));
        return shared.compareSplit(x!, y!) || ours - theirs;
      },
      natural: families.every((family) => family === 'text'),
      kind: parts.every(({ kind }) => kind === 'text') ? 'text' : 'union',
      jsonSchema: { anyOf: parts.map(({ jsonSchema }) => jsonSchema) },
    };
  },
}) as <Types extends readonly [AnyType, ...AnyType[]]>(
  ...types: Types
) => Type<ValueOf<Types[number]>>;
