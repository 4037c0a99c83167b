import { show } from '@relvar/core/columns';

type Chunk = string | Uint8Array;

/** The contents of a file. A string is the text itself, never a path. */
export type CsvSource =
  | Chunk
  | ArrayBuffer
  | { readonly size: number; stream(): WebStream }
  | WebStream
  | AsyncIterable<Chunk>
  | Iterable<Chunk>;

/** As much of a `ReadableStream` as is used here, so that no platform's types are needed. */
interface WebStream {
  getReader(): {
    read(): Promise<{ readonly done: boolean; readonly value?: Chunk }>;
    cancel(): Promise<void>;
  };
}

/** Work is done on pieces of this size, which keeps it in the cache and the buffers small. */
export const PIECE = 2 ** 16;
const MS_BETWEEN_PAUSES = 50;

interface Reader {
  read(): Promise<{ readonly done?: boolean; readonly value?: unknown }>;
  cancel(): Promise<unknown>;
}

function asChunk(value: unknown): Chunk | undefined {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = Object.prototype.toString.call(value) === '[object ArrayBuffer]';
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}

function readerOf(source: unknown): Reader {
  const chunk = asChunk(source);
  const given = Object(chunk === undefined ? source : [chunk]);
  if (typeof given.getReader === 'function') return given.getReader();
  if (typeof given.stream === 'function') return given.stream().getReader();
  const iterator = (given[Symbol.asyncIterator] ?? given[Symbol.iterator])?.call(given);
  if (!iterator) {
    throw new TypeError(`expected text, bytes, a Blob or a stream, got ${show(source)}`);
  }
  return {
    read: async () => iterator.next(),
    async cancel() {
      // A Node stream's iterator cannot return while a read waits.
      given.destroy?.();
      await iterator.return?.();
    },
  };
}

/** Settles as `promise` does, or sooner if the signal aborts. */
function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    if (signal.aborted) abort();
  });
}

/** Any source as small pieces. It closes a stream however the reading ends. */
export class Source {
  read = 0;
  readonly total: number | undefined;
  readonly #source: unknown;
  readonly #signal: AbortSignal | undefined;

  constructor(source: CsvSource, signal?: AbortSignal) {
    const blob = Object(source) as { size?: number; stream?: unknown };
    this.total = asChunk(source)?.length ?? (blob.stream ? blob.size : undefined);
    this.#source = source;
    this.#signal = signal;
  }

  async *pieces(): AsyncGenerator<Chunk> {
    const signal = this.#signal;
    const reader = readerOf(this.#source);
    let paused = Date.now();
    try {
      for (;;) {
        const { done, value } = await (signal
          ? unlessAborted(reader.read(), signal)
          : reader.read());
        if (done) return;
        const chunk = asChunk(value);
        if (chunk === undefined) {
          throw new TypeError(`a stream must give text or bytes, but gave ${show(value)}`);
        }
        for (let at = 0; at < chunk.length; at += PIECE) {
          // A source in memory never waits, and would keep timers and the screen from their turn.
          if (Date.now() - paused > MS_BETWEEN_PAUSES) {
            await new Promise((resolve) => setTimeout(resolve));
            paused = Date.now();
          }
          signal?.throwIfAborted();
          const piece =
            typeof chunk === 'string'
              ? chunk.slice(at, at + PIECE)
              : chunk.subarray(at, at + PIECE);
          this.read += piece.length;
          yield piece;
        }
      }
    } finally {
      reader.cancel().catch(() => {});
    }
  }
}
