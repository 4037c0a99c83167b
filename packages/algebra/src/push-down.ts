import { conjunctsOf, moved, type Test } from './conditions/test.js';
import { frozen, type Node } from './node.js';

/** From a position in a result to the one in an operand that has the same value in each tuple. */
type Route = (position: number) => number | undefined;

/** For each operand, the way into it for a restriction of the result. */
function routesOf(node: Node): readonly Route[] {
  const below =
    (operand: Node): Route =>
    (position) =>
      position < operand.heading.degree ? position : undefined;
  const closed: Route = () => undefined;
  if (node.op === 'source') return [];
  if ('operand' in node) {
    if ('kept' in node) return [(position) => node.kept[position]];
    return [node.op === 'closure' ? closed : below(node.operand)];
  }
  if (node.op === 'divide') return [(position) => node.kept[position], closed];
  const { left, common } = node;
  const added = node.op === 'join' ? node.added : [];
  const right: Route = (position) =>
    common.right[common.left.indexOf(position)] ?? added[position - left.heading.degree];
  return [below(left), right];
}

/** Whether a test reads no attribute. Such a one stays where it is. */
const isConstant = (test: Test): boolean => moved(test, () => undefined) !== undefined;

/** The same query with each restriction as near to the sources as it can go. */
export function pushDown(root: Node): Node {
  const unrestricted = new Map<Node, Node>();

  function push(node: Node, tests: readonly Test[]): Node {
    if (node.op === 'where') return push(node.operand, [...conjunctsOf(node.test), ...tests]);
    const known = tests.length === 0 && unrestricted.get(node);
    if (known) return known;
    const below = routesOf(node).map((route) =>
      tests.map((test) => (isConstant(test) ? undefined : moved(test, route))),
    );
    const [first = [], second = []] = below.map((list) =>
      list.filter((test) => test !== undefined),
    );
    let result = node;
    if ('operand' in node) result = { ...node, operand: push(node.operand, first) };
    else if ('left' in node)
      result = { ...node, left: push(node.left, first), right: push(node.right, second) };
    const rest = tests.filter((_, at) => below.every((list) => !list[at]));
    if (tests.length === 0) unrestricted.set(node, result);
    if (rest.length === 0) return result;
    return {
      op: 'where',
      heading: node.heading,
      keys: node.keys,
      operand: result,
      test: { op: 'and', tests: rest },
    };
  }

  return frozen(push(root, []));
}
