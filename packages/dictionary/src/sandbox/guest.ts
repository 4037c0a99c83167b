import type { makeCodec, Wire } from './codec.js';
import type { Exchange } from './engine.js';

/**
 * The program inside the sandbox. Its source is all that gets there, so it is self-contained, and
 * it uses no syntax that a compiler would replace with a helper.
 *
 * Subject -1 evaluates an expression, and numbers the functions that it gives. Subject `2n` calls
 * function `n` with the text itself, and `2n + 1` with the arguments that the text encodes.
 */
export function guest(codecOf: typeof makeCodec, ask: (question: string) => string): Exchange {
  type Callable = (...args: unknown[]) => unknown;
  const functions: Callable[] = [];
  const parse = JSON.parse;
  const stringify = JSON.stringify;
  const compile = (() => {}).constructor;
  let linking = false;

  const askHost = (question: unknown[]): unknown => codec.decode(parse(ask(stringify(question))));
  const refuseChange = () => {
    throw new TypeError('a tuple never changes; use update() on its relvar');
  };
  const own = Map.prototype;
  // Only the host knows how names fold and how values are written, so a tuple asks it.
  const tuple = Object.setPrototypeOf(
    {
      get(name: unknown) {
        return own.has.call(this, name) ? own.get.call(this, name) : askHost(['get', name]);
      },
      has(name: unknown) {
        return own.has.call(this, name) || askHost(['has', name]);
      },
      toJSON: () => askHost(['toJSON']),
      set: refuseChange,
      delete: refuseChange,
      clear: refuseChange,
    },
    own,
  );

  const codec = codecOf({
    encode(value): Wire {
      if (typeof value !== 'function') return [value instanceof Promise ? 'promise' : 'stray'];
      return linking ? ['function', functions.push(value as Callable) - 1] : ['function'];
    },
    decode(tag, parts) {
      if (tag === 'tuple') return Object.setPrototypeOf(codec.decode(parts[0]), tuple);
      // A value that stayed outside. Any use of it ends the call.
      return new Proxy({}, new Proxy({}, { get: () => () => askHost(['stray']) }));
    },
  });

  function run(subject: number, text: string): unknown {
    if (subject < 0) return compile(`"use strict";return (${parse(text)}\n)`)();
    const fn = functions[subject >> 1]!;
    return subject & 1 ? Reflect.apply(fn, undefined, parse(text).map(codec.decode)) : fn(text);
  }

  return (subject, text) => {
    try {
      const result = run(subject, text);
      if (result === true) return 'true';
      linking = subject < 0;
      return stringify(codec.encode(result));
    } catch (error) {
      linking = false;
      return stringify(['throw', codec.encode(error)]);
    }
  };
}
