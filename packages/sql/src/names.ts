/** PostgreSQL cuts longer names without a word. */
const MAX_BYTES = 63;

/** Starts the names of the store's own tables, indexes and subqueries. */
export const OWN = 'relvar_';

/** The start of the name of an index or a table that a store has made, for JavaScript and for PostgreSQL. */
export const OWN_OBJECT = `^${OWN}(key|gaps|reference|staging|spare)_`;

export const RESERVED_TABLE = /^(relvar|sqlite|pg|pragma)_/i;
export const RESERVED_COLUMN = /^(ctid|tableoid|[xc](min|max))$/i;

const bytesIn = (name: string): number => new TextEncoder().encode(name).length;

/** SQL names for these. Each stays as it is unless an engine could not keep it, or keep it apart. */
export function sqlNames(names: readonly string[], reserved: RegExp): string[] {
  const taken = new Set<string>();
  const claim = (name: string): boolean => {
    const usable =
      /^[^\0\p{Cs}]+$/u.test(name) && bytesIn(name) <= MAX_BYTES && !reserved.test(name);
    return usable && taken.size < taken.add(name.toLowerCase()).size;
  };
  const kept = names.map(claim);
  return names.map((name, at) => {
    if (kept[at]) return name;
    const stem = [
      ...`${reserved.test(name) ? '_' : ''}${name.slice(0, MAX_BYTES)}`.replace(
        /[\0\p{Cs}]/gu,
        '_',
      ),
    ];
    while (bytesIn(stem.join('')) > MAX_BYTES - 8) stem.pop();
    const prefix = reserved.test(`${stem.join('')}_`) ? '_' : '';
    let number = 1;
    while (!claim(`${prefix}${stem.join('')}_${number}`)) number++;
    return `${prefix}${stem.join('')}_${number}`;
  });
}
