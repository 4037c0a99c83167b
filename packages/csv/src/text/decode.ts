import { foreignFormat, markedEncoding, SIGNATURE_LENGTH, unmarkedEncoding } from './signatures.js';

/** The bytes at this point are no text. Whoever counts the lines makes a refusal of it. */
export class Undecodable extends Error {
  constructor(
    readonly code: 'not_text' | 'wrong_encoding',
    message: string,
  ) {
    super(message);
  }
}

const STRICT = { fatal: true, ignoreBOM: true };

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** Where the last character starts, so that what lies before it can be decoded alone. */
function boundary(bytes: Uint8Array, encoding: string): number {
  let end = bytes.length;
  if (encoding === 'utf-8') {
    while (end > 0 && end > bytes.length - 4 && bytes[--end]! >> 6 === 0b10);
  } else if (encoding.startsWith('utf-16')) {
    end -= end % 2;
    if (bytes[end - (encoding === 'utf-16le' ? 1 : 2)]! >> 2 === 0b110110) end -= 2;
  }
  return end;
}

/** The text before the first bytes that do not decode. */
function soundPrefix(bytes: Uint8Array, encoding: string): string {
  let text = '';
  for (let low = 0, high = bytes.length; low <= high; ) {
    const middle = (low + high) >>> 1;
    try {
      text = new TextDecoder(encoding, STRICT).decode(bytes.subarray(0, middle), { stream: true });
      low = middle + 1;
    } catch {
      high = middle - 1;
    }
  }
  return text;
}

class Decoder {
  readonly #given: string | undefined;
  #decoder: TextDecoder | undefined;
  #held: Uint8Array = new Uint8Array(0);

  constructor(encoding: string | undefined) {
    this.#given = encoding;
  }

  *push(piece: Uint8Array, last: boolean): Generator<string> {
    const bytes = joined(this.#held, piece);
    if (!this.#decoder && (last || bytes.length >= SIGNATURE_LENGTH)) {
      const format = foreignFormat(bytes);
      if (format) throw new Undecodable('not_text', format);
      const label = markedEncoding(bytes) ?? this.#given ?? unmarkedEncoding(bytes);
      this.#decoder = new TextDecoder(label, STRICT);
    }
    const encoding = this.#decoder?.encoding;
    const end = last ? bytes.length : encoding ? boundary(bytes, encoding) : 0;
    this.#held = bytes.slice(end);
    if (!encoding) return;
    // UTF-8 is much faster in whole pieces. In whole pieces, some Nodes take windows-1252 for Latin-1.
    const stream = encoding !== 'utf-8';
    let text: string;
    try {
      text = this.#decoder!.decode(bytes.subarray(0, end), { stream });
      if (last) text += this.#decoder!.decode();
    } catch {
      yield soundPrefix(bytes, encoding);
      throw new Undecodable(
        'wrong_encoding',
        `the bytes here are not ${encoding.toUpperCase()}; name the file's encoding with the option "encoding", such as "windows-1252" for Excel in the West`,
      );
    }
    yield text;
  }
}

/** Pieces of bytes or text as pieces of text. Nothing is ever replaced by U+FFFD. */
export async function* decode(
  pieces: AsyncIterable<string | Uint8Array>,
  encoding: string | undefined,
): AsyncGenerator<string> {
  const decoder = new Decoder(encoding);
  let isText: boolean | undefined;
  for await (const piece of pieces) {
    isText ??= typeof piece === 'string';
    if (isText !== (typeof piece === 'string'))
      throw new TypeError('a stream must not mix text and bytes');
    if (typeof piece === 'string') yield piece;
    else yield* decoder.push(piece, false);
  }
  yield* decoder.push(new Uint8Array(0), true);
}
