import { type Frame, pick, select } from '../columns/frame.js';
import { groupsOf } from '../columns/grouping.js';
import { markMatching, sidesOf } from '../columns/matching.js';
import { attributesAt, commonOf, headingOf, listNames, positionsBut } from '../headings.js';
import { keysKept, shapeOf } from '../keys.js';
import type { Node, NodeOf } from '../node.js';

export function divide(left: Node, right: Node): Node {
  const common = commonOf('divide', left, right);
  const extra = attributesAt(right, positionsBut(right, common.right));
  if (extra.length > 0)
    throw new TypeError(
      `divide: only the divisor has ${listNames(extra)}; project that away first`,
    );
  const kept = positionsBut(left, common.left);
  const heading = headingOf('divide', left, attributesAt(left, kept));
  return { op: 'divide', ...shapeOf(heading, keysKept(left, kept)), left, right, common, kept };
}

/** The dividend has no duplicates, so a group meets the whole divisor if it has as many matches. */
export function runDivide(node: NodeOf<'divide'>, left: Frame, right: Frame): Frame {
  const quotient = pick(left, node.kept);
  const { ids, firsts } = groupsOf(quotient);
  const marks = markMatching(...sidesOf(node, left, right), 1);
  const counts = new Int32Array(firsts.length);
  for (let at = 0; at < ids.length; at++) counts[ids[at]!]! += marks[at]!;
  return select(
    quotient,
    firsts.filter((_, id) => counts[id] === right.size),
  );
}
