/** The analysis gives up: the pattern has something that it does not model, or is too large. */
export class Unproved extends Error {}

/** A step of a backtracking matcher, with every way to go on from it. */
export interface State {
  readonly id: number;
  /** The source of a pattern for the one character that it takes, if it takes one. */
  readonly atom?: string;
  /** `start` holds only at the start of the text. `maybe` stands for any other condition. */
  readonly test?: 'start' | 'maybe';
  /** Empty for the state in which the pattern has matched. */
  readonly next: State[];
}

/** Builds the states of a piece of a pattern, in front of what follows it. */
type Piece = (next: State) => State;

const MAX_STATES = 5000;
const MAX_NESTING = 50;
/** A count above this is modelled as a loop, which has all of its paths and more. */
const MAX_COUNT = 300;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,?)(\d*)\})\??/y;
const GROUP = /\((?:\?:|\?<(?![=!])[^>]+>|(?!\?))/y;
const ASSERTION = /[$^]|\\[bB]/y;
const CLASS = String.raw`\[(?:\\.|[^\\\]])*\]`;
/** No back-reference, and none of the escapes whose length depends on what follows them. */
const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|0(?!\d)|[^\dxuck])`;
const WIDE = String.raw`\\[pPu]\{[^}]+\}|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w`;
const ATOM = new RegExp(String.raw`${CLASS}|${ESCAPE}|[^\\()|]`, 'sy');
const UNICODE_ATOM = new RegExp(`${WIDE}|${ATOM.source}`, 'suy');

/** The states of a valid pattern. Throws `Unproved`. */
export function automatonOf({ source, flags }: RegExp): { start: State; size: number } {
  if (flags.includes('v')) throw new Unproved();
  let at = 0;
  let size = 0;

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = at;
    const found = token.exec(source);
    if (found) at = token.lastIndex;
    return found;
  }

  function state(next: State[], step?: Pick<State, 'atom' | 'test'>): State {
    if (size > MAX_STATES) throw new Unproved();
    return { id: size++, next, ...step };
  }

  function alternatives(depth: number): Piece {
    if (depth > MAX_NESTING) throw new Unproved();
    const branches: Piece[][] = [[]];
    while (at < source.length && source[at] !== ')') {
      if (take(/\|/y)) branches.push([]);
      else branches.at(-1)!.push(repeated(single(depth)));
    }
    return (next) =>
      state(branches.map((pieces) => pieces.reduceRight((rest, piece) => piece(rest), next)));
  }

  function single(depth: number): Piece {
    if (take(GROUP)) {
      const inner = alternatives(depth + 1);
      at++;
      return inner;
    }
    const assertion = take(ASSERTION)?.[0];
    if (assertion) {
      const test = assertion === '^' && !flags.includes('m') ? 'start' : 'maybe';
      return (next) => state([next], { test });
    }
    const atom = take(flags.includes('u') ? UNICODE_ATOM : ATOM)?.[0];
    if (atom === undefined) throw new Unproved();
    return (next) => state([next], { atom });
  }

  function repeated(piece: Piece): Piece {
    const found = take(QUANTIFIER);
    if (!found) return piece;
    const [, sign, from, comma, to] = found;
    const min = sign ? Number(sign === '+') : Number(from);
    const max = sign ? (sign === '?' ? 1 : Infinity) : comma ? Number(to || Infinity) : min;
    return (next) => {
      let rest = next;
      if (max - min > MAX_COUNT) {
        // The loop has paths that a finite count forbids, so leaving it proves no match.
        rest = state([max < Infinity ? state([next], { test: 'maybe' }) : next]);
        rest.next.push(piece(rest));
      } else {
        for (let left = max - min; left > 0; left--) rest = state([piece(rest), next]);
      }
      for (let left = min; left > 0; left--) rest = piece(rest);
      return rest;
    };
  }

  const start = alternatives(0)(state([]));
  return { start, size };
}
