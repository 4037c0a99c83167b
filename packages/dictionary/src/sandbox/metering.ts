import { WasmReader } from './wasm-reader.js';

/** The name under which a metered binary exports its stack pointer. */
export const STACK_POINTER = 'stack';

const SECTION = { import: 2, global: 6, export: 7, code: 10 };
const [GET, SET, CONST, CALL, IF, END] = [0x23, 0x24, 0x41, 0x10, 0x04, 0x0b];
const [SUB, LESS, SHIFT_RIGHT, NO_RESULT] = [0x6b, 0x48, 0x76, 0x40];
const MUTABLE_I32_FROM_ZERO = [0x7f, 1, CONST, 0, END];

type Bytes = ArrayLike<number>;

function join(parts: readonly Bytes[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function leb(value: number): number[] {
  return value < 128 ? [value] : [(value & 0x7f) | 0x80, ...leb(value >>> 7)];
}

function sized(bytes: Bytes): Uint8Array {
  return join([leb(bytes.length), bytes]);
}

function append(list: WasmReader, items: readonly Bytes[]): Uint8Array {
  return join([leb(list.number() + items.length), list.rest(), ...items]);
}

function functionIndex(imports: WasmReader, name: string): number {
  let index = 0;
  for (let left = imports.number(); left > 0; left--) {
    imports.sized();
    if (String.fromCharCode(...imports.sized()) === name) return index;
    // The only import that is no function is the memory, with its flags and its two limits.
    const isFunction = imports.byte() === 0;
    imports.skip(isFunction ? 1 : 3);
    if (isFunction) index++;
  }
  throw new Error(`the engine has no import "${name}"`);
}

/** Takes one from `fuel`, and asks `refuel` for more when there is none. */
function loopCharge(fuel: number, refuel: number): number[] {
  const spend = [GET, fuel, CONST, 1, SUB, SET, fuel];
  const ask = [CONST, 0, CALL, ...leb(refuel), SET, fuel];
  return [...spend, GET, fuel, CONST, 0, LESS, IF, NO_RESULT, ...ask, END];
}

/** Takes one from `fuel` for each 64 of the byte count that is on top of the stack. */
function bulkCharge(fuel: number, spare: number): number[] {
  return [SET, spare, GET, spare, GET, fuel, GET, spare, CONST, 6, SHIFT_RIGHT, SUB, SET, fuel];
}

function meterFunction(body: WasmReader, charges: Record<'loop' | 'bulk', Bytes>): Uint8Array {
  const parts: Bytes[] = [];
  let done = 0;
  body.skip(2 * body.number());
  while (!body.done) {
    const start = body.at;
    const kind = body.instruction();
    if (!kind) continue;
    const place = kind === 'loop' ? body.at : start;
    parts.push(body.bytes.subarray(done, place), charges[kind]);
    done = place;
  }
  return sized(join([...parts, body.bytes.subarray(done)]));
}

/**
 * Makes every loop of a WebAssembly binary burn fuel. When it runs out, the binary calls the import
 * `refuel`, which returns a new amount or throws.
 *
 * QuickJS has an interrupt of its own, but it polls only between bytecodes and in regular
 * expressions. One call of a built-in, such as `Array(2 ** 32 - 1).includes(1)`, outlasts it.
 */
export function meter(binary: Uint8Array, refuel: string): Uint8Array<ArrayBuffer> {
  const file = new WasmReader(binary.subarray(8));
  const sections: [id: number, contents: Uint8Array][] = [];
  while (!file.done) sections.push([file.byte(), file.sized()]);
  const read = (id: number) => new WasmReader(sections.find(([other]) => other === id)![1]);

  const fuel = read(SECTION.global).number();
  const charges = {
    loop: loopCharge(fuel, functionIndex(read(SECTION.import), refuel)),
    bulk: bulkCharge(fuel, fuel + 1),
  };
  const code = read(SECTION.code);
  const bodies = Array.from({ length: code.number() }, () =>
    meterFunction(new WasmReader(code.sized()), charges),
  );
  const name = sized(Array.from(STACK_POINTER, (letter) => letter.charCodeAt(0)));
  const changed = new Map([
    [SECTION.global, append(read(SECTION.global), [MUTABLE_I32_FROM_ZERO, MUTABLE_I32_FROM_ZERO])],
    // Kind 3 is a global, and the first of those is the stack pointer.
    [SECTION.export, append(read(SECTION.export), [[...name, 3, 0]])],
    [SECTION.code, join([leb(bodies.length), ...bodies])],
  ]);
  return join([
    binary.subarray(0, 8),
    ...sections.flatMap(([id, contents]) => [[id], sized(changed.get(id) ?? contents)]),
  ]);
}
