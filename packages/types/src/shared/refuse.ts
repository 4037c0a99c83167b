/** Refuses a value, quoting only the start of a long one. */
export function refuse(value: unknown, cause: string): never {
  const text = `${value}`;
  throw TypeError(`${JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text)} ${cause}`);
}
