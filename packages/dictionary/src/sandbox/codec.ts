/** A value as JSON: a scalar stands for itself, and a list starts with a tag. */
export type Wire = null | string | number | boolean | readonly unknown[];

/** What one side does with values that have no form on the wire. */
export interface Strays {
  encode(value: unknown): Wire;
  decode(tag: unknown, parts: readonly unknown[]): unknown;
}

export interface Codec {
  encode(value: unknown): Wire;
  decode(wire: unknown): unknown;
}

/**
 * Copies values across the sandbox's wall. Decoding trusts nothing: whatever the wire holds, it
 * makes only plain data, of a size in proportion to the wire's.
 *
 * Its source runs on both sides. So it is self-contained, and it uses no syntax that a compiler
 * would replace with a helper.
 */
export function makeCodec(strays: Strays): Codec {
  type Pairs = [string, unknown][];
  const errors = [TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError, Error];
  const views: (new (length: number) => ArrayLike<number | bigint>)[] = [
    Uint8Array,
    Int8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
    BigInt64Array,
    BigUint64Array,
  ];

  function encode(value: unknown, above?: unknown[]): Wire {
    const type = typeof value;
    if (type === 'string' || type === 'boolean' || value === null) return value as Wire;
    if (type === 'number') {
      if (Object.is(value, -0)) return ['number', '-0'];
      return Number.isFinite(value) ? (value as number) : ['number', String(value)];
    }
    if (type === 'undefined') return ['undefined'];
    // Hexadecimal, which converts in linear time.
    if (type === 'bigint') return ['bigint', (value as bigint).toString(16)];
    if (type !== 'object' || above?.includes(value)) return strays.encode(value);
    const path = above || [];
    path.push(value);
    const wire = encodeObject(value as object, (item) => encode(item, path));
    path.pop();
    return wire || strays.encode(value);
  }

  function encodeObject(value: object, part: (item: unknown) => Wire): Wire | undefined {
    const pairs = (names: string[]) => names.map((name) => [name, part(Reflect.get(value, name))]);
    if (Array.isArray(value)) {
      const names = Object.keys(value);
      const last = value.length - 1;
      if (last >= 0 && names[last] !== String(last)) return undefined;
      return ['array', Array.from(value, part), pairs(names.slice(value.length))];
    }
    const prototype = Object.getPrototypeOf(value);
    // Told by the length of its chain, since it may come from another realm.
    if (prototype === null || Object.getPrototypeOf(prototype) === null) {
      return [prototype ? 'object' : 'bare', pairs(Object.keys(value))];
    }
    const tag = Object.prototype.toString.call(value).slice(8, -1);
    if (tag === 'Date') return ['date', String(Number(value))];
    if (tag === 'RegExp') return ['regexp', (value as RegExp).source, (value as RegExp).flags];
    if (prototype === Map.prototype || prototype === Set.prototype) {
      return [tag, Array.from(value as Set<unknown>, part)];
    }
    if (value instanceof Error) {
      const kind = errors.findIndex((each) => value instanceof each);
      return ['error', kind, String(value.name), String(value.message)];
    }
    const view = views.findIndex((each) => each.name === tag);
    return view < 0 ? undefined : ['view', view, Array.from(value as Uint8Array, part)];
  }

  function list(wire: unknown): unknown[] {
    if (!Array.isArray(wire)) throw new Error('expected a list');
    return wire;
  }

  function fill<Target extends object>(target: Target, pairs: unknown): Target {
    (list(pairs) as Pairs).forEach((pair) => {
      // An index could make an array endless.
      if (Array.isArray(target) && /^\d+$/.test(pair[0])) throw new Error('expected a name');
      const value = decode(pair[1]);
      const plain = { value, writable: true, enumerable: true, configurable: true };
      Object.defineProperty(target, pair[0], plain);
    });
    return target;
  }

  function decode(wire: unknown): unknown {
    if (typeof wire !== 'object' || wire === null) return wire;
    const parts = list(wire).slice(1);
    const first = parts[0];
    switch (list(wire)[0]) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(first);
      case 'bigint': {
        const digits = String(first);
        return digits[0] === '-' ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
      }
      case 'array':
        return fill(list(first).map(decode), parts[1]);
      case 'object':
        return fill({}, first);
      case 'bare':
        return fill(Object.create(null), first);
      case 'date':
        return new Date(Number(first));
      case 'regexp':
        return new RegExp(String(first), String(parts[1]));
      case 'Map':
        return new Map(list(first).map(decode) as Pairs);
      case 'Set':
        return new Set(list(first).map(decode));
      case 'view':
        return Reflect.construct(views[Number(first)]!, [list(parts[1]).map(decode)]);
      case 'error': {
        const error = new errors[Number(first)]!(String(parts[2]));
        if (error.name !== parts[1]) error.name = String(parts[1]);
        return error;
      }
      default:
        return strays.decode(list(wire)[0], parts);
    }
  }

  return { encode: (value) => encode(value), decode };
}
