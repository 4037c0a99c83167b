import { defineType } from './define-type.js';
import { type AnyType, type Part, partHelpers, type ValueOf } from './shared/part.js';
import type { Type, Written } from './type.js';

/**
 * A value of the first type that accepts the text. `isAnyOf(isInteger(), isEnum(['']))` is a
 * column with gaps. Values order by their type's place in the list, except that numbers order
 * together, and so does text.
 */
export const isAnyOf = /* @__PURE__ */ defineType({
  pack: '@relvar/types',
  name: 'any-of',
  version: 1,
  helpers: partHelpers,
  create(...types: AnyType[]) {
    const shared = this;
    if (types.length === 0) throw TypeError('isAnyOf needs at least one type');
    const parts = types.map((type) => shared.partOf(type));
    const union = {
      /** The first part that accepts a text, and its value. */
      read(text: string, reasons: string[] = []): [Part, unknown] | undefined {
        for (const part of parts) {
          try {
            return [part, part.parse(text)];
          } catch (error) {
            if ((error as Error)?.name !== 'TypeError') throw error;
            reasons.push((error as Error).message);
          }
        }
        return undefined;
      },
      /** The first part that writes a value as text which the union reads back as that value. */
      write(value: unknown): [Part, Written] | undefined {
        for (const part of parts) {
          let written: Written;
          try {
            written = part.write(value);
          } catch {
            // A part may fail in any way at a value that is another's.
            continue;
          }
          const [owner, back] = union.read(`${written}`) ?? [];
          if (
            typeof value === 'object' ? owner === part && typeof back === 'object' : back === value
          )
            return [owner!, written];
        }
        return undefined;
      },
      /** Values of one group order among themselves, and groups by their first part. */
      group(value: unknown): [rank: number, compare: Part['compare']] {
        const [part] = union.write(value)!;
        const number = /^(integer|decimal|float)$/;
        if (typeof value === 'number' && number.test(`${part.kind}`)) {
          return [
            parts.findIndex(({ kind }) => number.test(`${kind}`)) - 0.5,
            shared.compareScalars,
          ];
        }
        if (typeof value === 'string' && part.kind === 'text') {
          return [
            parts.findIndex(({ kind }) => kind === 'text') - 0.5,
            shared.compareText as Part['compare'],
          ];
        }
        return [parts.indexOf(part), part.compare];
      },
    };
    // Gaps are common, and each refusal on the way to one costs an exception.
    let gap: unknown;
    return {
      parse(text: string): unknown {
        if (text === '' && gap !== undefined) return gap;
        const reasons: string[] = [];
        const [part, value] = union.read(text, reasons) ?? [];
        if (!part) throw TypeError(`no type accepts it: ${reasons.join('; ')}`);
        if (part !== parts[0] && `${part.write(value)}` !== text && !union.write(value)) {
          shared.refuse(
            text,
            'is ambiguous: an earlier type would read its written form as another value',
          );
        }
        if (text === '' && typeof value !== 'object') gap = value;
        return value;
      },
      write(value: unknown): Written {
        return value === '' && gap === ''
          ? gap
          : (union.write(value)?.[1] ?? shared.writeScalar(value));
      },
      compare(a: unknown, b: unknown): number {
        const [rank, compare] = union.group(a);
        return rank - union.group(b)[0] || compare(a, b);
      },
      kind: parts.every(({ kind }) => kind === 'text') ? 'text' : 'union',
      jsonSchema: { anyOf: parts.map(({ jsonSchema }) => jsonSchema) },
    };
  },
}) as <Types extends readonly [AnyType, ...AnyType[]]>(
  ...types: Types
) => Type<ValueOf<Types[number]>>;
