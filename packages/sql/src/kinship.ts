import type { Predicate } from '@relvar/core';
import { domainOf, sameDomain } from '@relvar/core/columns';
import type { Engine } from './engines/engine.js';
import { baseOf, type Codec, requiredOf, unlessRefused } from './forms.js';

/** All that this package reads from a pack's type, besides what its domain tells. */
interface Traits {
  readonly pack?: string;
  readonly name?: string;
  readonly version?: number;
  readonly arguments?: readonly unknown[];
  readonly widens?: readonly unknown[];
  readonly unbounded?: boolean;
  readonly validate?: Predicate;
  readonly read?: unknown;
  readonly parse?: unknown;
  readonly jsonSchema?: unknown;
  readonly inputSchema?: unknown;
}

type Typed = Pick<Codec, 'attribute' | 'domain'>;

/** A refinement is read and written as its base is. */
function unrefined(codec: Typed): Typed {
  const attribute = baseOf(codec.attribute);
  return attribute.type === codec.domain.required
    ? codec
    : { attribute, domain: domainOf(attribute) };
}

const traitsOf = ({ domain }: Typed): Traits =>
  (domain.required as { '~relvar.v1'?: Traits })['~relvar.v1'] ?? {};

/** Whether two attributes have the same values, apart from any gap. */
export const sameButForGaps = (a: Pick<Codec, 'attribute'>, b: Pick<Codec, 'attribute'>): boolean =>
  sameDomain(requiredOf(a.attribute), requiredOf(b.attribute));

/** Whether the empty text is a value of this attribute, and no gap. */
export function hasEmptyText({ form, optional, domain }: Codec): boolean {
  if (optional || (form !== 'text' && form !== 'bytes')) return false;
  return unlessRefused(() => domain.read('')) !== undefined;
}

/** Whether two arguments of a type differ in nothing but bounds. `rule` is their part of `widens`. */
function sameButForBounds(rule: unknown, a: unknown, b: unknown): boolean {
  if (a === b || rule === 'lower' || rule === 'higher') return true;
  if (typeof rule !== 'object' || !rule) return false;
  const [ours, theirs] = [Object(a), Object(b)];
  return Object.keys({ ...ours, ...theirs }).every((name) =>
    sameButForBounds(Reflect.get(rule, name), ours[name], theirs[name]),
  );
}

/** Whether two attributes have one type, but for gaps, refinements, bounds and further spellings of a time. */
export function areRelatives(first: Codec, second: Codec): boolean {
  const [a, b] = [unrefined(first), unrefined(second)];
  if (sameButForGaps(a, b)) return true;
  const [ours, theirs] = [traitsOf(a), traitsOf(b)];
  const oneFamily =
    [a, b].every(
      (each) => !each.domain.custom && traitsOf(each).validate === each.domain.required,
    ) &&
    (['pack', 'name', 'version'] as const).every(
      (part) => ours[part] && ours[part] === theirs[part],
    );
  if (!oneFamily) return false;
  const { kind = '', natural } = a.domain;
  if (natural && kind === b.domain.kind && /^(time|datetime|timestamp)$/.test(kind)) return true;
  return sameButForBounds(ours.widens, ours.arguments, theirs.arguments);
}

/** What a type writes for each of these texts, or `undefined` where it refuses one. */
const rewritten = ({ domain }: Typed, texts: readonly string[]): (string | undefined)[] =>
  texts.map((text) => unlessRefused(() => `${domain.write(domain.read(text))}`));

const keepsAll = (codec: Typed, texts: readonly string[]): boolean =>
  rewritten(codec, texts).every((written, at) => written === undefined || written === texts[at]);

const WHOLE = ['1', '0', '-1', '100', '10000'];

/** Whether a type of exact numbers writes them with no needless zero. */
export function writesShortest(given: Codec): boolean {
  const codec = unrefined(given);
  const shown = codec.domain.kind === 'integer' || rewritten(codec, WHOLE).some(Boolean);
  return shown && keepsAll(codec, [...WHOLE, '0.5', '1.5', '-1.5', '100.5']);
}

/** Whether a type promises to take any number of its kind as it is. */
export const takesAnyNumber = (codec: Codec): boolean =>
  traitsOf(codec).unbounded === true && codec.domain.natural && !codec.domain.custom;

const isPlainText = ({ domain }: Typed): boolean =>
  domain.kind === 'text' && domain.natural && !domain.custom;

/** Whether a type takes a text as it stands or not at all, as far as its schemas and some trials show. */
function readsVerbatim(given: Codec): boolean {
  const codec = unrefined(given);
  const { read, parse, jsonSchema, inputSchema } = traitsOf(codec);
  if (!isPlainText(codec)) return false;
  if (!read && !parse) return true;
  return (
    inputSchema !== undefined &&
    JSON.stringify(inputSchema) === JSON.stringify(jsonSchema) &&
    keepsAll(codec, ['aB', ' a  b ', '\u00e9e\u0301'])
  );
}

/** Whether the columns of two attributes are of one form, and equal just where their values are. */
export function storedAlike(engine: Engine, a: Codec, b: Codec): boolean {
  if (a.form !== b.form) return false;
  if (a.form === 'text') return areRelatives(a, b) || (isPlainText(a) && isPlainText(b));
  if (a.form !== 'numeric' || engine.types.numeric !== 'TEXT') return true;
  return areRelatives(a, b) || (writesShortest(a) && writesShortest(b));
}

/**
 * Whether a child's column equals a parent's just where the one refers to the other. A parent
 * reads the child's text, so one that ignores case, say, is found by more than its own spelling.
 */
export function readsAlike(engine: Engine, child: Codec, parent: Codec): boolean {
  if (child.form !== 'text' || parent.form !== 'text') return storedAlike(engine, child, parent);
  return areRelatives(child, parent) || readsVerbatim(parent);
}
