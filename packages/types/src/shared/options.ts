/** Throws unless each option is a known one, and its `typeof` is among those listed for it. */
export function expectOptions(options: object, known: Record<string, string>): void {
  if (options?.constructor !== Object) throw TypeError('options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (!`${known[name]}`.split('|').includes(typeof value)) {
      throw TypeError(`bad option ${name}; expected ${JSON.stringify(known).replace(/"/g, '')}`);
    }
  }
}
