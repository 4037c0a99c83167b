import { type Atom, atomOf } from './alphabet.js';
import { automatonOf, type State, Unproved } from './automaton.js';

/** The most steps that a matcher may take for one character of text, over all of its paths. */
const MAX_STEPS = 2000;
/** Steps of analysis for one pattern, and for all those of a dictionary. */
const PATTERN_BUDGET = 3_000_000;
const BUDGET = 10_000_000;

interface Path {
  readonly state: State;
  /** False once it has passed a condition that may not hold. */
  readonly certain: boolean;
}

function onwards({ state, certain }: Path): Path[] {
  return state.next.map((next) => ({ state: next, certain: certain && state.test !== 'maybe' }));
}

function numberOf({ state, certain }: Path): number {
  return 2 * state.id + Number(certain);
}

/** Where all the paths of a matcher stand after some text. Paths that meet count separately. */
interface Front {
  readonly waiting: readonly Path[];
  /** Whether a match is certain, so that the search starts at no later character. */
  readonly matched: boolean;
}

/**
 * Proves that a search with a pattern takes time in proportion to the text, however the matcher
 * backtracks. It follows all paths through the pattern at once, for every text, and succeeds if
 * their number stays small. It may fail on a harmless pattern, but it passes no harmful one.
 */
export class PatternProver {
  readonly #atoms = new Map<string, Atom>();
  readonly #verdicts = new Map<string, boolean>();
  #spent = 0;
  #limit = 0;

  isLinear(pattern: RegExp): boolean {
    const verdict = this.#verdicts.get(`${pattern}`) ?? this.#prove(pattern);
    this.#verdicts.set(`${pattern}`, verdict);
    return verdict;
  }

  #prove(pattern: RegExp): boolean {
    this.#limit = Math.min(BUDGET, this.#spent + PATTERN_BUDGET);
    try {
      const { start, size } = automatonOf(pattern);
      this.#spend(size);
      const flags = pattern.flags.replace(/[^isu]/g, '');
      const fresh = { state: start, certain: true };
      const pending = [this.#advance([fresh], false, true)];
      const seen = new Set<string>();
      for (const { waiting, matched } of pending) {
        for (const taken of this.#outcomes(waiting, flags)) {
          const from = taken.flatMap(onwards);
          const front = this.#advance(matched ? from : [...from, fresh], matched, false);
          const key = `${front.matched}${front.waiting.map(numberOf)}`;
          if (!seen.has(key)) pending.push(front);
          seen.add(key);
        }
      }
      return true;
    } catch (error) {
      if (error instanceof Unproved) return false;
      throw error;
    }
  }

  /** Follows every path that takes no character. */
  #advance(paths: Path[], matchedBefore: boolean, atStart: boolean): Front {
    const waiting: Path[] = [];
    let matched = matchedBefore;
    for (const path of paths) {
      if (paths.length > MAX_STEPS) throw new Unproved();
      const { atom, next, test } = path.state;
      if (atom !== undefined) waiting.push(path);
      else if (next.length === 0) matched ||= path.certain;
      else if (test !== 'start' || atStart) paths.push(...onwards(path));
    }
    this.#spend(4 * paths.length + 10);
    return { waiting: waiting.sort((a, b) => numberOf(a) - numberOf(b)), matched };
  }

  /** Each different set of the waiting paths that some one character lets through. */
  *#outcomes(waiting: readonly Path[], flags: string): Generator<Path[]> {
    const sources = [...new Set(waiting.map(({ state }) => state.atom!))];
    const atoms = sources.map((source) => this.#atom(source, flags));
    const seen = new Set<string>();
    for (const character of new Set(['\0', ...atoms.flatMap(({ turns }) => turns)])) {
      this.#spend(2 * atoms.length + 5);
      const verdicts = atoms.map(({ pattern }) => Number(pattern.test(character)));
      if (seen.has(`${verdicts}`)) continue;
      seen.add(`${verdicts}`);
      this.#spend(waiting.length);
      const taken = new Set(sources.filter((_, at) => verdicts[at]));
      yield waiting.filter(({ state }) => taken.has(state.atom!));
    }
  }

  #atom(source: string, flags: string): Atom {
    const key = `${flags}/${source}`;
    if (!this.#atoms.has(key)) {
      // A scan of every character, which is slowest for a class of code points.
      this.#spend(flags.includes('u') ? (source.length > 2 ? 400_000 : 30_000) : 3000);
      this.#atoms.set(key, atomOf(source, flags));
    }
    return this.#atoms.get(key)!;
  }

  #spend(steps: number): void {
    this.#spent += steps;
    if (this.#spent > this.#limit) throw new Unproved();
  }
}
