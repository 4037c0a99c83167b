import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { parse } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { show } from '@relvar/core/columns';
import { at } from './failure.js';
import type { FileFlags } from './file-flags.js';

/** A file of rows. */
export interface Input {
  /** As messages name it. */
  readonly label: string;
  /** The name of its relvar, as a flag or the file's own name gives it. */
  readonly name: string;
  /** Whether a flag gave that name. */
  readonly named: boolean;
  /** JSON is one object on each line, or an array of them. */
  readonly format: 'csv' | 'json';
  readonly size: number | undefined;
  open(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Each read of a file waits for another thread, so few large ones are quicker. */
const READ_AT_ONCE = 2 ** 20;

const streamOf = (path: string): AsyncIterable<Uint8Array> =>
  path === '-' ? process.stdin : createReadStream(path, { highWaterMark: READ_AT_ONCE });

export async function bytesOf(path: string, limit = Infinity): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of streamOf(path)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) throw new Error(`it is larger than ${limit} bytes`);
  }
  return Buffer.concat(chunks);
}

/** Enough of a file's start to hold the header of gzip, and some of what it unpacks to. */
const START = 1024;

function unpacked(start: Uint8Array): Uint8Array {
  if (start[0] !== 0x1f || start[1] !== 0x8b) return start;
  try {
    return gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    // Reading the file will say what is wrong with it.
    return start;
  }
}

function formatOf(extension: string, start: Uint8Array): Input['format'] {
  if (/^\.(csv|tsv)$/i.test(extension)) return 'csv';
  // Dropping the zeros and the marks of any encoding leaves enough to see a brace.
  const text = Buffer.from(
    unpacked(start)
      .subarray(0, START)
      .filter((byte) => byte > 0 && byte < 128),
  ).toString();
  const isJson = /^\.(jsonl?|ndjson)$/i.test(extension) || /^\s*(\[\s*)?\{\s*["}]/.test(text);
  return isJson ? 'json' : 'csv';
}

async function openInput(path: string, flags: FileFlags, replay: boolean): Promise<Input> {
  const { name: stem, ext } = parse(path === '-' ? 'stdin' : path.replace(/\.gz$/i, ''));
  const own = flags.relvar?.find((flag) => flag.startsWith(`${path}=`))?.slice(path.length + 1);
  const given = own ?? flags.relvar?.find((flag) => !flag.includes('='));
  const stats = path === '-' ? undefined : await stat(path);
  const size = stats?.isFile() ? stats.size : undefined;

  const chunks = streamOf(path)[Symbol.asyncIterator]();
  const held: Uint8Array[] = [];
  // A pipe can be read only once, so where it is needed twice it is kept.
  const wanted = size === undefined && replay ? Infinity : START;
  for (let read = 0; read < wanted; ) {
    const next = await chunks.next();
    if (next.done) break;
    held.push(next.value);
    read += next.value.length;
  }
  if (size !== undefined) await chunks.return?.();
  async function* pipe(): AsyncGenerator<Uint8Array> {
    yield* held;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return {
    label: path === '-' ? '(stdin)' : path,
    name: given ?? stem,
    named: given !== undefined,
    format: formatOf(
      flags.from ? `.${flags.from}` : ext,
      Buffer.concat(held.slice(0, START)).subarray(0, START),
    ),
    size,
    open: () => (size !== undefined ? streamOf(path) : replay ? held : pipe()),
  };
}

/** With `replay`, each input can be opened more than once. */
export async function openInputs(
  paths: readonly string[],
  flags: FileFlags,
  replay: boolean,
): Promise<Input[]> {
  const stray = flags.relvar?.find(
    (flag) => flag.includes('=') && !paths.some((path) => flag.startsWith(`${path}=`)),
  );
  if (stray !== undefined) throw new Error(`--relvar ${show(stray)} names none of the files`);
  const inputs: Input[] = [];
  for (const path of new Set(paths))
    inputs.push(await at(path, () => openInput(path, flags, replay)));
  return inputs;
}
