import { type Cell, open } from './cell.js';
import type { Key } from './constraints.js';
import { show, showName } from './display.js';
import type { Layout } from './layout.js';
import type { Issue } from './refusal.js';

/** Some attributes of a row, as a message shows them and as an issue carries them. */
export function describeKey(
  layout: Layout,
  key: Key,
  cells: readonly Cell[],
): [text: string, details: Pick<Issue, 'attribute' | 'attributes' | 'value'>] {
  const attributes = layout.namesAt(key);
  const values = key.map((position) => open(cells[position]!));
  const pairs = key.map((position, at) => {
    const cell = cells[position]!;
    return `${showName(attributes[at]!)}: ${show(typeof cell === 'object' ? cell.text : cell)}`;
  });
  return [
    `{${pairs.join(', ')}}`,
    key.length === 1
      ? { attribute: attributes[0], attributes, value: values[0] }
      : { attributes, value: values },
  ];
}
