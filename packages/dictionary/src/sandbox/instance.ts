import load from '@jitl/quickjs-wasmfile-release-sync/emscripten-module';
import { binary } from '../../engine/quickjs.js';
import { meter, STACK_POINTER } from './metering.js';

const PAGE = 65_536;
/** What the pinned build calls the import behind `callbacks.shouldInterrupt`. */
const INTERRUPT_IMPORT = 'i';

/** QuickJS's C interface, as far as it is used here. Every number but a count is an address. */
export interface QuickJs {
  readonly HEAPU8: Uint8Array;
  callbacks: {
    /** Metering calls this for more fuel. */
    shouldInterrupt(): number;
    callFunction(_: unknown, context: number, self: number, count: number, args: number): number;
    freeHostRef(): void;
  };
  lengthBytesUTF8(text: string): number;
  stringToUTF8(text: string, address: number, room: number): void;
  UTF8ToString(address: number): string;
  _malloc(size: number): number;
  _free(address: number): void;
  _QTS_NewRuntime(): number;
  _QTS_RuntimeSetMaxStackSize(runtime: number, size: number): void;
  _QTS_NewContext(runtime: number, intrinsics: 0): number;
  _QTS_Eval(context: number, code: number, size: number, name: number, a: 0, b: 0): number;
  _QTS_NewFunction(context: number, name: number, arity: number, a: 0, id: number): number;
  _QTS_Call(context: number, fn: number, self: number, count: number, args: number): number;
  _QTS_ArgvGetJSValueConstPointer(args: number, index: number): number;
  _QTS_ResolveException(context: number, value: number): number;
  _QTS_GetUndefined(): number;
  _QTS_NewFloat64(context: number, value: number): number;
  _QTS_NewString(context: number, text: number): number;
  _QTS_GetString(context: number, value: number): number;
  _QTS_FreeCString(context: number, text: number): void;
  _QTS_FreeValuePointer(context: number, value: number): void;
}

export interface Instance {
  readonly quickJs: QuickJs;
  readonly stackPointer: WebAssembly.Global;
}

let compiled: Promise<WebAssembly.Module> | undefined;

function compile(): Promise<WebAssembly.Module> {
  const text = atob(binary);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return WebAssembly.compile(meter(bytes, INTERRUPT_IMPORT));
}

/** A metered QuickJS in a memory of fixed size. Pages that it never touches cost nothing. */
export async function instantiate(size: number, onExhausted: () => void): Promise<Instance> {
  compiled ??= compile();
  const module = await compiled;
  const pages = Math.floor(size / PAGE);
  const wasmMemory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  wasmMemory.grow = () => {
    onExhausted();
    throw new RangeError('the memory is full');
  };
  let stackPointer: unknown;
  const quickJs = await new Promise((resolve, reject) => {
    (load as unknown as (options: object) => Promise<unknown>)({
      wasmMemory,
      // Starting up runs loops too.
      callbacks: { shouldInterrupt: () => 1000 },
      print() {},
      printErr() {},
      instantiateWasm(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void) {
        WebAssembly.instantiate(module, imports).then((instance) => {
          stackPointer = instance.exports[STACK_POINTER];
          done(instance);
        }, reject);
      },
    }).then(resolve, reject);
  });
  return { quickJs, stackPointer } as Instance;
}
