import type { Predicate } from '@relvar/core';

interface Definition {
  readonly name: string;
  readonly helpers?: object;
  create(...args: never): { parse(text: string): unknown; write(value: never): unknown };
}

/** A type of this package's own, in the form that any pack's type has. */
export function ownType(definition: Definition, args: readonly unknown[]): Predicate {
  const made = definition.create.apply(definition.helpers, args as never);
  const validate = (text: string): boolean => made.parse(text) !== undefined;
  const read = (text: string): unknown => made.parse(text);
  const identity = { pack: '@relvar/algebra', version: 1, arguments: args };
  const traits = Object.freeze({ ...made, ...definition, ...identity, validate, read });
  for (const member of [validate, read, made.write])
    Object.assign(member, { '~relvar.v1': traits });
  return validate;
}
