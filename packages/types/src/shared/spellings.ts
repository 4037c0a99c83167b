/** Unicode full case folding with canonical equivalence, the same in every locale. */
export function foldCase(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[^\u0131a-z]/gu, (character) => character.toLowerCase().toUpperCase().toLowerCase())
    .normalize('NFD');
}

/** The choice that a text is most likely a slip for, if any is close. */
export function nearest(text: string, choices: readonly string[]): string | undefined {
  if (text.length > 64) return undefined;
  const typed = text.trim().toLowerCase();
  let best: string | undefined;
  let fewest = Math.min(Math.ceil(typed.length / 3) + 2, Math.max(typed.length, 1));
  for (const choice of choices) {
    if (Math.abs(choice.length - typed.length) >= fewest) continue;
    const meant = choice.toLowerCase();
    let edits = Array.from({ length: meant.length + 1 }, (_, at) => at);
    for (let i = 0; i < typed.length; i++) {
      const next = [i + 1];
      for (let j = 0; j < meant.length; j++) {
        next.push(
          Math.min(next[j]! + 1, edits[j + 1]! + 1, edits[j]! + Number(typed[i] !== meant[j])),
        );
      }
      edits = next;
    }
    if (edits[meant.length]! < fewest) {
      fewest = edits[meant.length]!;
      best = choice;
    }
  }
  return best;
}

/** Some choices for a message, cut short if they are many. */
export function listChoices(choices: readonly string[]): string {
  const shown = choices.slice(0, 8).map((choice) => JSON.stringify(choice.slice(0, 30)));
  return shown.join(', ') + (choices.length > 8 ? ` and ${choices.length - 8} more` : '');
}

/** Throws unless this is a list of strings. */
export function expectStrings(what: string, list: unknown): void {
  if (!Array.isArray(list) || list.some((item) => typeof item !== 'string')) {
    throw TypeError(`${what} must be an array of strings`);
  }
}
