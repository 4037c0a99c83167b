import { correctionFor, firstStandIn, screenFor } from './misreadings.js';
import { foreignFormat, markedEncoding, SIGNATURE_LENGTH, unmarkedEncoding } from './signatures.js';

/** The bytes at this point are no text. Whoever counts the lines makes a refusal of it. */
export class Undecodable extends Error {
  constructor(
    readonly code: 'not_text' | 'wrong_encoding' | 'too_large',
    message: string,
  ) {
    super(message);
  }
}

const STRICT = { fatal: true, ignoreBOM: true };
const LF = 0x0a;
const CR = 0x0d;

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** Where a last character that may be cut short starts, so that what lies before it can be decoded alone. */
function boundary(bytes: Uint8Array, encoding: string): number {
  let end = bytes.length;
  if (encoding === 'utf-8') {
    if (bytes[end - 1]! < 0x80) return end;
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

/** Decodes one file, a piece at a time. It gives the lines before a fault, and then throws. */
interface Reader {
  readonly encoding: string;
  read(bytes: Uint8Array, last: boolean): Generator<string>;
}

/** Takes pieces that end between characters. */
function unicodeReader(decoder: TextDecoder): Reader {
  const { encoding } = decoder;
  return {
    encoding,
    *read(bytes, last) {
      let text: string;
      try {
        // UTF-8 is much faster in whole pieces.
        text = decoder.decode(bytes, { stream: encoding !== 'utf-8' && !last });
      } catch {
        yield soundPrefix(bytes, encoding);
        throw new Undecodable(
          'wrong_encoding',
          `the bytes here are not ${encoding.toUpperCase()}; name the file's encoding with the option "encoding", such as "windows-1252" for Excel in the West`,
        );
      }
      yield text;
    },
  };
}

function legacyReader(encoding: string): Reader {
  // The standard has one decoder for both, but some Nodes have a poorer one for GBK.
  const label = encoding === 'gbk' ? 'gb18030' : encoding;
  const decoder = new TextDecoder(label, STRICT);
  const correct = correctionFor(encoding);
  const screen = screenFor(encoding);

  function* readPart(part: Uint8Array, startsLine: boolean, last: boolean): Generator<string> {
    const invalid = screen ? part.findIndex(screen) : -1;
    const bytes = invalid < 0 ? part : part.subarray(0, invalid);
    let sound = invalid < 0;
    let text: string;
    try {
      // Unless they stream, some Nodes take windows-1252 for Latin-1.
      text = decoder.decode(bytes, { stream: true }) + (last ? decoder.decode() : '');
    } catch {
      sound = false;
      text = startsLine ? soundPrefix(bytes, label) : '';
    }
    const standIn = firstStandIn(text, encoding);
    yield correct(standIn < 0 ? text : text.slice(0, standIn));
    if (sound && standIn < 0) return;
    throw new Undecodable(
      'wrong_encoding',
      `the bytes here are not ${encoding.toUpperCase()}, or are a character that this platform cannot decode; save the file as UTF-8, or name another encoding with the option "encoding"`,
    );
  }

  return {
    encoding,
    *read(bytes, last) {
      // A piece may start inside a character. Only from a line's start can it be decoded afresh.
      const secondLine = bytes.findIndex((byte) => byte === LF || byte === CR) + 1 || bytes.length;
      yield* readPart(bytes.subarray(0, secondLine), false, false);
      yield* readPart(bytes.subarray(secondLine), true, last);
    },
  };
}

class Decoder {
  readonly #given: string | undefined;
  #reader: Reader | undefined;
  #held: Uint8Array = new Uint8Array(0);

  constructor(encoding: string | undefined) {
    this.#given = encoding;
  }

  *push(piece: Uint8Array, last: boolean): Generator<string> {
    const bytes = joined(this.#held, piece);
    if (!this.#reader && (last || bytes.length >= SIGNATURE_LENGTH)) {
      const format = foreignFormat(bytes);
      if (format) throw new Undecodable('not_text', format);
      const label = markedEncoding(bytes) ?? this.#given ?? unmarkedEncoding(bytes);
      const decoder = new TextDecoder(label, STRICT);
      const { encoding } = decoder;
      this.#reader = encoding.startsWith('utf-') ? unicodeReader(decoder) : legacyReader(encoding);
    }
    const reader = this.#reader;
    const end = last ? bytes.length : reader ? boundary(bytes, reader.encoding) : 0;
    this.#held = bytes.slice(end);
    if (reader) yield* reader.read(bytes.subarray(0, end), last);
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
