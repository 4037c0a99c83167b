import { show } from '@relvar/core/columns';
import type { Node, Shape } from '../node.js';

/** The tree of a query, or a leaf for a relvar or relation. */
export function nodeOf(place: string, operand: unknown): Node {
  const { node, heading, keys } = Object(operand) as Partial<Shape & { node: Node }>;
  if (typeof heading?.degree !== 'number' || !Array.isArray(keys)) {
    throw new TypeError(`${place}: expected a relvar, a relation or a query, got ${show(operand)}`);
  }
  return node ?? { op: 'source', heading, keys, source: operand as Shape };
}
