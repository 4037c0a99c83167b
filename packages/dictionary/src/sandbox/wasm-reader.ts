/** Steps through a WebAssembly binary. It knows the instructions that the engine is compiled to. */
export class WasmReader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.at++]!;
  }

  /** An unsigned LEB128 number. It also steps over a signed one. */
  number(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (!(byte & 0x80)) return value;
    }
  }

  /** Bytes that follow their count. */
  sized(): Uint8Array {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }

  skip(numbers: number): void {
    for (let left = numbers; left > 0; left--) this.number();
  }

  /** Steps over one instruction, and says whether it is one that can take long. */
  instruction(): 'loop' | 'bulk' | undefined {
    const code = this.byte();
    if (code === 0xfc) return this.#prefixed();
    if (code === 0x0e) this.skip(this.number() + 1);
    else if (code === 0x43) this.at += 4;
    else if (code === 0x44) this.at += 8;
    else this.skip(immediatesOf(code));
    return code === 0x03 ? 'loop' : undefined;
  }

  #prefixed(): 'bulk' | undefined {
    const code = this.number();
    // Saturating conversions.
    if (code <= 7) return undefined;
    // `memory.copy` names two memories, and `memory.fill` one.
    if (code !== 10 && code !== 11) throw new Error(`unknown instruction 0xfc ${code}`);
    this.skip(12 - code);
    return 'bulk';
  }
}

/** How many numbers follow each opcode, by range. */
const IMMEDIATES: readonly (readonly [first: number, last: number, count: number])[] = [
  [0x20, 0x24, 1], // variables
  [0x41, 0x42, 1], // integer constants
  [0x45, 0xc4, 0], // arithmetic
  [0x28, 0x3e, 2], // loads and stores
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0d, 1], // br, br_if
  [0x0f, 0x0f, 0], // return
  [0x10, 0x10, 1], // call
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [0x3f, 0x40, 1], // memory.size, memory.grow
];

function immediatesOf(code: number): number {
  for (const range of IMMEDIATES) if (range[0] <= code && code <= range[1]) return range[2];
  throw new Error(`unknown instruction 0x${code.toString(16)}`);
}
