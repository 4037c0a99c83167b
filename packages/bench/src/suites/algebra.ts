import { from, type Query, sum } from '@relvar/algebra';
import * as aq from 'arquero';
import Relvar, { isInteger, type Predicate } from 'relvar';
import { type Contender, contender, type Suite } from '../harness/contest.js';
import { digestObjects, digestTuples } from '../harness/digest.js';
import { seeded } from '../harness/random.js';

type Cell = string | number;
type Columns = Record<string, Cell[]>;
type Table = aq.ColumnTable;

interface Keys {
  readonly type: Predicate;
  of(prefix: string, number: number): Cell;
}

const KEYS: Record<string, Keys> = {
  text: { type: String, of: (prefix, number) => `${prefix}${number}` },
  // Scattered over 31 bits, so that no table can be addressed by them directly.
  integer: { type: isInteger(), of: (_, number) => Math.imul(number, 0x9e3779b1) & 0x7fffffff },
};

/** `orders` and `others` share half of their tuples. Each customer has ten orders on average. */
function dataOf({ of }: Keys, size: number) {
  const random = seeded();
  const customers = Math.ceil(size / 10);
  const column = (length: number, make: (at: number) => Cell): Cell[] =>
    JSON.parse(JSON.stringify(Array.from({ length }, (_, at) => make(at))));
  const all: Columns = {
    ID: column(1.5 * size, (at) => of('O', at)),
    CUSTOMER: column(1.5 * size, () => of('C', random(customers))),
    SHOP: column(1.5 * size, () => of('S', random(50))),
    QTY: column(1.5 * size, () => random(100)),
  };
  const part = (start: number): Columns =>
    Object.fromEntries(
      Object.entries(all).map(([name, cells]) => [name, cells.slice(start, start + size)]),
    );
  return {
    orders: () => part(0),
    others: () => part(size / 2),
    customers: () => ({
      CUSTOMER: column(customers, (at) => of('C', at)),
      AGE: column(customers, () => random(80)),
    }),
  };
}

type Name = keyof ReturnType<typeof dataOf>;

interface Work {
  readonly operands: readonly Name[];
  ours(first: Query, second: Query, shop: Cell): Query;
  theirs(first: Table, second: Table, shop: Cell): Table;
}

const WORK: Record<string, Work> = {
  join: {
    operands: ['orders', 'customers'],
    ours: (a, b) => a.join(b),
    theirs: (a, b) => a.join(b, 'CUSTOMER'),
  },
  'grouped sum': {
    operands: ['orders'],
    ours: (a) => a.summarize(['CUSTOMER'], { TOTAL: sum('QTY') }),
    theirs: (a) => a.groupby('CUSTOMER').rollup({ TOTAL: aq.op.sum('QTY') }),
  },
  projection: {
    operands: ['orders'],
    ours: (a) => a.project(['CUSTOMER', 'SHOP']),
    theirs: (a) => a.select('CUSTOMER', 'SHOP').dedupe(),
  },
  restriction: {
    operands: ['orders'],
    ours: (a, _, shop) => a.where({ QTY: { gt: 49 }, SHOP: { ne: shop } }),
    theirs: (a, _, shop) => (a.params({ shop }) as Table).filter('d.QTY > 49 && d.SHOP !== $.shop'),
  },
  // Here equal keys mean equal rows, so Arquero is spared comparing the other columns.
  difference: {
    operands: ['orders', 'others'],
    ours: (a, b) => a.minus(b),
    theirs: (a, b) => a.antijoin(b, 'ID'),
  },
};

function relvarOf(columns: Columns, { type }: Keys): Relvar {
  const names = Object.keys(columns);
  const attributes = names.map((name) => ({
    name,
    type: /QTY|AGE/.test(name) ? isInteger() : type,
  }));
  function* rows(): Generator<Map<string, unknown>> {
    for (const at of columns[names[0]!]!.keys())
      yield new Map(names.map((name) => [name, columns[name]![at]]));
  }
  return new Relvar(attributes, { keys: [names.slice(0, 1)] }).addAll(rows());
}

function operandsOf<Operand>(
  work: Work,
  keys: Keys,
  size: number,
  make: (columns: Columns) => Operand,
): Operand[] {
  const data = dataOf(keys, size);
  return work.operands.map((name) => make(data[name]()));
}

function ours(work: Work, keys: Keys, size: number): Contender {
  return contender({
    setUp: () => operandsOf(work, keys, size, (columns) => from(relvarOf(columns, keys))),
    run: ([a, b]) => work.ours(a!, b!, keys.of('S', 7)).toRelation(),
    digest: digestTuples,
    keepsInput: true,
  });
}

function arquero(work: Work, keys: Keys, size: number): Contender {
  const typed = (cells: Cell[]) =>
    typeof cells[0] === 'number' ? Int32Array.from(cells as number[]) : cells;
  const tableOf = (columns: Columns): Table =>
    aq.table(
      Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, typed(cells)])),
    );
  return contender({
    setUp: () => operandsOf(work, keys, size, tableOf),
    run: ([a, b]) => work.theirs(a!, b!, keys.of('S', 7)).reify(),
    digest: digestObjects,
    keepsInput: true,
  });
}

export const suite: Suite = (scale) => {
  const size = 1_000_000 * scale;
  return [
    ...Object.entries(WORK).flatMap(([name, work]) =>
      Object.entries(KEYS).map(([kind, keys]) => ({
        name: `${name}, ${kind} keys`,
        units: size,
        contenders: { Relvar: ours(work, keys, size), Arquero: arquero(work, keys, size) },
      })),
    ),
    {
      name: 'ten times the rows',
      units: size,
      contenders: Object.fromEntries(
        [size / 2, 5 * size].map((each) => [
          `join of ${each}`,
          { ...ours(WORK.join!, KEYS.integer!, each), units: each, group: `${each}` },
        ]),
      ),
    },
  ];
};
