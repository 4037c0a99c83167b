import { SandboxError } from '../messages/sandbox-error.js';
import type { Engine } from './engine.js';
import { MANY } from './guest.js';
import type { Trips } from './trips.js';

/** A longer text makes a trip of its own. */
const LONGEST = 1000;
/** So many calls for one text are made ahead, such as those of a validator and then of its `read`. */
const ROUNDS = 3;

/**
 * Makes ahead of time, and together, the calls that reading some texts will make. To learn which those
 * are, it reads each text in a rehearsal, where a call is noted and not made.
 */
export class Foresight {
  /** By subject, then by text. They hold for one generation of the engine. */
  readonly #replies = new Map<number, Map<string, string>>();
  #generation = 0;
  /** In a rehearsal, the calls for the text at hand that have no reply yet: a subject, its text, and so on. */
  #unanswered: (number | string)[] | undefined;

  constructor(readonly trips: Trips) {}

  /** The reply to a call, if it need not be made now. */
  replyTo(engine: Engine, subject: number, text: string): string | undefined {
    if (engine.generation !== this.#generation) this.#replies.clear();
    this.#generation = engine.generation;
    const reply = text.length > LONGEST ? undefined : this.#replies.get(subject)?.get(text);
    if (reply !== undefined || !this.#unanswered) return reply;
    this.#unanswered.push(subject, text);
    return 'true';
  }

  foresee(engine: Engine, texts: readonly string[], read: (text: string) => unknown): void {
    const renewed = new Set<number>();
    let open = texts;
    for (let round = 0; round < ROUNDS && open.length > 1; round++) {
      const calls: (number | string)[] = [];
      const unfinished: string[] = [];
      const unanswered: (number | string)[] = [];
      const { generation } = engine;
      this.#unanswered = unanswered;
      for (const text of open) {
        try {
          read(text);
        } catch {
          // The real reading will meet it again.
        }
        // Only the first call is sure to be made, since the others followed from a guess.
        if (unanswered.length > 0 && (unanswered[1] as string).length <= LONGEST) {
          calls.push(unanswered[0]!, unanswered[1]!);
          if (unanswered.length > 2) unfinished.push(text);
        }
        unanswered.length = 0;
      }
      this.#unanswered = undefined;
      if (engine.generation !== generation || !this.#call(engine, calls, renewed)) return;
      open = unfinished;
    }
  }

  /** The first replies for a subject replace those of the texts before. Tells whether all calls were made. */
  #call(engine: Engine, calls: readonly (number | string)[], renewed: Set<number>): boolean {
    const made = this.trips.make(calls.length / 2, (from, to) => {
      const replies = engine.send(MANY, JSON.stringify(calls.slice(2 * from, 2 * to))).split('\n');
      if (replies.length !== to - from) throw new SandboxError('crashed', 'gave too few results');
      for (let at = from; at < to; at++) {
        const subject = calls[2 * at] as number;
        if (!renewed.has(subject)) this.#replies.set(subject, new Map());
        renewed.add(subject);
        this.#replies.get(subject)!.set(calls[2 * at + 1] as string, replies[at - from]!);
      }
    });
    return 2 * made === calls.length;
  }
}
