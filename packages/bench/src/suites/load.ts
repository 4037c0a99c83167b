import { type Contender, contender, type Suite } from '../harness/contest.js';
import { digestObjects, digestTuples, each } from '../harness/digest.js';
import { BY_HAND } from '../load/by-hand.js';
import { relvarFor } from '../load/ours.js';
import { keeper, LIBRARIES, type Parsed, type Parser } from '../load/peers.js';
import { orders, parts, type Row, rowsOf, type Shape, visits, zipCodes } from '../load/shapes.js';
import { TABLES, unordered } from '../load/tables.js';

const SHAPES = {
  ...TABLES,
  'keys in no order': unordered,
  'text key': parts,
  'integer key': orders,
  'compound key, real': zipCodes,
  'no key': visits,
};

function addAll(shape: Shape, setUp: () => Iterable<object>): Contender {
  return contender({ setUp, run: (rows) => relvarFor(shape).addAll(rows), digest: digestTuples });
}

function add(shape: Shape, count: number): Contender {
  return contender({
    setUp: () => rowsOf(shape, count),
    run(rows) {
      const relvar = relvarFor(shape);
      for (const row of rows) relvar.add(row);
      return relvar;
    },
    digest: digestTuples,
  });
}

function peer(shape: Shape, count: number, parserFor: (shape: Shape) => Parser): Contender {
  return contender({
    setUp: () => [rowsOf(shape, count), parserFor(shape)] as const,
    run([rows, parse]) {
      const kept = new Map<unknown, Parsed>();
      const keep = keeper(shape, kept);
      for (const row of rows) keep(parse(row));
      return kept;
    },
    digest: (kept) => digestObjects(kept.values()),
  });
}

const lowerCase = (row: Row): Row =>
  Object.fromEntries(Object.entries(row).map(([name, value]) => [name.toLowerCase(), value]));

export const suite: Suite = (scale) => {
  const count = 1_000_000 * scale;
  const plain = addAll(parts, () => rowsOf(parts, count));
  return [
    ...Object.entries(SHAPES).map(([name, shape]) => ({
      name,
      units: count,
      contenders: {
        'Relvar, addAll': addAll(shape, () => rowsOf(shape, count)),
        'Relvar, add': add(shape, count),
        ...Object.fromEntries(
          Object.entries(LIBRARIES).map(([library, make]) => [library, peer(shape, count, make)]),
        ),
        ...(BY_HAND.has(shape) && { 'by hand': peer(shape, count, () => BY_HAND.get(shape)!) }),
      },
    })),
    {
      name: 'forms of input',
      units: count,
      contenders: {
        'plain objects': plain,
        'names in another case': addAll(parts, () => rowsOf(parts, count, lowerCase)),
        Maps: addAll(parts, () => rowsOf(parts, count).map((row) => new Map(Object.entries(row)))),
        'a generator': addAll(parts, () => each(rowsOf(parts, count), (row) => row)),
      },
    },
    {
      name: 'ten times the rows',
      units: count,
      contenders: {
        [`${count} rows`]: plain,
        [`${10 * count} rows`]: {
          ...addAll(parts, () => rowsOf(parts, 10 * count)),
          units: 10 * count,
          group: 'large',
        },
      },
    },
  ];
};
