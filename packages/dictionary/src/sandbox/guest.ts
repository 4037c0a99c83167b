import type { alignBuiltIns } from './built-ins.js';
import type { makeCodec, Wire } from './codec.js';
import type { Exchange } from './engine.js';
import type { Outline, outlineOf, Plan } from './outline.js';

/** The subjects other than the call of one function. The program itself has them as numbers. */
export const EVALUATE = -1;
export const MANY = -2;
export const SIEVE = -3;

/** The rest of the program, which also gets there as source. */
export interface GuestParts {
  readonly makeCodec: typeof makeCodec;
  readonly alignBuiltIns: typeof alignBuiltIns;
  readonly outlineOf: typeof outlineOf;
}

/**
 * The program inside the sandbox. Its source is all that gets there, so it is self-contained, and
 * it uses no syntax that a compiler would replace with a helper.
 *
 * Subject -1 evaluates an expression, with a name for its operators, and numbers the functions that it gives. Subject `2n` calls
 * function `n` with the text itself, and `2n + 1` with the arguments that the text encodes.
 * Subject -2 makes a list of such calls, and -3 finds the rows that may fail a check.
 */
export function guest(
  given: GuestParts,
  data: { readonly verdict: Plan; readonly approximated: readonly string[] },
  ask: (question: string) => string,
): Exchange {
  type Callable = (...args: unknown[]) => unknown;
  const functions: Callable[] = [];
  const parse = JSON.parse;
  const stringify = JSON.stringify;
  const compile = (() => {}).constructor;
  let linking = false;

  /** In a sieve, whether the check has asked what only the host's own tuple can tell. */
  let needsTuple: boolean | undefined;

  const askHost = (question: unknown[]): unknown => {
    if (needsTuple === undefined || question[0] === 'native')
      return codec.decode(parse(ask(stringify(question))));
    needsTuple = true;
    throw new Error('this row is checked by itself');
  };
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
      toObject() {
        return Object.fromEntries(this as never);
      },
      set: refuseChange,
      delete: refuseChange,
      clear: refuseChange,
    },
    own,
  );

  const codec = given.makeCodec({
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

  const builtIns = given.alignBuiltIns(compile('return this')(), data.approximated, (name, args) =>
    askHost(['native', name, args]),
  );

  function evaluate(expression: string, operatorsName: string): unknown {
    builtIns.prepareFor(expression);
    return compile(operatorsName, `"use strict";return (${expression}\n)`)(builtIns.operators);
  }

  const tells = (outline: Outline) =>
    outline.kind === 'error' || Object.keys(outline.parts!).length > 0;

  /** A copy may lack what makes an object a refusal, so its outline goes with it. */
  function encodeResult(result: unknown): Wire {
    if (typeof result !== 'object' || result === null) return codec.encode(result);
    const outline = given.outlineOf(result, data.verdict);
    let copy: Wire = ['stray'];
    try {
      copy = codec.encode(result);
    } catch {
      // A getter threw. Nothing would have called it outside the sandbox.
    }
    return tells(outline) ? ['outlined', copy, codec.encode(outline)] : copy;
  }

  function run(subject: number, text: string): unknown {
    if (subject < 0) return Reflect.apply(evaluate, undefined, parse(text));
    const fn = functions[subject >> 1]!;
    return subject & 1 ? Reflect.apply(fn, undefined, parse(text).map(codec.decode)) : fn(text);
  }

  function passes(result: unknown): boolean {
    if (typeof result !== 'object' || result === null)
      return !!result && typeof result !== 'function';
    return !tells(given.outlineOf(result, data.verdict));
  }

  function sieve(
    index: number,
    names: string[],
    isWhole: boolean,
    columns: Wire[][],
    count: number,
  ) {
    const check = functions[index]!;
    const suspects: number[] = [];
    for (let row = 0; row < count; row++) {
      needsTuple = false;
      try {
        const values = new Map();
        for (let at = 0; at < names.length; at++) {
          const wire = columns[at]![row];
          values.set(names[at], typeof wire === 'object' ? codec.decode(wire) : wire);
        }
        const result = check(isWhole ? Object.setPrototypeOf(values, tuple) : values);
        if ((result === true || passes(result)) && !needsTuple) continue;
      } catch {
        // Its own call will tell why.
      }
      suspects.push(row);
    }
    needsTuple = undefined;
    return stringify(suspects);
  }

  function reply(subject: number, text: string): string {
    try {
      const result = run(subject, text);
      if (result === true) return 'true';
      linking = subject < 0;
      return stringify(linking ? codec.encode(result) : encodeResult(result));
    } catch (error) {
      linking = false;
      return stringify(['throw', codec.encode(error)]);
    }
  }

  return (subject, text) => {
    if (subject > -2) return reply(subject, text);
    const parts = parse(text);
    if (subject === -3) return Reflect.apply(sieve, undefined, parts);
    const replies: string[] = [];
    for (let at = 0; at < parts.length; at += 2) replies.push(reply(parts[at], parts[at + 1]));
    return replies.join('\n');
  };
}
