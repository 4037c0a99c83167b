const { stdout, stderr, env } = process;

const CONTROLS = /(?![\n\t])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const COLOURS = { red: 31, green: 32, yellow: 33 };

let closed = false;

/** Text in which a terminal would act on nothing but line feeds and tabs. Valid JSON stays valid. */
export function harmless(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function coloured(colour: keyof typeof COLOURS, text: string): string {
  const plain = !stdout.isTTY || env.NO_COLOR || env.TERM === 'dumb';
  return plain ? text : `\x1b[${COLOURS[colour]}m${text}\x1b[39m`;
}

export function ignoreClosedPipes(): void {
  // Each write learns of its own failure, in `print`.
  for (const stream of [stdout, stderr]) stream.on('error', () => {});
}

/** Writes to standard output, and tells whether anyone still reads it. */
export async function print(text: string): Promise<boolean> {
  if (closed) return false;
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
    stdout.write(text, resolve),
  );
  if (error && error.code !== 'EPIPE') throw new Error(`cannot write the output: ${error.message}`);
  closed = Boolean(error);
  return !closed;
}

export function printJson(value: unknown): Promise<boolean> {
  return print(`${harmless(JSON.stringify(value, null, 2))}\n`);
}

/** A line that is no part of the result. */
export function note(text: string): void {
  stderr.write(`${harmless(text)}\n`);
}

export async function flush(): Promise<void> {
  for (const stream of [stdout, stderr]) await new Promise((resolve) => stream.write('', resolve));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
