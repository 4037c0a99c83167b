import { Batch } from './batch.js';
import { showNames } from './display.js';
import type { Layout } from './layout.js';
import { RefusalError } from './refusal.js';
import type { Version } from './storage/version.js';

/** Wrong names are the program's fault and throw; a value outside its type is merely not found. */
function isMalformed({ issues }: Batch): boolean {
  return issues.some(({ code }) => code !== 'invalid_value' && code !== 'null_value');
}

/** Reads a look-up's one row, and tells whether its values could be in a body at all. */
function readProbe(batch: Batch): boolean {
  batch.read();
  if (isMalformed(batch)) throw new RefusalError(batch.issues);
  return batch.issues.length === 0;
}

function findWhole(version: Version, batch: Batch): number {
  const row = readProbe(batch) ? version.find(0, batch.cells) : -1;
  return row >= 0 && version.table.equals(row, batch.cells, 0) ? row : -1;
}

/** The row that holds this tuple, or -1. */
export function findTuple(layout: Layout, version: Version, tuple: unknown): number {
  const batch = new Batch(layout);
  batch.push(tuple);
  return findWhole(version, batch);
}

/** The row that a key or a whole tuple picks out, or -1. */
export function findByKey(layout: Layout, version: Version, key: unknown): number {
  const batch = new Batch(layout);
  batch.gather(key);
  const { indexes } = version.table;
  const index = indexes.findIndex(
    ({ positions }) => positions.length === batch.found && positions.every((at) => batch.gave(at)),
  );
  if (index >= 0 || isMalformed(batch)) {
    return readProbe(batch) ? version.find(index, batch.cells) : -1;
  }
  if (layout.attributes.some((attribute, at) => !batch.gave(at) && !('default' in attribute))) {
    const attributes = layout.names.filter((_, at) => batch.gave(at));
    const keys = indexes.map(({ positions }) => showNames(layout.namesAt(positions))).join(' or ');
    const message = `${showNames(attributes)} is not a key; give ${keys}, or a whole tuple`;
    throw new RefusalError([{ code: 'not_a_key', message, attributes, value: key }]);
  }
  batch.end();
  return findWhole(version, batch);
}
