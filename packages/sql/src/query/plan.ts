import { conjunctsOf, type Node, operandsOf, pushDown } from '@relvar/algebra/tree';
import type { Engine, Statement } from '../engines/engine.js';
import type { Codec } from '../forms.js';
import type { Schema } from '../schema.js';
import { StoredRelvar } from '../stored-relvar.js';
import type { Table } from '../table.js';
import { Compiler } from './compiler.js';

/** One step of a query. The database's steps all run first. */
export type QueryStep =
  | { readonly runsIn: 'database'; readonly sql: string; readonly parameters: readonly unknown[] }
  | { readonly runsIn: 'memory'; readonly operator: string };

export interface Plan {
  readonly root: Node;
  /** The largest subtrees that the database can compute. */
  readonly fetches: ReadonlyMap<
    Node,
    { readonly statement: Statement; readonly codecs: readonly Codec[] }
  >;
  readonly steps: QueryStep[];
}

export function planQuery(engine: Engine, schema: Schema, query: Node, sums: boolean): Plan {
  function tableOf({ source }: Extract<Node, { op: 'source' }>): Table | undefined {
    const table = StoredRelvar.tableOf(source);
    if (table ? schema.tables.get(table.layout.relvar) === table : 'body' in source) return table;
    throw new TypeError(
      'this query reads a relvar of another store; query that store first, and use its result',
    );
  }
  const compile = (node: Node) => new Compiler(engine, tableOf, sums).compile(node);
  const stored = new Map<Node, boolean>();
  function readsStore(node: Node): boolean {
    if (!stored.has(node))
      stored.set(
        node,
        node.op === 'source'
          ? Boolean(tableOf(node))
          : operandsOf(node).map(readsStore).includes(true),
      );
    return stored.get(node)!;
  }

  const fetches = new Map<Node, NonNullable<ReturnType<typeof compile>>>();
  const operators: string[] = [];
  const planned = new Map<Node, Node>();

  /** Lets the database apply as much of a restriction as it can. */
  function splitRestriction(node: Extract<Node, { op: 'where' }>): Node {
    const tests = conjunctsOf(node.test);
    const easy = tests.filter((test) => compile({ ...node, test }));
    const hard = tests.filter((test) => !easy.includes(test));
    if (easy.length === 0 || hard.length === 0) return node;
    return {
      ...node,
      test: { op: 'and', tests: hard },
      operand: { ...node, test: { op: 'and', tests: easy } },
    };
  }

  function plan(given: Node): Node {
    let node = planned.get(given);
    if (node) return node;
    const compiled = readsStore(given) && compile(given);
    node = !compiled && given.op === 'where' && readsStore(given) ? splitRestriction(given) : given;
    if (compiled) fetches.set(node, compiled);
    else if ('operand' in node) node = { ...node, operand: plan(node.operand) };
    else if ('left' in node) node = { ...node, left: plan(node.left), right: plan(node.right) };
    if (!compiled && node.op !== 'source') operators.push(node.op === 'filter' ? 'where' : node.op);
    planned.set(given, node);
    return node;
  }

  const root = plan(pushDown(query));
  const steps: QueryStep[] = [
    ...Array.from(
      fetches.values(),
      ({ statement: { sql, parameters = [] } }) =>
        ({ runsIn: 'database', sql, parameters }) as const,
    ),
    ...operators.map((operator) => ({ runsIn: 'memory', operator }) as const),
  ];
  return { root, fetches, steps };
}
