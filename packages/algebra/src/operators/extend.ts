import type { Attribute } from '@relvar/core';
import { expectProperties } from '@relvar/core/columns';
import { type Frame, newCells, relationOf } from '../columns/frame.js';
import { attributesOf, headingOf } from '../headings.js';
import { keysOf, shapeOf } from '../keys.js';
import type { Node, NodeOf } from '../node.js';
import { literalReader, synchronous } from '../values/literal.js';

export function extend(operand: Node, attribute: Attribute, compute: unknown): Node {
  expectProperties('extend', attribute, ['name', 'type', 'serialize', 'default']);
  const heading = headingOf('extend', operand, [...attributesOf(operand), attribute]);
  return {
    op: 'extend',
    ...shapeOf(heading, keysOf(operand)),
    operand,
    compute: synchronous('extend', compute),
  };
}

export function runExtend(node: NodeOf<'extend'>, frame: Frame): Frame {
  const read = literalReader('extend', attributesOf(node).at(-1)!);
  const data = newCells(frame.size);
  let at = 0;
  for (const tuple of relationOf(node.operand, frame)) data[at++] = read(node.compute(tuple));
  return { size: frame.size, views: [...frame.views, { data }] };
}
