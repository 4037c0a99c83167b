import { Relvar } from '@relvar/core';
import { keyOf } from '../format/format.js';
import { notesOf } from '../format/notes.js';
import { trusted } from '../loading/evaluator.js';
import { fromDictionary } from '../loading/from-dictionary.js';
import { messageOf, quote } from '../messages/display.js';
import { type Traits, traitsOf } from '../packs/pack-type.js';
import { factoriesOf } from '../packs/packs.js';
import { toDictionary } from '../saving/to-dictionary.js';
import { emptyOptionsFault } from './empty-options.js';
import { kindFault } from './kind.js';
import { isSpread, madeBy, strangers } from './members.js';
import { numeralsFault } from './numerals.js';
import { optionalFault } from './optional.js';
import { orderFault } from './order.js';
import { describeOutcome, type Outcome, outcomeOf } from './outcome.js';
import { changedValue, takesValuesFault } from './own-values.js';
import { refinesFault } from './refines.js';
import { sameValue } from './same-value.js';
import { isWellFormed, type Samples } from './samples.js';
import { sandboxNotes } from './sandbox-notes.js';
import { unboundedFault } from './unbounded.js';
import { widensFault } from './widens.js';

/** Whether the predicate and `read`, used alone, agree with what `parse` gave the relvar. */
function agreesAlone(traits: Traits, text: string, outcome: Outcome): boolean {
  try {
    // Only a relvar knows which results are refusals.
    const alone = new Relvar([{ name: 'value', type: (each: string) => traits.validate!(each) }]);
    if (outcomeOf(alone as Relvar, text).verdict !== 'accepted')
      return outcome.verdict === 'refused';
    return (
      outcome.verdict === 'accepted' &&
      sameValue(traits.read ? traits.read(text) : text, outcome.value)
    );
  } catch {
    return outcome.verdict === 'refused';
  }
}

function* faultsOf(
  pack: object,
  { type, valid, invalid = [] }: Samples,
  traits: Traits,
  note: (surprise: string) => void,
): Generator<string> {
  const relvar = new Relvar([{ name: 'value', type }]) as Relvar;
  const outcomes = new Map([...valid, ...invalid].map((text) => [text, outcomeOf(relvar, text)]));
  for (const [texts, expected, word] of [
    [valid, 'accepted', 'valid'],
    [invalid, 'refused', 'invalid'],
  ] as const) {
    for (const text of texts) {
      const outcome = outcomes.get(text)!;
      if (outcome.verdict !== expected)
        yield `the ${word} sample ${quote(text)} ${describeOutcome(outcome)}`;
      else if (!sameValue(outcomeOf(relvar, text), outcome))
        yield `${quote(text)} has another outcome the second time`;
      else if (traits.parse && !agreesAlone(traits, text, outcome))
        yield `parse disagrees with validate and read on ${quote(text)}`;
    }
  }

  const accepted = [...outcomes.values()].filter((outcome) => outcome.verdict === 'accepted');
  for (const [text, outcome] of outcomes) {
    if (outcome.verdict !== 'accepted') continue;
    const again = outcomeOf(relvar, outcome.written);
    if (sameValue(again, outcome)) continue;
    const result = again.verdict === 'accepted' ? 'is read as another' : describeOutcome(again);
    yield `${quote(text)} is written as ${quote(outcome.written)}, which does not read back as the same value: it ${result}`;
  }
  const disorder = traits.compare && orderFault(traits.compare, accepted);
  if (disorder) yield disorder;
  const falsehood = kindFault(traits, accepted);
  if (falsehood) yield falsehood;
  const bounded = unboundedFault(traits, relvar);
  if (bounded) yield bounded;
  const notNumeral = numeralsFault(traits);
  if (notNumeral) yield notNumeral;
  const notOptional = optionalFault(traits, [...outcomes.keys()]);
  if (notOptional) yield notOptional;
  const notRefinement = refinesFault(traits, outcomes);
  if (notRefinement) yield notRefinement;
  const notTaken = takesValuesFault(traits, relvar, accepted);
  if (notTaken) yield notTaken;
  const changed = changedValue(relvar, accepted);
  if (changed) note(changed);

  const saved = toDictionary({ sample: relvar });
  const json = JSON.stringify(saved);
  const own = factoriesOf(pack).map((factory) => keyOf(factory['~relvar.factory.v1']));
  const unportable = saved.definitions!.filter((each) => notesOf(each).portable === false);
  const foreign = unportable.find((each) => !own.includes(keyOf(each)));
  if (foreign) {
    return note(
      `it holds ${quote(foreign.name)} of ${quote(foreign.pack)}, which is not portable, so no dictionary round trip was tried`,
    );
  }
  if (unportable.length === 0) for (const each of sandboxNotes(saved, accepted)) note(each);
  for (const packs of unportable.length > 0 ? [[pack]] : [[pack], []]) {
    const loaded = fromDictionary(json, { packs, evaluate: trusted }).get('sample');
    for (const [text, outcome] of outcomes) {
      const theirs = outcomeOf(loaded, text);
      if (sameValue(theirs, outcome)) continue;
      const how = packs.length > 0 ? 'with' : 'without';
      yield `after a dictionary round trip ${how} the pack, ${quote(text)} ${describeOutcome(theirs)}; before, it ${describeOutcome(outcome)}`;
    }
  }
}

/**
 * Tests a type pack against samples, and throws an `Error` that lists every fault. It needs no
 * particular test runner. Each type that the pack exports must have samples. It returns notes on
 * what is legal, but will surprise the pack's users.
 *
 * @example
 * verifyPack(pack, [{ type: pack.isIsbn(13), valid: ['9780306406157'], invalid: ['978'] }]);
 */
export function verifyPack(pack: object, samples: readonly Samples[]): string[] {
  const definitions = factoriesOf(pack).map((factory) => factory['~relvar.factory.v1']);
  if (definitions.length === 0 || !Array.isArray(samples)) {
    throw new TypeError(
      'verifyPack takes a module that exports types made with defineType, and a list of samples',
    );
  }
  const keys = definitions.map(keyOf);
  const sampled = new Set<string>();
  const faults: string[] = [];
  const notes = new Set<string>();

  samples.forEach((entry: Samples, at) => {
    const traits = typeof entry?.type === 'function' ? traitsOf(entry.type) : undefined;
    if (!traits || !keys.includes(keyOf(traits))) {
      throw new TypeError(`samples[${at}].type must be a call of a factory that the pack exports`);
    }
    if (!isWellFormed(entry)) {
      throw new TypeError(`samples[${at}] needs lists of strings, with one valid string at least`);
    }
    sampled.add(keyOf(traits));
    const place = `${traits.name}, samples[${at}]`;
    const note = (surprise: string): void => void notes.add(`${traits.name}: ${surprise}`);
    try {
      const made = madeBy(traits);
      if (isSpread(made))
        note(
          "it spreads another type's traits, and so makes all of that type's promises; refine narrows a type and keeps only those that hold",
        );
      for (const { message, misspelt } of strangers(
        definitions[keys.indexOf(keyOf(traits))]!,
        made,
      )) {
        if (misspelt) faults.push(`${place}: ${message}`);
        else note(message);
      }
      for (const fault of faultsOf(pack, entry, traits, note)) faults.push(`${place}: ${fault}`);
      const twin = emptyOptionsFault(pack, traits, samples.filter(isWellFormed));
      if (twin) faults.push(`${place}: ${twin}`);
      const narrowing = widensFault(pack, traits, samples.filter(isWellFormed));
      if (narrowing) faults.push(`${place}: ${narrowing}`);
    } catch (error) {
      faults.push(`${place}: ${messageOf(error)}`);
    }
  });
  definitions.forEach(({ name }, at) => {
    if (keys.indexOf(keys[at]!) < at)
      faults.push(`${name}: two exports have this name and version`);
    else if (!sampled.has(keys[at]!)) faults.push(`${name}: it has no samples`);
  });
  if (faults.length > 0) throw new Error(`the pack is not sound:\n${faults.join('\n')}`);
  return [...notes];
}
