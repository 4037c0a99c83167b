import { type Frame, pick } from '../columns/frame.js';
import { distinct } from '../columns/grouping.js';
import { attributesAt, headingOf, positionsBut, positionsOf } from '../headings.js';
import { keysKept, shapeOf } from '../keys.js';
import type { Node, NodeOf } from '../node.js';

function keep(place: string, operand: Node, kept: readonly number[]): Node {
  const keys = keysKept(operand, kept);
  const heading = headingOf(place, operand, attributesAt(operand, kept));
  return { op: 'project', ...shapeOf(heading, keys), operand, kept, distinct: keys.length === 0 };
}

export function project(operand: Node, names: unknown): Node {
  return keep('project', operand, positionsOf('project', operand, names));
}

export function allBut(operand: Node, names: unknown): Node {
  return keep('allBut', operand, positionsBut(operand, positionsOf('allBut', operand, names)));
}

export function runProject(node: NodeOf<'project'>, frame: Frame): Frame {
  return node.distinct ? distinct(pick(frame, node.kept)) : pick(frame, node.kept);
}
