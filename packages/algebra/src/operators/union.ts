import { concat, type Frame, pick, selectMarked } from '../columns/frame.js';
import { markMatching, sidesOf } from '../columns/matching.js';
import { alignedOf, attributesOf, headingOf } from '../headings.js';
import type { Node, NodeOf } from '../node.js';

export function union(left: Node, right: Node): Node {
  const common = alignedOf('union', left, right);
  return {
    op: 'union',
    heading: headingOf('union', left, attributesOf(left)),
    keys: [],
    left,
    right,
    common,
  };
}

export function runUnion(node: NodeOf<'union'>, left: Frame, right: Frame): Frame {
  const [ours, theirs] = sidesOf(node, left, right);
  const fresh = selectMarked(pick(right, node.common.right), markMatching(theirs, ours, 0));
  return concat([left, fresh], node.heading.degree);
}
