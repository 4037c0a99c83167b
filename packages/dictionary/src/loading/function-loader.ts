import { foldArgument, patternsIn } from '../format/arguments.js';
import {
  type Identity,
  keyOf,
  type Source,
  type StoredDefinition,
  type StoredFunction,
  type StoredType,
  textOf,
} from '../format/format.js';
import { locating, malformed } from '../format/json-shape.js';
import { notesOf } from '../format/notes.js';
import type { CheckedDictionary } from '../format/read-dictionary.js';
import { DictionaryError } from '../messages/dictionary-error.js';
import { printable, quote } from '../messages/display.js';
import { SandboxError, UnfitArgument } from '../messages/sandbox-error.js';
import { isolatedAs } from '../packs/isolation.js';
import {
  type AnyFunction,
  assemble,
  type Behaviour,
  provenanceOf,
  setProvenance,
  traitsOf,
} from '../packs/pack-type.js';
import type { Packs } from '../packs/packs.js';
import { packTypesIn } from '../packs/unportable.js';
import { PatternProver } from '../patterns/pattern-prover.js';
import { storeDefinition } from '../saving/function-saver.js';
import { takesSecondArgument } from '../source/free-variables.js';
import { portableSource } from '../source/portable-source.js';
import { parseFunction } from '../source/syntax.js';
import type { Evaluator } from './evaluator.js';
import { ExpressionWriter } from './expression-writer.js';

/** `@relvar/core` asks a function, through this key, whether another one means the same. */
const EQUALS = Symbol.for('relvar.equals.v1');

const EVALUATORS =
  "pass the option `evaluate`: `trusted` for a dictionary of your own, or `await sandbox()` for anyone else's";

function hasSource(fn: AnyFunction, source: string): boolean {
  try {
    return (provenanceOf(fn).source ?? portableSource(fn)) === source;
  } catch {
    return false;
  }
}

/** A type gives a function among its arguments only text or its own values, which are no bad input. */
function givenNoInput(fn: AnyFunction, path: string): AnyFunction {
  const guarded = (...args: unknown[]): unknown => {
    try {
      return Reflect.apply(fn, undefined, args);
    } catch (error) {
      if (!(error instanceof UnfitArgument)) throw error;
      throw new SandboxError(
        'unsupported_value',
        `${path} cannot be given its value: ${error.message}`,
      );
    }
  };
  return isolatedAs(guarded, fn);
}

/** Turns the stored functions of one dictionary back into functions. */
export class FunctionLoader {
  readonly #checked: CheckedDictionary;
  readonly #definitions: ReadonlyMap<string, StoredDefinition>;
  readonly #packs: Packs;
  readonly #evaluate: Evaluator | undefined;
  readonly #presentGlobals = new Set<string>();
  readonly #prover = new PatternProver();

  constructor(checked: CheckedDictionary, packs: Packs, evaluate: Evaluator | undefined) {
    this.#checked = checked;
    this.#definitions = new Map(checked.dictionary.definitions?.map((each) => [keyOf(each), each]));
    this.#packs = packs;
    this.#evaluate = evaluate;
  }

  /** `type` is given for a serializer, which may call it. */
  load(stored: StoredFunction, path: string, type?: StoredFunction): AnyFunction {
    if (typeof stored === 'string') return globalThis[stored];
    if ('source' in stored) return this.#loadSource(stored.source, path, type);
    const traits = traitsOf(this.#loadType(stored, path));
    const fn = traits?.[stored.member ?? 'validate'];
    if (!fn) throw malformed(path, `this type has no ${stored.member ?? 'predicate'}`);
    setProvenance(fn, { definition: this.#definitions.get(keyOf(stored)) });
    return fn;
  }

  #loadArgument(stored: StoredFunction, path: string): AnyFunction {
    return this.#evaluate?.isolated && typeof stored !== 'string' && 'source' in stored
      ? this.#withSource(givenNoInput(this.load(stored, path), path), textOf(stored.source))
      : this.load(stored, path);
  }

  #loadSource(stored: Source, path: string, type?: StoredFunction): AnyFunction {
    const source = textOf(stored);
    const fn =
      type && this.#evaluate?.isolated
        ? this.#isolatedSerializer(source, path, type)
        : (this.#run(path, (writer) => writer.function({ source })) as AnyFunction);
    return this.#withSource(fn, source);
  }

  #withSource(fn: AnyFunction, source: string): AnyFunction {
    setProvenance(fn, { source });
    return Object.defineProperties(fn, {
      [EQUALS]: { value: (other: AnyFunction) => hasSource(other, source) },
      toString: { value: () => source },
    });
  }

  /** No function of the host may enter, so the serializer gets a copy of its type in there. */
  #isolatedSerializer(source: string, path: string, type: StoredFunction): AnyFunction {
    const inside = this.#run(path, (writer) => {
      const fn = writer.function({ source });
      if (!takesSecondArgument(parseFunction(source))) return fn;
      this.#expectPortable(type, 'this serializer takes its type, and so needs', path);
      return `((fn,type)=>(value)=>fn(value,type))(${fn},${writer.function(type)})`;
    }) as (value: unknown) => unknown;
    return isolatedAs((value: unknown) => inside(value), inside);
  }

  #loadType(stored: StoredType, path: string): AnyFunction {
    const factory = this.#packs.find(stored);
    if (!factory && !(this.#evaluate && this.#hasSource(stored))) throw this.#missing(stored, path);
    const installed = factory && this.#mayRunHere(stored, path);
    const args = foldArgument<unknown>(stored.arguments ?? [], {
      scalar: (value) => value,
      bigint: BigInt,
      regexp: (pattern) => pattern,
      type: (part) => this.#loadArgument(part, path),
      array: Object.freeze,
      object: Object.freeze,
    }) as unknown[];
    const make = () => (installed ? factory(...args) : this.#typeFromSource(stored, args, path));
    return locating(path, make, 'the type cannot be made: ');
  }

  #hasSource(identity: Identity): boolean {
    const definition = this.#definitions.get(keyOf(identity));
    return definition !== undefined && notesOf(definition).portable !== false;
  }

  /** The first type in a stored function that runs only as its installed pack has it. */
  #unportableIn(stored: StoredFunction): StoredType | undefined {
    return packTypesIn(stored).find((type) => {
      const installed = this.#packs.find(type)?.['~relvar.factory.v1'];
      return installed ? installed.portable === false : !this.#hasSource(type);
    });
  }

  /** For a function that is about to go into the sandbox. `need` starts the sentence about it. */
  #expectPortable(stored: StoredFunction, need: string, path: string): void {
    const type = this.#unportableIn(stored);
    if (!type) return;
    throw new DictionaryError(
      'needs_evaluator',
      `${need} ${quote(type.name)} of ${quote(type.pack)} in the sandbox, but that type is not portable; the dictionary loads only with \`evaluate: trusted\``,
      path,
    );
  }

  /** What a type's stored `create` returns. */
  #behaviour(stored: StoredType, args: unknown[], path: string): unknown {
    const part = this.#unportableIn(stored);
    if (part && !this.#evaluate?.isolated) {
      // It has no source to write into an expression, so it goes in as it was loaded.
      const create = this.#run(path, (writer) => writer.creator(stored));
      return (create as (args: unknown[]) => unknown)(args);
    }
    if (part && !this.#packs.find(stored)) {
      const cause = `, since ${quote(part.name)} inside it is not portable and cannot enter the sandbox`;
      throw new DictionaryError('missing_pack', this.#packs.describeMissing(stored) + cause, path);
    }
    this.#expectPortable(stored, 'a pattern that may take very long needs', path);
    return this.#run(path, (writer) => writer.behaviour(stored));
  }

  /** A stored pattern is code too: an installed type would run it here, where nothing can stop it. */
  #mayRunHere(stored: StoredType, path: string): boolean {
    const evaluate = this.#evaluate;
    if (evaluate && !evaluate.isolated) return true;
    const risk = patternsIn(stored.arguments ?? []).find((each) => !this.#prover.isLinear(each));
    if (!risk || evaluate) return !risk;
    throw new DictionaryError(
      'needs_evaluator',
      `the pattern ${printable(`${risk}`, 80)} may take very long on some text, so it runs only if you ${EVALUATORS}`,
      path,
    );
  }

  #typeFromSource(stored: StoredType, args: unknown[], path: string): AnyFunction {
    const { pack, name, version } = stored;
    const made = this.#behaviour(stored, args, path) as Behaviour;
    const { widens } = notesOf(this.#definitions.get(keyOf(stored)));
    const type = assemble(made, {
      pack,
      name,
      version,
      ...(widens && { widens }),
      arguments: args,
    });
    for (const member of [undefined, 'read', 'write'] as const) {
      const fn = traitsOf(type)![member ?? 'validate'];
      if (!fn) continue;
      isolatedAs(fn, made.parse ?? made.validate);
      fn.toString = () => this.#writer(path).function({ ...stored, member });
      setProvenance(fn, { definition: this.#definitions.get(keyOf(stored)) });
    }
    return type;
  }

  #missing(identity: Identity, path: string): DictionaryError {
    const otherwise = this.#hasSource(identity)
      ? `, or, to run its stored source, ${EVALUATORS}`
      : '';
    return new DictionaryError(
      'missing_pack',
      this.#packs.describeMissing(identity) + otherwise,
      path,
    );
  }

  /** An installed type's own source comes before what the dictionary says that it is. */
  #writer(path: string): ExpressionWriter {
    return new ExpressionWriter((identity) => {
      const installed = this.#packs.find(identity)?.['~relvar.factory.v1'];
      const definition = installed
        ? storeDefinition(installed)
        : this.#definitions.get(keyOf(identity));
      if (!definition) throw this.#missing(identity, path);
      return definition;
    });
  }

  #run(path: string, write: (writer: ExpressionWriter) => string): unknown {
    const evaluate = this.#evaluate;
    if (!evaluate) {
      throw new DictionaryError(
        'needs_evaluator',
        `this function is stored as source, which runs only if you ${EVALUATORS}`,
        path,
      );
    }
    const writer = this.#writer(path);
    const expression = write(writer);
    for (const name of [...writer.sources].flatMap(
      (source) => this.#checked.globals.get(source) ?? [],
    )) {
      if (name === 'undefined' || this.#presentGlobals.has(name)) continue;
      if ((evaluate(`()=>typeof ${name}`, path) as () => string)() === 'undefined') {
        throw new DictionaryError(
          'missing_global',
          `this function uses \`${name}\`, which ${evaluate.isolated ? 'the sandbox' : 'this engine'} does not have`,
          path,
        );
      }
      this.#presentGlobals.add(name);
    }
    return evaluate(expression, path);
  }
}
