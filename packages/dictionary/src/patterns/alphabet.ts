/** A pattern for one character, and the places in the order of characters where its verdict turns. */
export interface Atom {
  readonly pattern: RegExp;
  readonly turns: readonly string[];
}

const alphabets = new Map<boolean, string>();

/** Every character once. Low surrogates come before high ones, so that no two make a pair. */
function alphabet(unicode: boolean): string {
  let all = alphabets.get(unicode) ?? '';
  if (all) return all;
  for (let block = 0; block < (unicode ? 0x110000 : 0x10000); block += 0x400) {
    const first = block === 0xd800 || block === 0xdc00 ? block ^ 0x400 : block;
    all += String.fromCodePoint(...Array.from({ length: 0x400 }, (_, at) => first + at));
  }
  alphabets.set(unicode, all);
  return all;
}

/** Asks the platform which characters an atom takes, so case and properties need no tables. */
export function atomOf(source: string, flags: string): Atom {
  const unicode = flags.includes('u');
  const all = alphabet(unicode);
  const characterAt = (at: number): string =>
    unicode ? String.fromCodePoint(all.codePointAt(at) ?? 0) : (all[at] ?? '\0');
  const runs = all.matchAll(new RegExp(`(?:${source}){1,50000}`, `${flags}g`));
  return {
    pattern: new RegExp(source, flags),
    turns: [...runs].flatMap((run) => [run.index, run.index + run[0].length].map(characterAt)),
  };
}
