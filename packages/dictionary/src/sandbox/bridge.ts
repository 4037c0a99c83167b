import { SandboxError, UnfitArgument } from '../messages/sandbox-error.js';
import { portableSource } from '../source/portable-source.js';
import { alignBuiltIns } from './built-ins.js';
import { type Codec, makeCodec, type Wire } from './codec.js';
import { Engine } from './engine.js';
import { Foresight } from './foresight.js';
import { EVALUATE, guest, SIEVE } from './guest.js';
import { type Limits, pastLimit } from './limits.js';
import { APPROXIMATED, callNative } from './natives.js';
import { withOperatorCalls } from './operator-calls.js';
import { type Outline, outlineOf, VERDICT, withOutline } from './outline.js';
import type { Tuples } from './sieve.js';
import { cannotCross, DATA, Stray } from './stray.js';
import { Trips } from './trips.js';

/** Text that can cross as a C string in UTF-8: no NUL, and no half of a surrogate pair. */
const PLAIN_TEXT = /^[^\0\ud800-\udfff]*$/;
/** A longer question is no attribute's name, and is not worth folding. */
const MAX_QUESTION = 100_000;
const TUPLE = Symbol.for('relvar.tuple.v1');

type Tuple = Map<unknown, unknown> & { toJSON(): unknown };

/** An expression for a function that takes the host's exchange and gives the guest's. */
function guestProgram(): string {
  const sourceOf = (fn: object): string => portableSource(fn, { vouched: true });
  const parts = Object.entries({ makeCodec, alignBuiltIns, outlineOf }).map(
    ([name, fn]) => `${name}:${sourceOf(fn)}`,
  );
  const data = JSON.stringify({ verdict: VERDICT, approximated: APPROXIMATED });
  return `"use strict";(ask)=>(${sourceOf(guest)})({${parts}},${data},ask)`;
}

/** A function inside the sandbox. Its number holds for one generation of the engine. */
export class Slot {
  constructor(readonly index: number) {}
}

/** Carries calls, values and errors between the host and the guest program. */
export class Bridge {
  readonly #limits: Limits;
  #engine: Engine | undefined;
  /** The tuple that the running check was given. */
  #tuple: Tuple | undefined;
  #linking = false;
  readonly #trips: Trips;
  readonly #foresight: Foresight;

  /** For arguments, where a value that cannot cross is bad input. */
  readonly #strict: Codec = makeCodec({
    encode: (value): Wire => {
      if (value instanceof Stray || value === cannotCross) cannotCross();
      throw new UnfitArgument(`only ${DATA} can enter the sandbox`);
    },
    decode: (tag, parts): unknown => {
      if (tag === 'outlined') {
        const [copy, outline] = parts.map(this.#strict.decode);
        return withOutline(copy, outline as Outline, VERDICT);
      }
      if (tag === 'promise') return Promise.resolve();
      if (tag !== 'function') return new Stray();
      return this.#linking ? new Slot(Number(parts[0])) : cannotCross;
    },
  });
  /** For a tuple, where such a value matters only if the check uses it. */
  readonly #lenient = makeCodec({ encode: () => ['stray'], decode: cannotCross });

  private constructor(limits: Limits) {
    this.#limits = limits;
    this.#trips = new Trips(limits.timeLimit);
    this.#foresight = new Foresight(this.#trips);
  }

  static async open(limits: Limits): Promise<Bridge> {
    const bridge = new Bridge(limits);
    bridge.#engine = await Engine.start(limits, guestProgram(), (text) => bridge.#answer(text));
    return bridge;
  }

  get engine(): Engine {
    if (!this.#engine) throw new SandboxError('disposed', 'cannot run: its sandbox is disposed');
    return this.#engine;
  }

  close(): void {
    this.#engine = undefined;
  }

  /** The value of an expression, with a `Slot` for each function. */
  evaluate(expression: string): unknown {
    const reply = this.engine.send(EVALUATE, JSON.stringify(this.#rewrite(expression)));
    this.#linking = true;
    try {
      return this.#receive(reply);
    } finally {
      this.#linking = false;
    }
  }

  call({ index }: Slot, args: readonly unknown[]): unknown {
    const first = args[0];
    if (args.length === 1 && typeof first === 'string' && PLAIN_TEXT.test(first)) {
      return this.#exchange(2 * index, first);
    }
    const outer = this.#tuple;
    try {
      const text = JSON.stringify(args.map((value) => this.#encode(value)));
      return this.#exchange(2 * index + 1, text);
    } finally {
      this.#tuple = outer;
    }
  }

  /** Makes ahead of time the calls that `read` will make for these texts. */
  foresee(texts: readonly string[], read: (text: string) => unknown): void {
    if (this.#engine) this.#foresight.foresee(this.#engine, texts, read);
  }

  /** The places of the tuples that may fail a check. The others surely pass it. */
  suspectsAmong({ index }: Slot, { names, isWhole, columns, count }: Tuples): number[] {
    const suspects: number[] = [];
    const made = this.#trips.make(count, (from, to) => {
      const wires = columns.map((values) => values.slice(from, to).map(this.#lenient.encode));
      const reply = this.engine.send(
        SIEVE,
        JSON.stringify([index, names, isWhole, wires, to - from]),
      );
      if (!/^\[[\d,]*\]$/.test(reply)) throw new SandboxError('crashed', 'gave no list of rows');
      for (const row of reply.match(/\d+/g) ?? []) suspects.push(from + Number(row));
    });
    for (let row = made; row < count; row++) suspects.push(row);
    return suspects;
  }

  #exchange(subject: number, text: string): unknown {
    const { engine } = this;
    return this.#receive(
      this.#foresight.replyTo(engine, subject, text) ?? engine.send(subject, text),
    );
  }

  #rewrite(expression: string): readonly string[] {
    try {
      return withOperatorCalls(expression);
    } catch (error) {
      throw error instanceof SyntaxError ? error : pastLimit('stack', this.#limits);
    }
  }

  #encode(value: unknown): Wire {
    if (!(value instanceof Map && TUPLE in value)) return this.#strict.encode(value);
    this.#tuple = value as unknown as Tuple;
    return ['tuple', this.#lenient.encode(new Map(value))];
  }

  #receive(reply: string): unknown {
    if (reply === 'true') return true;
    let value: unknown;
    let thrown: boolean;
    try {
      const wire = JSON.parse(reply);
      thrown = Array.isArray(wire) && wire[0] === 'throw';
      value = this.#strict.decode(thrown ? wire[1] : wire);
    } catch {
      throw new SandboxError('crashed', 'gave a result that cannot be read');
    }
    if (!thrown) return value;
    // QuickJS reports its own limits as errors, and those are no verdicts.
    const report = value instanceof Error ? `${value.name}: ${value.message}` : '';
    if (/^\w+Error: stack overflow$/.test(report)) throw pastLimit('stack', this.#limits);
    if (/^InternalError: (out of memory|string too long)/.test(report)) {
      throw pastLimit('memory', this.#limits);
    }
    throw value;
  }

  /** All that stored code can ask of the host: to read its tuple, or to run a pure built-in. */
  #answer(question: string): string {
    if (question.startsWith('["native",'))
      return JSON.stringify(this.#lenient.encode(callNative(question)));
    const [, method, json] = /^\["(get|has|toJSON)",?(.*)\]$/s.exec(question) ?? cannotCross();
    const tuple = this.#tuple ?? cannotCross();
    const name = json![0] === '"' && json!.length < MAX_QUESTION ? JSON.parse(json!) : undefined;
    return JSON.stringify(this.#lenient.encode(tuple[method as 'get' | 'has'](name)));
  }
}
