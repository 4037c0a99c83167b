import { printable } from '../display.js';
import { freeReferences, moduleUses, usesThis } from './free-variables.js';
import { HOST_GLOBALS, STANDARD_GLOBALS } from './globals.js';
import type { ParsedFunction } from './syntax.js';

interface Explanation {
  readonly matches: (name: string) => boolean;
  readonly says: (names: string, them: string) => string;
}

const like = (pattern: RegExp) => (name: string) => pattern.test(name);

/** From the most telling explanation of a free variable to the most general. */
const EXPLANATIONS: readonly Explanation[] = [
  {
    matches: like(/^(eval|Function)$/),
    says: (names) => `uses ${names}, which can reach anything; write the code out`,
  },
  {
    matches: (name) => HOST_GLOBALS.has(name),
    says: (names) =>
      `uses ${names} of the host, which a reader may not have; use only standard ECMAScript globals`,
  },
  {
    matches: () => true,
    says: (names, them) =>
      `uses ${names} from an enclosing scope; move ${them} inside the function, or pass ${them} as an argument with defineType`,
  },
];

function list(names: readonly string[]): string {
  return names.map((name) => `\`${printable(name, 80)}\``).join(', ');
}

export interface Dependence {
  /** Each way in which the function is not self-contained, as the end of a sentence about it. */
  readonly faults: readonly string[];
  /** The standard globals that it needs. */
  readonly globals: readonly string[];
}

/** What a function needs from outside. A pack's `create` and helpers are given a `this`. */
export function dependenceOf(parsed: ParsedFunction, givenThis: boolean): Dependence {
  const names = [...new Set(freeReferences(parsed).map(({ name }) => name))];
  const faults: string[] = [];
  let rest = names.filter((name) => !STANDARD_GLOBALS.has(name));
  for (const { matches, says } of EXPLANATIONS) {
    const found = rest.filter(matches);
    if (found.length > 0) faults.push(says(list(found), found.length > 1 ? 'them' : 'it'));
    rest = rest.filter((name) => !matches(name));
  }
  const modules = moduleUses(parsed);
  if (modules.length > 0) {
    faults.push(
      `uses ${list(modules)}, but a stored function has no module; move what it needs inside the function`,
    );
  }
  if (usesThis(parsed) && !(givenThis && parsed.node.type === 'FunctionExpression')) {
    faults.push(
      givenThis
        ? 'is an arrow, so its `this` is not the helpers; write it as a method'
        : 'uses `this`, which is not saved with it; move what it needs inside the function',
    );
  }
  return { faults, globals: names.filter((name) => STANDARD_GLOBALS.has(name)) };
}
