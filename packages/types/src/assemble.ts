import type { Definition, Traits, Type } from './type.js';

/**
 * Makes a type from its definition and arguments.
 *
 * Its source is part of `String(type)`. So it is self-contained, and it gives no inner function a
 * name, which a bundler would keep by calling a helper of its own.
 */
export function assemble(definition: Definition, args: unknown[]): Type<unknown> {
  const made = definition.create.apply(definition.helpers!, args as never);
  const { validate, parse, read = parse, write } = made;
  if (!(validate ?? parse)) throw TypeError('create must return validate or parse');
  const members = [
    (text: unknown) => {
      if (text == null || Object(text) === text) throw TypeError('expected text');
      return validate ? validate(`${text}`) : parse!(`${text}`) != null;
    },
    read && ((text: string) => read(text)),
    write && ((value: unknown) => write(value)),
  ];
  const traits = {
    ...made,
    ...definition,
    arguments: args,
    validate: members[0],
    read: members[1],
    write: members[2],
  };
  for (const member of members)
    Object.assign(member ?? {}, { '~relvar.v1': Object.freeze(traits) });
  return members[0] as Type<Traits>;
}
