import type { Relation } from '@relvar/core';
import { type Frame, frameOf, relationOf } from './columns/frame.js';
import { type Node, operandsOf, type Shape } from './node.js';
import { runClosure } from './operators/closure.js';
import { runDivide } from './operators/divide.js';
import { runExtend } from './operators/extend.js';
import { runGroup } from './operators/group.js';
import { runJoin } from './operators/join.js';
import { runLeftJoin } from './operators/left-join.js';
import { runMatching } from './operators/matching.js';
import { runProject } from './operators/project.js';
import { runSummarize } from './operators/summarize.js';
import { runUngroup } from './operators/ungroup.js';
import { runUnion } from './operators/union.js';
import { runFilter, runWhere } from './operators/where.js';

type Step = Exclude<Node, { op: 'source' }>;

function run(node: Step, first: Frame, second: Frame): Frame {
  switch (node.op) {
    case 'where':
      return runWhere(node, first);
    case 'filter':
      return runFilter(node, first);
    case 'project':
      return runProject(node, first);
    case 'rename':
      return first;
    case 'extend':
      return runExtend(node, first);
    case 'summarize':
      return runSummarize(node, first);
    case 'group':
      return runGroup(node, first);
    case 'ungroup':
      return runUngroup(node, first);
    case 'closure':
      return runClosure(first);
    case 'join':
      return runJoin(node, first, second);
    case 'leftJoin':
      return runLeftJoin(node, first, second);
    case 'matching':
    case 'notMatching':
      return runMatching(node, first, second);
    case 'union':
      return runUnion(node, first, second);
    case 'divide':
      return runDivide(node, first, second);
  }
}

export function evaluateFrame(root: Node, given?: ReadonlyMap<Node, Relation>): Frame {
  const frames = new Map<Node | Shape, Frame>();
  const steps = new Set<Step>();
  const visit = (node: Node): void => {
    if (frames.has(node) || steps.has(node as Step)) return;
    const relation = given?.get(node);
    if (relation) {
      frames.set(node, frameOf(relation));
    } else if (node.op === 'source') {
      if (!('body' in node.source))
        throw new TypeError('this query reads a stored relvar; run it with store.query()');
      if (!frames.has(node.source)) frames.set(node.source, frameOf(node.source as Relation));
      frames.set(node, frames.get(node.source)!);
    } else {
      operandsOf(node).forEach(visit);
      steps.add(node);
    }
  };
  // Every source is read before any of the user's functions can change one.
  visit(root);
  for (const step of steps) {
    const [first, second] = operandsOf(step).map((operand) => frames.get(operand));
    frames.set(step, run(step, first!, second!));
  }
  return frames.get(root)!;
}

/** Computes a tree in memory. `given` has the results of nodes that were computed elsewhere. */
export function evaluate(root: Node, given?: ReadonlyMap<Node, Relation>): Relation {
  return relationOf(root, evaluateFrame(root, given));
}
