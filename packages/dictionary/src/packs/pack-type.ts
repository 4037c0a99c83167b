import type { Identity, StoredDefinition } from '../format/format.js';
import type { Widening } from '../format/widening.js';

export type AnyFunction = (...args: never) => unknown;

/** What `defineType` was given. */
export interface Definition extends Identity {
  readonly create: AnyFunction;
  readonly helpers?: Readonly<Record<string, AnyFunction>>;
  readonly widens?: readonly Widening[];
  readonly portable?: boolean;
}

/** What a definition's `create` returns. */
export interface Behaviour {
  readonly validate?: (text: string) => unknown;
  readonly parse?: (text: string) => unknown;
  readonly read?: (text: string) => unknown;
  readonly write?: (value: unknown) => unknown;
  readonly compare?: (a: unknown, b: unknown) => number;
  readonly natural?: boolean;
  readonly kind?: string;
  readonly unbounded?: boolean;
  readonly numerals?: {
    readonly parse: unknown;
    readonly places?: number;
    readonly min?: number;
    readonly max?: number;
  };
  readonly optional?: boolean;
  readonly refines?: boolean;
  readonly takesValues?: string;
  /** The library of the Standard Schema that it stands for. */
  readonly vendor?: string;
}

export interface Traits extends Behaviour, Definition {
  readonly arguments: readonly unknown[];
}

export type Factory = ((...args: unknown[]) => AnyFunction) & {
  readonly '~relvar.factory.v1': Definition;
};

export function isFactory(value: unknown): value is Factory {
  return typeof value === 'function' && '~relvar.factory.v1' in value;
}

/** Whether a type is of this project's packs, which give every change of meaning a new version. */
export function isBuiltIn({ pack }: Identity): boolean {
  return pack.startsWith('@relvar/');
}

export function traitsOf(fn: AnyFunction): Traits | undefined {
  return (fn as { '~relvar.v1'?: Traits })['~relvar.v1'];
}

/** The type that an optional one adds its gap to. */
export function innerType(fn: AnyFunction): AnyFunction | undefined {
  const traits = traitsOf(fn);
  const inner = traits?.optional && traits.validate === fn && traits.arguments[0];
  return typeof inner === 'function' ? (inner as AnyFunction) : undefined;
}

/** What a loaded function was made from, so that saving it gives the same bytes again. */
export interface Provenance {
  readonly source?: string;
  readonly definition?: StoredDefinition;
}

const PROVENANCE = Symbol.for('relvar.provenance.v1');

export function provenanceOf(fn: AnyFunction): Provenance {
  return (fn as { [PROVENANCE]?: Provenance })[PROVENANCE] ?? {};
}

export function setProvenance(fn: AnyFunction, provenance: Provenance): void {
  Reflect.defineProperty(fn, PROVENANCE, { value: provenance, configurable: true });
}

/**
 * Makes a pack type, as `defineType` does, from what a stored `create` returned.
 *
 * Its source also runs in evaluators. So it is self-contained, and it uses no syntax that a
 * compiler would replace with a helper.
 */
export function assemble(made: Behaviour, identity: object): AnyFunction {
  const judge = made.validate;
  const parse = made.parse;
  const read = made.read || parse;
  const write = made.write;
  if (!judge && !parse) throw new TypeError('create must return validate or parse');
  const members = {
    validate(text: unknown): unknown {
      if (text == null || Object(text) === text) throw new TypeError('expected text');
      return judge ? judge(String(text)) : parse!(String(text)) != null;
    },
    read: read && ((text: string) => read(text)),
    write: write && ((value: unknown) => write(value)),
  };
  // A `parse` that was spread from another type would stand in for members that replace that type's.
  const replaced = [judge, read, write].some((member) => {
    const lender: Behaviour | undefined = Object(member)['~relvar.v1'];
    if (!parse || !lender || lender.parse !== parse || !('arguments' in made)) return false;
    return lender.validate !== judge || lender.read !== read;
  });
  const dropped = replaced ? { parse: undefined, unbounded: undefined } : {};
  const traits = Object.freeze(Object.assign({}, made, dropped, identity, members));
  Object.values(members).forEach((member) => {
    if (member) Object.assign(member, { '~relvar.v1': traits });
  });
  return members.validate;
}
