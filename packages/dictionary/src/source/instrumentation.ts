import type { AnyNode, CallExpression } from 'acorn';
import { freeReferences } from './free-variables.js';
import { applyEdits, type Edit, type ParsedFunction, parseFunction, walk } from './syntax.js';

const COUNTER = /^cov_\w+\(\)\.[fsb](?:\[\d+\])+\+\+$/;
const NAME_KEEPER = /^__name(?:\$?\d+)?$/;
const FUNCTION = /^(?:Function|ArrowFunction|Class)(?:Expression|Declaration)$/;

/** A tool's addition, and the code that stays in its place, if any. */
type Additions = Map<AnyNode, AnyNode | undefined>;

/** Whatever a tool did to the user's functions in a bundle, it did to this one too. */
function specimen(): unknown[] {
  const specimenName = (): void => {};
  return [specimenName, specimenName];
}

/** A minifier without keep-names removed the name, so no call in this bundle only keeps one. */
function bundleDropsNames(): boolean {
  return !`${specimen}`.includes('specimenName');
}

/** What a function does with each of its inner functions, by the shape of the code alone. */
class Uses {
  readonly parents = new Map<AnyNode, AnyNode | undefined>();
  readonly #declared = new Set<string>();
  readonly #passedOrCalled = new Set<string>();

  constructor(root: AnyNode) {
    walk(root, (node, parent) => {
      this.parents.set(node, parent);
      if (node.type !== 'Identifier' || !parent) return;
      if (/^(Function|Class)Declaration$/.test(parent.type)) this.#declared.add(node.name);
      if (parent.type === 'VariableDeclarator' && FUNCTION.test(`${parent.init?.type}`)) {
        this.#declared.add(node.name);
      }
      if (this.#isPassedOrCalled(node)) this.#passedOrCalled.add(node.name);
    });
  }

  /** Whether the call has the form `f(inner, "name")` and its result serves as `inner` would. */
  onlyNames(call: CallExpression): boolean {
    const [inner] = call.arguments;
    const parent = this.parents.get(call)!;
    if (inner!.type === 'Identifier' || inner!.type === 'ThisExpression') {
      const discarded =
        parent.type === 'ExpressionStatement' ||
        (parent.type === 'SequenceExpression' && parent.expressions.at(-1) !== call);
      return discarded && (inner!.type === 'ThisExpression' || this.#declared.has(inner!.name));
    }
    if (!FUNCTION.test(inner!.type)) return false;
    const target =
      parent.type === 'VariableDeclarator' ? parent.id : 'left' in parent ? parent.left : undefined;
    return target?.type === 'Identifier' && target !== (call as AnyNode)
      ? this.#passedOrCalled.has(target.name)
      : this.#isPassedOrCalled(call);
  }

  #isPassedOrCalled(node: AnyNode): boolean {
    const { type } = this.parents.get(node)!;
    return /^(?:(?:Call|New|Member|Array|TaggedTemplate)Expression|Property(?:Definition)?)$/.test(
      type,
    );
  }
}

function isNamingCall(node: AnyNode | undefined, callee: AnyNode): node is CallExpression {
  if (node?.type !== 'CallExpression' || node.callee !== callee) return false;
  const [, name, more] = node.arguments;
  const literal = name?.type === 'TemplateLiteral' ? name.expressions.length === 0 : false;
  return !more && (literal || (name?.type === 'Literal' && typeof name.value === 'string'));
}

/**
 * The calls that keep-names adds. A minifier renames their helper, which is then taken for one only
 * if every use of it has that form: to drop a call of the user's own would change the verdicts.
 */
function namingCalls(parsed: ParsedFunction, uses: Uses): CallExpression[] {
  const byName = new Map<string, (CallExpression | undefined)[]>();
  for (const reference of freeReferences(parsed)) {
    const parent = uses.parents.get(reference);
    if (!byName.has(reference.name)) byName.set(reference.name, []);
    byName.get(reference.name)!.push(isNamingCall(parent, reference) ? parent : undefined);
  }
  const minified = (call: CallExpression | undefined): boolean =>
    call !== undefined &&
    /^\)?,["'`][\w$#]+["'`]\)$/.test(parsed.text.slice(call.arguments[0]!.end, call.end)) &&
    uses.onlyNames(call);
  return [...byName].flatMap(([name, calls]) => {
    const isHelper = NAME_KEEPER.test(name)
      ? calls.every(Boolean)
      : name.length <= 3 && !bundleDropsNames() && calls.every(minified);
    return isHelper ? (calls as CallExpression[]) : [];
  });
}

function editsFor(parsed: ParsedFunction, additions: Additions, uses: Uses): Edit[] {
  const { text } = parsed;
  return [...additions].flatMap(([node, kept]): Edit[] => {
    const parent = uses.parents.get(node)!;
    const inert = !kept || !FUNCTION.test(kept.type);
    const inBlock = /Block/.test(`${uses.parents.get(parent)?.type}`);
    if (inert && parent.type === 'ExpressionStatement' && inBlock) {
      const start = text.slice(0, parent.start).trimEnd().length;
      const afterComment = text.slice(text.lastIndexOf('\n', start - 1), start).includes('//');
      return [{ start: afterComment ? parent.start : start, end: parent.end, text: '' }];
    }
    const comma = /^\s*,\s*/.exec(text.slice(node.end, parent.end))?.[0];
    if (inert && parent.type === 'SequenceExpression' && comma) {
      return [{ start: node.start, end: node.end + comma.length, text: '' }];
    }
    if (!kept) return [{ start: node.start, end: node.end, text: '0' }];
    const pure = /\/\* [@#]__PURE__ \*\/ $/.exec(
      text.slice(Math.max(0, node.start - 16), node.start),
    );
    const bare = /^(VariableDeclarator|Property|Assignment(Pattern|Expression))$/.test(parent.type);
    return [
      { start: node.start - (pure?.[0].length ?? 0), end: kept.start, text: bare ? '' : '(' },
      { start: kept.end, end: node.end, text: bare ? '' : ')' },
    ];
  });
}

/** The function without the coverage counters and the name keeping that tools put into it. */
export function uninstrumented(parsed: ParsedFunction): ParsedFunction {
  const uses = new Uses(parsed.node);
  const additions: Additions = new Map();
  for (const node of uses.parents.keys()) {
    if (node.type === 'UpdateExpression' && COUNTER.test(parsed.text.slice(node.start, node.end))) {
      additions.set(node, undefined);
    }
  }
  for (const call of namingCalls(parsed, uses)) additions.set(call, call.arguments[0]);
  if (additions.size === 0) return parsed;
  return parseFunction(applyEdits(parsed, editsFor(parsed, additions, uses)));
}
