import type { Attribute } from '@relvar/core';
import type { Evaluator } from '../loading/evaluator.js';
import { quote } from '../messages/display.js';
import { SandboxError } from '../messages/sandbox-error.js';
import { ISOLATED } from '../packs/isolation.js';
import { isRecord, mapRecord } from '../values/records.js';
import { Bridge, Slot } from './bridge.js';
import { readLimits, type SandboxOptions } from './limits.js';
import { sieveOf, type Tuples } from './sieve.js';

/** An evaluator that keeps stored source away from the host, within limits of time and memory. */
export interface Sandbox extends Evaluator {
  /** Lets go of the sandbox's memory. Functions that were loaded into it throw from then on. */
  dispose(): void;
}

/** An expression's value inside the sandbox. It is made again after the engine has forgotten it. */
class Remote {
  readonly #bridge: Bridge;
  readonly #expression: string;
  readonly #place: string;
  #generation = -1;
  #value: unknown;

  constructor(bridge: Bridge, expression: string, place: string) {
    this.#bridge = bridge;
    this.#expression = expression;
    this.#place = place;
  }

  /** The value, in which each function calls into the sandbox. */
  link(): unknown {
    const linked = (value: unknown, member?: string): unknown =>
      value instanceof Slot ? this.#caller(member) : value;
    const value = this.#attempt();
    return isRecord(value) && !(value instanceof Slot) ? mapRecord(value, linked) : linked(value);
  }

  #caller(member: string | undefined): (...args: unknown[]) => unknown {
    const sieveFor = (attributes: readonly Attribute[], locale: string) =>
      sieveOf(this.#expression, (tuples) => this.#suspectsAmong(tuples), attributes, locale);
    const foresee: Bridge['foresee'] = (texts, read) => this.#bridge.foresee(texts, read);
    return Object.defineProperty((...args: unknown[]) => this.#attempt(member, args), ISOLATED, {
      value: member === undefined ? { foresee, sieveFor } : { foresee },
    });
  }

  #suspectsAmong(tuples: Tuples): number[] {
    const slot = this.#attempt();
    if (slot instanceof Slot) return this.#bridge.suspectsAmong(slot, tuples);
    return Array.from({ length: tuples.count }, (_, row) => row);
  }

  /** Calls a function with `args`. Without them, gives the value itself. */
  #attempt(member?: string, args?: unknown[], retry = true): unknown {
    try {
      const { generation } = this.#bridge.engine;
      if (generation !== this.#generation) {
        this.#value = this.#bridge.evaluate(this.#expression);
        this.#generation = generation;
      }
      if (!args) return this.#value;
      const slot: unknown = member === undefined ? this.#value : Object(this.#value)[member];
      if (!(slot instanceof Slot)) throw new SandboxError('crashed', 'is not deterministic');
      return this.#bridge.call(slot, args);
    } catch (error) {
      if (!(error instanceof SandboxError)) throw error;
      if (error.code !== 'disposed' && this.#bridge.engine.busy) throw error;
      // What filled the memory may have been left by earlier calls. It is empty now.
      if (error.code === 'memory_limit' && retry) return this.#attempt(member, args, false);
      const given = typeof args?.[0] === 'string' ? `, given ${quote(args[0])},` : '';
      throw new SandboxError(error.code, `${this.#place}${given} ${error.message}`);
    }
  }
}

/**
 * Starts QuickJS in WebAssembly, as an evaluator for dictionaries that you do not trust.
 * Dictionaries in one sandbox can disturb each other, so give each stranger a sandbox.
 *
 * @example
 * const db = fromDictionary(json, { packs: [types], evaluate: await sandbox() });
 */
export async function sandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const bridge = await Bridge.open(readLimits(options));
  const evaluate: Evaluator = (expression, place = 'a stored function') =>
    new Remote(bridge, expression, place).link();
  const dispose = (): void => bridge.close();
  const { dispose: using } = Symbol as { dispose?: symbol };
  return Object.assign(evaluate, { isolated: true, dispose }, using && { [using]: dispose });
}
