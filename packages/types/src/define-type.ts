import { copyData, sourceOf } from './arguments.js';
import { assemble } from './assemble.js';
import type { Definition, Helpers, Type } from './type.js';

/**
 * Makes a factory of types that a dictionary can store by identity and by source.
 *
 * @example
 * export const isCode = defineType({
 *   pack: 'my-types', name: 'code', version: 1,
 *   create: (length: number) => ({ validate: (text: string) => text.length === length }),
 * });
 * // { name: 'CODE', type: isCode(3) }
 */
export function defineType<
  Arguments extends readonly unknown[],
  Value = string,
  Shared extends Helpers = Record<never, never>,
>(definition: Definition<Arguments, Value, Shared>): (...args: Arguments) => Type<Value> {
  const { pack, name, version, create } = definition;
  const named = [pack, name].every((text) => text && typeof text === 'string');
  if (!(named && Number.isInteger(version) && version > 0 && typeof create === 'function')) {
    throw TypeError('defineType needs a pack, a name, a whole version from 1 and create');
  }
  const own = copyData({ pack, name, version, create, helpers: definition.helpers }) as Definition;
  const factory = (...given: unknown[]) => {
    while (given.length && given.at(-1) === undefined) given.pop();
    const args = copyData(given) as unknown[];
    const type = assemble(own, args);
    const traits = type['~relvar.v1'];
    type.toString = () => `(${assemble})(${sourceOf(own)},${sourceOf(args)})`;
    for (const member of ['read', 'write'] as const) {
      if (traits[member]) traits[member].toString = () => `${type}["~relvar.v1"].${member}`;
    }
    return type;
  };
  return Object.assign(factory, { '~relvar.factory.v1': own }) as never;
}
