import { show, showName } from '../messages/display.js';
import { RefusalError } from '../messages/refusal.js';
import { type Cell, seal } from '../storage/cell.js';
import { isObject } from '../values/guards.js';
import type { Attribute } from './attribute.js';
import { type Numerals, numeralsOf, readNumeral } from './numerals.js';
import { isPure } from './purity.js';
import {
  equivalent,
  type Isolated,
  requiredType,
  type Serializer,
  type Traits,
  traitsOf,
  type Written,
} from './type.js';
import {
  echoesJson,
  expectSynchronous,
  failureOf,
  isSlip,
  ProgramError,
  reasonOf,
} from './verdict.js';
import { wrapperTraits } from './wrappers.js';

const SCALARS = ['string', 'number', 'boolean', 'bigint'];

/**
 * The domain that made each instance of a class. Each call of a factory may have a class of its
 * own, which only its own `write` knows.
 */
const makers = new WeakMap<object, Domain>();

/** An attribute's `serialize`, unless it only repeats what its type carries. */
function customSerializer({ type, serialize }: Attribute): Serializer | undefined {
  const repeated = [type, requiredType(type)]
    .map(traitsOf)
    .some(
      (own) => equivalent(serialize?.read, own?.read) && equivalent(serialize?.write, own?.write),
    );
  return repeated ? undefined : serialize;
}

const isOptional = ({ type }: Attribute): boolean => requiredType(type) !== type;

/** Whether two attributes have the same values, apart from any gap. */
export function sameButForGaps(a: Attribute, b: Attribute): boolean {
  return equivalent(
    [requiredType(a.type), customSerializer(a)],
    [requiredType(b.type), customSerializer(b)],
  );
}

/** Whether a value of one attribute is, as it stands, a value of the other. */
export function sameDomain(a: Attribute, b: Attribute): boolean {
  return isOptional(a) === isOptional(b) && sameButForGaps(a, b);
}

/** An attribute's type and serializer, compiled into the steps between text and cell. */
export class Domain {
  /** Whether the empty text is a gap, which neither the type nor the serializer ever sees. */
  readonly optional: boolean;
  /** What the type says of itself, or if it is optional, the type inside it. */
  readonly traits: Traits;
  /** Whether the attribute's own serializer makes the values, so that `traits` does not tell. */
  readonly custom: boolean;
  /** Whether every text is a cell as it stands. */
  readonly verbatim: boolean;
  readonly numerals: Numerals | undefined;
  /** Whether each different text or cell need be read or written only once. */
  readonly pure: boolean;
  /** If a sandbox does the reading, this tells it of input that is about to be read. */
  readonly foresee: ((inputs: readonly unknown[]) => void) | undefined;
  /** Judges and reads. A refusal is `undefined` or a thrown `TypeError`. */
  readonly #parse: (text: string) => unknown;
  readonly #write: ((value: unknown) => unknown) | undefined;
  /** The `typeof` of scalar input that is a value already. */
  readonly #takesValues: unknown;
  readonly #attribute: Attribute;
  readonly #place: string;

  constructor(attribute: Attribute) {
    const { name } = attribute;
    const type = requiredType(attribute.type);
    const place = `attribute ${showName(name)}`;
    const wrapper = wrapperTraits(place, type);
    const traits = wrapper ?? traitsOf(type) ?? {};
    const serializer = customSerializer(attribute);
    const { read, write } = serializer ?? traits;
    const accepts = (text: string): boolean => {
      const verdict = wrapper ? wrapper.parse!(text) !== undefined : type(text);
      if (verdict === true) return true;
      const failure = failureOf(expectSynchronous(`${place}: its type`, verdict));
      if (failure === undefined || (verdict && echoesJson(type, text))) return true;
      if (failure) throw new TypeError(`${show(text)} is refused: ${failure}`);
      return false;
    };
    // The JSON functions would take the type for a reviver or a replacer.
    const second = (fn: unknown) =>
      fn === JSON.parse || fn === JSON.stringify ? undefined! : type;
    const parse = !serializer && (wrapper || traits.validate === type) ? traits.parse : undefined;

    this.optional = isOptional(attribute);
    this.traits = traits;
    this.custom = serializer !== undefined;
    this.verbatim = !serializer && wrapper?.kind === 'text';
    this.#takesValues = !serializer && (wrapper?.kind === 'float' ? 'number' : traits.takesValues);
    this.numerals = numeralsOf(traits, parse);
    const isolated: Isolated[] = [];
    this.pure = isPure([type, serializer], isolated);
    this.foresee =
      this.pure && isolated[0]
        ? (inputs) => {
            const isRead = (input: unknown): input is string =>
              typeof input === 'string' && !(this.optional && input === '');
            isolated[0]!.foresee(inputs.filter(isRead), this.#parse);
          }
        : undefined;
    this.#attribute = attribute;
    this.#place = place;
    this.#write = write && ((value) => write(value, second(write)));
    this.#parse =
      parse ??
      ((text) => {
        if (!accepts(text)) return undefined;
        return read ? (read(text, second(read)) ?? null) : text;
      });
  }

  /** The cell for a text. A refusal is a thrown `TypeError`. */
  read(text: string): Cell {
    if (this.optional && text === '') return text;
    const numeral = this.numerals ? readNumeral(text, this.numerals) : NaN;
    if (!Number.isNaN(numeral)) return numeral;
    const value = this.#parse(text);
    if (typeof value === 'string') return value;
    // Adding zero turns -0 into 0.
    if (typeof value === 'number') return value + 0;
    if (typeof value === 'boolean' || typeof value === 'bigint') return value;
    if (value === undefined) throw new TypeError(`${show(text)} is not a value of its type`);
    if (value === null) throw new TypeError(`${show(text)} was read as null or undefined`);
    return this.#seal(value, text);
  }

  /** The text that an input stands for. A refusal is a thrown `TypeError`. */
  textOf(input: unknown): string {
    const written = isObject(input) || typeof input === this.#takesValues;
    if (written && this.#write) {
      const maker = makers.get(input as object);
      const writer = maker && sameButForGaps(maker.#attribute, this.#attribute) ? maker : this;
      try {
        return String(writer.#written(input));
      } catch (error) {
        // An object given as input may lack any method, which is no fault of `write`.
        throw isSlip(error) ? new TypeError(`write: ${error}`) : error;
      }
    }
    if (SCALARS.includes(typeof input)) return String(input);
    if (this.optional && (input === null || input === undefined)) return '';
    const cause = isObject(input) ? ', and its attribute has no serializer to write it' : '';
    throw new TypeError(`${show(input)} is not text${cause}`);
  }

  /** A cell as JSON shows it. Its `String()` reads back as the same value. */
  write(cell: Cell): Written {
    if (this.optional && cell === '') return cell;
    try {
      return typeof cell === 'object' ? cell.text : this.#written(cell);
    } catch (error) {
      throw new RefusalError([
        {
          code: 'invalid_value',
          message: reasonOf(error),
          attribute: this.#attribute.name,
          value: cell,
        },
      ]);
    }
  }

  #written(value: unknown): Written {
    const written = this.#write ? this.#write(value) : value;
    if (written === '[object Object]' && isObject(value))
      throw new TypeError(`write gave ${written}`);
    if (typeof written === 'string' || typeof written === 'boolean') return written;
    if (Number.isFinite(written)) return written as number;
    if (typeof written === 'number' || typeof written === 'bigint') return String(written);
    expectSynchronous(`${this.#place}: write`, written);
    throw new TypeError(`write must give text, but gave ${show(written)}`);
  }

  #seal(value: unknown, text: string): Cell {
    expectSynchronous(`${this.#place}: read`, value);
    if (!isObject(value) || !this.#write) {
      throw new ProgramError(`${this.#place}: read gave ${show(value)}, which cannot be written`);
    }
    return seal(value, String(this.#written(value)), () => {
      const copy = this.#parse(text) as object;
      makers.set(copy, this);
      return copy;
    });
  }
}
