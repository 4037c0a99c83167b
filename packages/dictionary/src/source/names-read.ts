import type { AnyNode } from 'acorn';
import { type ParsedFunction, parentsIn } from './syntax.js';

/** The names that a check asks its tuple for, if all that it does with it is `tuple.get('NAME')`. */
export function namesRead({ node: root }: ParsedFunction): string[] | undefined {
  const [tuple, ...others] = root.params;
  if (tuple?.type !== 'Identifier' || others.length > 0) return undefined;
  const parents = parentsIn(root);
  const names = new Set<string>();
  for (const [node, parent] of parents) {
    if (node.type !== 'Identifier' || node === tuple) continue;
    if (node.name === 'arguments' || node.name === 'eval') return undefined;
    if (node.name !== tuple.name) continue;
    const name = parent && nameAskedFor(node, parent, parents.get(parent));
    if (name === undefined) return undefined;
    names.add(name);
  }
  return [...names];
}

function nameAskedFor(use: AnyNode, member: AnyNode, call?: AnyNode): string | undefined {
  if (member.type !== 'MemberExpression' || member.object !== use || member.computed)
    return undefined;
  const isGet = member.property.type === 'Identifier' && member.property.name === 'get';
  if (!isGet || call?.type !== 'CallExpression' || call.callee !== member) return undefined;
  const [name] = call.arguments;
  return name?.type === 'Literal' && typeof name.value === 'string' ? name.value : undefined;
}
