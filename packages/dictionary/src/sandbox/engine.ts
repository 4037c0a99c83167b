import { SandboxError } from '../messages/sandbox-error.js';
import { type Instance, instantiate, type QuickJs } from './instance.js';
import { type Limits, now, pastLimit } from './limits.js';

/** Turns of a loop between two looks at the clock: some tens of microseconds. */
const FUEL = 20_000;

/** A number and a text for the other side, which answers with a text. No text may hold a NUL. */
export type Exchange = (subject: number, text: string) => string;

/**
 * One QuickJS context under limits. It runs one program, and only texts pass in and out. A call
 * that is stopped leaves QuickJS halfway through a change, so its memory is then put back as it was
 * when the program had just started.
 */
export class Engine {
  /** Goes up whenever the program forgets all that it was told. */
  generation = 0;
  readonly #limits: Limits;
  #instance!: Instance;
  #js!: QuickJs;
  #context = 0;
  #program = 0;
  #arguments!: { readonly address: number; readonly view: Uint32Array };
  #pristine!: { readonly memory: Uint8Array; readonly stackPointer: number };
  #depth = 0;
  #deadline: number | undefined = Infinity;
  #exhausted = false;

  private constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** `program` is an expression for a function that takes the host's exchange and gives its own. */
  static async start(limits: Limits, program: string, host: (text: string) => string) {
    const engine = new Engine(limits);
    const instance = await instantiate(limits.memoryLimit, () => {
      engine.#exhausted = true;
    });
    engine.#boot(instance, program, host);
    return engine;
  }

  /** Whether a call is under way, so that the caller is an answer to one of its questions. */
  get busy(): boolean {
    return this.#depth > 0;
  }

  /** Calls the program. A call from inside another shares its limits, and its fate. */
  send(subject: number, text: string): string {
    if (this.#depth++ === 0) this.#deadline = undefined;
    try {
      const js = this.#js;
      const reply = this.#call(
        this.#program,
        js._QTS_NewFloat64(this.#context, subject),
        this.#newString(text),
      );
      const result = this.#readString(reply);
      js._QTS_FreeValuePointer(this.#context, reply);
      return result;
    } catch (error) {
      const failure = this.#explain(error);
      if (this.#depth === 1) this.#restore();
      throw failure;
    } finally {
      this.#depth--;
    }
  }

  #boot(instance: Instance, program: string, host: (text: string) => string): void {
    const js = instance.quickJs;
    this.#instance = instance;
    this.#js = js;
    js.callbacks = {
      shouldInterrupt: () => this.#refuel(),
      callFunction: (_, _context, _self, _count, args) => {
        const answer = host(this.#readString(js._QTS_ArgvGetJSValueConstPointer(args, 0)));
        this.#refuel();
        return this.#newString(answer);
      },
      freeHostRef() {},
    };
    const runtime = js._QTS_NewRuntime();
    js._QTS_RuntimeSetMaxStackSize(runtime, this.#limits.stackLimit);
    const context = js._QTS_NewContext(runtime, 0);
    const address = js._malloc(8);
    this.#context = context;
    this.#arguments = { address, view: new Uint32Array(js.HEAPU8.buffer, address, 2) };
    const name = this.#write('sandbox');
    const size = js.lengthBytesUTF8(program);
    const start = js._QTS_Eval(context, this.#write(program), size, name, 0, 0);
    const ask = js._QTS_NewFunction(context, name, 1, 0, 1);
    this.#program = this.#call(start, ask, js._QTS_NewFloat64(context, 0));
    // The heap grows upwards, so a block larger than any gap lies above all that is in use.
    const end = js._malloc(2 ** 20);
    js._free(end);
    this.#pristine = {
      memory: js.HEAPU8.slice(0, end + 2 ** 20 + 2 ** 17),
      stackPointer: instance.stackPointer.value,
    };
  }

  #restore(): void {
    this.#js.HEAPU8.set(this.#pristine.memory);
    this.#instance.stackPointer.value = this.#pristine.stackPointer;
    this.#exhausted = false;
    this.generation++;
  }

  #refuel(): number {
    this.#checkMemory();
    // Most calls end before their first look at the clock, and so never pay for one.
    this.#deadline ??= now() + this.#limits.timeLimit;
    if (now() > this.#deadline) throw pastLimit('time', this.#limits);
    return FUEL;
  }

  /** Stored code could catch QuickJS's own error and go on, so the host keeps the record. */
  #checkMemory(): void {
    if (this.#exhausted) throw pastLimit('memory', this.#limits);
  }

  #explain(error: unknown): unknown {
    if (this.#exhausted) return pastLimit('memory', this.#limits);
    // The host's stack may end before the engine's does. Firefox calls that an InternalError.
    if (/^(Range|Internal)Error: .*(call stack|recursion)/.test(`${error}`)) {
      return pastLimit('stack', this.#limits);
    }
    return error instanceof WebAssembly.RuntimeError
      ? new SandboxError('crashed', `crashed the engine: ${error.message}`)
      : error;
  }

  /** Takes over the two arguments, and gives a value that the caller must free. */
  #call(fn: number, first: number, second: number): number {
    const js = this.#js;
    const context = this.#context;
    const { address, view } = this.#arguments;
    view[0] = first;
    view[1] = second;
    const result = js._QTS_Call(context, fn, js._QTS_GetUndefined(), 2, address);
    this.#checkMemory();
    if (js._QTS_ResolveException(context, result)) {
      throw new SandboxError('crashed', 'broke the code that carries values out of the sandbox');
    }
    js._QTS_FreeValuePointer(context, first);
    js._QTS_FreeValuePointer(context, second);
    return result;
  }

  #write(text: string): number {
    const room = this.#js.lengthBytesUTF8(text) + 1;
    const address = this.#js._malloc(room);
    if (!address) throw pastLimit('memory', this.#limits);
    this.#js.stringToUTF8(text, address, room);
    return address;
  }

  #newString(text: string): number {
    const address = this.#write(text);
    const value = this.#js._QTS_NewString(this.#context, address);
    this.#js._free(address);
    this.#checkMemory();
    return value;
  }

  #readString(value: number): string {
    const address = this.#js._QTS_GetString(this.#context, value);
    this.#checkMemory();
    const text = this.#js.UTF8ToString(address);
    this.#js._QTS_FreeCString(this.#context, address);
    return text;
  }
}
