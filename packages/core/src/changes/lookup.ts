import type { Layout } from '../attributes/layout.js';
import type { Key } from '../constraints/keys.js';
import { describeKey } from '../constraints/keys.js';
import { RowBatch } from '../input/row-batch.js';
import { showNames } from '../messages/display.js';
import { RefusalError } from '../messages/refusal.js';
import type { Version } from '../storage/version.js';
import type { State } from './state.js';

/** Wrong names are the program's fault and throw; a value outside its type is merely not found. */
export function isMalformed({ issues }: RowBatch): boolean {
  return issues.some(({ code }) => code !== 'invalid_value' && code !== 'null_value');
}

/** The row that has the values of a look-up: those of one key, or with -1, all of them. */
function find(version: Version, batch: RowBatch, key: number): number {
  batch.read();
  if (isMalformed(batch)) throw new RefusalError(batch.issues);
  const row = batch.issues.length > 0 ? -1 : version.find(Math.max(key, 0), batch.cells);
  return row < 0 || key >= 0 || version.table.equals(row, batch.cells, 0) ? row : -1;
}

/** The row that holds this tuple, or -1. */
export function findTuple(layout: Layout, version: Version, tuple: unknown): number {
  const batch = RowBatch.take(layout);
  batch.push(tuple);
  const row = find(version, batch, -1);
  batch.release();
  return row;
}

/** Takes a look-up into a batch. Gives its key's place among `keys`, or -1 for a whole tuple. */
export function gatherKey(
  { layout, keys }: State,
  batch: RowBatch,
  key: unknown,
): [index: number, given: Key] {
  batch.gather(key);
  const gave = (position: number): boolean => batch.gave(position);
  const index = keys.findIndex((each) => each.length === batch.found && each.every(gave));
  const given = keys[index] ?? [...layout.names.keys()].filter(gave);
  if (index < 0 && !isMalformed(batch)) {
    batch.end();
    // Defaults complete a tuple, but part of a key would then pick out one tuple of several.
    if (isMalformed(batch) || keys.some((each) => given.every((at) => each.includes(at)))) {
      const attributes = layout.namesAt(given);
      const choices = [...keys.map((each) => showNames(layout.namesAt(each))), 'a whole tuple'];
      const message = `${showNames(attributes)} is not a key; give ${choices.join(' or ')}`;
      throw new RefusalError([{ code: 'not_a_key', message, attributes, value: key }]);
    }
  }
  return [index, given];
}

/** The row that a key or a whole tuple picks out. If there is none, -1, or a refusal if `needed`. */
export function findByKey(state: State, key: unknown, needed = false): number {
  const { layout, version } = state;
  const batch = RowBatch.take(layout);
  const [index, given] = gatherKey(state, batch, key);
  const row = find(version, batch, index);
  if (row >= 0 || !needed) {
    batch.release();
    return row;
  }
  if (batch.issues.length > 0) throw new RefusalError(batch.issues);
  const [text, details] = describeKey(layout, given, batch.row(0));
  throw new RefusalError([{ code: 'no_such_tuple', message: `no tuple has ${text}`, ...details }]);
}
