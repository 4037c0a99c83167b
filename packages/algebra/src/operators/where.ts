import { type Frame, relationOf, selectMarked } from '../columns/frame.js';
import { mark } from '../conditions/mark.js';
import { readCondition } from '../conditions/read-condition.js';
import { attributesOf } from '../headings.js';
import type { Node, NodeOf } from '../node.js';
import { synchronous } from '../values/literal.js';

export function where(operand: Node, condition: unknown): Node {
  const { heading, keys } = operand;
  return typeof condition === 'function'
    ? { op: 'filter', heading, keys, operand, predicate: synchronous('where', condition) }
    : { op: 'where', heading, keys, operand, test: readCondition(operand, condition) };
}

export function runWhere(node: NodeOf<'where'>, frame: Frame): Frame {
  return selectMarked(frame, mark(node.test, attributesOf(node), frame));
}

export function runFilter(node: NodeOf<'filter'>, frame: Frame): Frame {
  const marks = new Uint8Array(frame.size);
  let at = 0;
  for (const tuple of relationOf(node, frame)) marks[at++] = node.predicate(tuple) ? 1 : 0;
  return selectMarked(frame, marks);
}
