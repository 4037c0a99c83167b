/** Refuses a value, quoting only the start of a long one. */
export const refuse = (value: unknown, cause: string): never => {
  throw TypeError(`${JSON.stringify(`${value}`.replace(/^(.{60}).+/s, '$1...'))} ${cause}`);
};
