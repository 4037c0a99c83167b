import { isObject, isRecord } from '../values/guards.js';

/** The family of a type's values, for code that stores or computes with types it does not know. */
export type Kind =
  | 'text'
  | 'integer'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'date'
  | 'time'
  | 'datetime'
  | 'timestamp'
  | 'bytes'
  | 'json'
  | (string & {});

/** What `write` gives: text, or a number or boolean that stands for its own `String()`. */
export type Written = string | number | boolean;

/** Judges text: truthy accepts, and falsy or a thrown `TypeError` refuses. */
export type Predicate = (text: string) => unknown;

/** Turns accepted text into a value and back. Both functions get the attribute's type. */
export interface Serializer<Value = unknown> {
  read(text: string, type: Predicate): Value;
  write(value: Value, type: Predicate): Written;
}

/** All that this package reads from a type besides its verdicts. */
export interface Traits<Value = unknown> {
  readonly pack?: string;
  readonly name?: string;
  readonly version?: number;
  readonly arguments?: readonly unknown[];
  /** The predicate itself. A function that only copied the traits is another type. */
  readonly validate?: unknown;
  /** The verdict and `read` in one step: gives the value or throws a `TypeError`. */
  parse?(text: string): Value;
  read?(text: string, type: Predicate): Value;
  write?(value: Value, type: Predicate): Written;
  compare?(a: Value, b: Value): number;
  readonly natural?: boolean;
  /** Its values are those of its first argument, a type, and the gap. */
  readonly optional?: boolean;
  /** Input of this `typeof` is a value already, as an object is. */
  readonly takesValues?: string;
  readonly kind?: Kind;
  /** The plain numbers that `parse` surely takes as they are. */
  readonly numerals?: {
    readonly parse: unknown;
    readonly places?: number;
    readonly min?: number;
    readonly max?: number;
  };
  /** For a check, what lets it judge whole columns. */
  sieveFor?(attributes: readonly unknown[], locale: string): unknown;
  /** The library of the Standard Schema that it stands for. */
  readonly vendor?: string;
  readonly jsonSchema?: Readonly<Record<string, unknown>>;
  readonly inputSchema?: Readonly<Record<string, unknown>>;
}

/** A pack's predicate, and its `read` and `write`, all carry the same traits under this key. */
export const TRAITS = '~relvar.v1';
/** Marks a pack's factory, which is no type until it is called. */
export const FACTORY = '~relvar.factory.v1';
/** A function that was rebuilt from source carries a test for its equivalents under this key. */
const EQUALS = Symbol.for('relvar.equals.v1');

/** A function that runs in a sandbox carries an `Isolated` under this key. */
const ISOLATED = Symbol.for('relvar.isolated.v1');

/** How to make many calls of a sandboxed function in one trip. */
export interface Isolated extends Pick<Traits, 'sieveFor'> {
  /** Makes ahead of time the calls that `read` will make for these texts. */
  foresee(texts: readonly string[], read: (text: string) => unknown): void;
}

interface Marked {
  readonly [ISOLATED]?: Isolated;
  readonly [TRAITS]?: Traits;
  readonly [EQUALS]?: (other: unknown) => boolean;
}

export function traitsOf(fn: object): Traits | undefined {
  return (fn as Marked)[TRAITS];
}

export function isolationOf(fn: object): Isolated | undefined {
  return (fn as Marked)[ISOLATED];
}

/** A type without its gap: the type itself, unless it is optional. */
export function requiredType(type: Predicate): Predicate {
  const { optional, validate, arguments: args } = traitsOf(type) ?? {};
  const inner = optional && validate === type && args?.[0];
  return typeof inner === 'function' ? requiredType(inner as Predicate) : type;
}

/** What makes a pack's function the one it is, with its arguments. */
export function identityOf(fn: object): unknown[] | undefined {
  const { pack, name, version, arguments: args, validate, read, write } = traitsOf(fn) ?? {};
  const member = [validate, read, write].indexOf(fn);
  if (member < 0 || !pack) return undefined;
  const given = [...(args ?? [])];
  // Empty options say no more than none.
  while (isRecord(given.at(-1)) && Object.keys(given.at(-1)!).length === 0) given.pop();
  return [pack, name, version, given, member];
}

/**
 * Whether two functions, or two arguments of a type, are known to mean the same. Equal source is
 * not enough for functions: two closures can share theirs.
 */
export function equivalent(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === 'function' && typeof b === 'function') {
    const identity = identityOf(a);
    if (identity) return equivalent(identity, identityOf(b));
    return Boolean((a as Marked)[EQUALS]?.(b) || (b as Marked)[EQUALS]?.(a));
  }
  if (!isObject(a) || !isObject(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  if (a instanceof RegExp || b instanceof RegExp) {
    return a.source === b.source && a.flags === b.flags;
  }
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => Object.hasOwn(b, name) && equivalent(a[name], b[name]))
  );
}
