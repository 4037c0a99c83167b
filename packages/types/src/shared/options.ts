/** Inclusive limits. */
export interface Bounds<Limit> {
  readonly min?: Limit;
  readonly max?: Limit;
}

/** Throws unless each option is a known one, and its `typeof` is among those listed for it. */
export const expectOptions = (options: object, known: Record<string, string>): void => {
  if (
    {}.toString.call(options) !== '[object Object]' ||
    Object.entries(options).some(([name, value]) => !`${known[name]}`.includes(typeof value))
  ) {
    throw TypeError(`expected options ${JSON.stringify(known)}`);
  }
};
