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

/** What `create` returns. It needs `validate` or `parse`; without a reader, values stay text. */
export interface Behaviour<Value = string, Of extends Kind = Kind> {
  /** Truthy accepts, unless it is an error or a failed result. Falsy or a thrown `TypeError` refuses. */
  validate?(this: void, text: string): unknown;
  /** Turns accepted text into the value. */
  read?(this: void, text: string): Value;
  /** `validate` and `read` in one step: gives the value, or throws a `TypeError` that says why not. */
  parse?(this: void, text: string): Value;
  /** Gives text that reads back as the same value. Required when values are objects. */
  write?(this: void, value: NoInfer<Value>): Written;
  /** A total order that gives 0 for equal values and for no others. */
  compare?(this: void, a: NoInfer<Value>, b: NoInfer<Value>): number;
  /** Promises that `compare` is the usual order of the kind, which faster code can then apply. */
  readonly natural?: boolean;
  readonly kind?: Of;
  /** Promises to take every number of its kind as it is, up to 10,000 digits, so a query need not ask. */
  readonly unbounded?: boolean;
  /**
   * Promises that this very `parse` takes each plain number within these limits, such as `-12.5`, and
   * gives `Number(text)`. Readers then need not call it for those. Without `places`, any will do.
   */
  readonly numerals?: {
    readonly parse: (text: string) => unknown;
    readonly places?: number;
    readonly min?: number;
    readonly max?: number;
  };
  /**
   * Promises that its values are exactly those of its first argument, a type, and the gap `''`. A
   * relvar then reads, writes and orders all but the gap by that argument.
   */
  readonly optional?: boolean;
  /**
   * Promises that its values are some of those of its first argument, a type, which reads, writes
   * and orders them alike. Queries and stores then treat the two as one sort.
   */
  readonly refines?: boolean;
  /**
   * Input of this `typeof` is a value already, and goes to `write` as an object does. It is for
   * values in other units than their text, such as cents. `write` must then give text.
   */
  readonly takesValues?: 'number' | 'bigint';
  /** Describes a value as JSON. For a value that JSON cannot hold, it describes the text. */
  readonly jsonSchema?: Readonly<Record<string, unknown>>;
  /**
   * Admits all accepted text, and all accepted JSON of the values' own sort. If its `type` is other
   * than `string`, any text is added. Without it, input is described by its sort alone.
   */
  readonly inputSchema?: Readonly<Record<string, unknown>>;
}

/**
 * How an argument can change so that the type keeps every value: a bound may go `lower` or `higher`
 * or be left out, a list may have `more` items, and a type may be `wider`. `held` is `wider` for a
 * type whose values are all values of this one. An object says it of each option.
 */
export type Widening =
  'lower' | 'higher' | 'more' | 'wider' | 'held' | null | { readonly [option: string]: Widening };

type Helpers = Readonly<Record<string, (...args: never) => unknown>>;

export interface Definition<
  Arguments extends readonly unknown[] = never,
  Value = unknown,
  Shared = Helpers,
  Of extends Kind = Kind,
> {
  /** The name under which users install the pack. */
  readonly pack: string;
  readonly name: string;
  /** A whole number from 1. It must change whenever a verdict, value, text or order does. */
  readonly version: number;
  /** For each argument in turn, how it can change and only widen the type. */
  readonly widens?: readonly Widening[];
  /** `false` lets its functions import libraries. It is then saved by identity alone, so each reader needs the pack. */
  readonly portable?: boolean;
  /** Self-contained functions that `create` reaches as `this`. */
  readonly helpers?: Shared;
  /** Self-contained: uses nothing but its arguments, `this` and the standard globals. */
  readonly create: (this: Shared, ...args: Arguments) => Behaviour<Value, Of>;
}

/** A type's behaviour and identity. `validate` is the type itself, and `read` is filled in from `parse`. */
export interface Traits<Value = unknown> extends Behaviour<Value>, Omit<Definition, 'create'> {
  readonly create: (this: never, ...args: never) => unknown;
  readonly arguments: readonly unknown[];
}

/** A predicate of text that also carries its serializer and its identity. */
export interface Type<Value = string, Of extends Kind = Kind> {
  (text: string): unknown;
  /**
   * For the compiler only, which checks expressions by it. The kind is a key, and an optional one,
   * so that types of different kinds can still be assigned to each other.
   */
  readonly '~kind'?: { readonly [Each in '~kind' | (string extends Of ? never : Of)]?: unknown };
  readonly '~relvar.v1': Traits<Value>;
}

/** A type whose attribute may be left out, or given as `null`. */
export interface OptionalType<Value = string, Of extends Kind = Kind> extends Type<Value | '', Of> {
  readonly '~relvar.v1': Traits<Value | ''> & { readonly optional: true };
}
