import { fileOf, type Style } from '../files/file-of.js';
import {
  duckDb,
  type File,
  ours,
  papa,
  parsingAlone,
  pipeline,
  tableSchema,
  uDsv,
} from '../files/readers.js';
import type { Contest, Suite } from '../harness/contest.js';
import { LIBRARIES } from '../load/peers.js';
import { orders, parts, type Shape, zipCodes } from '../load/shapes.js';
import { ordinary, TABLES, unordered } from '../load/tables.js';

function withoutUDsv(contest: Contest): Contest {
  const others = Object.entries(contest.contenders).filter(([name]) => !name.startsWith('uDSV'));
  return { ...contest, contenders: Object.fromEntries(others) };
}

export const suite: Suite = (scale) => {
  const count = 1_000_000 * scale;
  const file = (shape: Shape, rows = count, style?: Style): File => ({
    shape,
    path: () => fileOf(shape, rows, style),
  });
  const contest = (name: string, given: File, more = {}) => ({
    name,
    units: count,
    contenders: {
      loadCsv: ours(given),
      'Papa Parse, Zod compiled, Map': pipeline(given, papa, LIBRARIES['Zod, compiled']),
      'uDSV, Zod compiled, Map': pipeline(given, uDsv, LIBRARIES['Zod, compiled']),
      DuckDB: duckDb(given),
      ...more,
      'uDSV alone': parsingAlone(given, uDsv),
    },
  });
  const growth = (name: string, shape: Shape) => ({
    name: `ten times the rows, ${name}`,
    units: count,
    contenders: Object.fromEntries(
      [count, 10 * count, count / 100].map((units) => [
        `${units} rows`,
        { ...ours(file(shape, units)), units, group: `${units}` },
      ]),
    ),
  });
  return [
    ...Object.entries(TABLES).map(([name, shape]) => contest(name, file(shape))),
    contest('every cell quoted', file(ordinary, count, 'quoted')),
    // uDSV misreads this file as a stream.
    withoutUDsv(contest('lines that end in CRLF', file(ordinary, count, 'crlf'))),
    contest('keys in no order', file(unordered)),
    contest('text key', file(parts), { tableschema: tableSchema(file(parts)) }),
    contest('integer key', file(orders)),
    contest('compound key, real', file(zipCodes)),
    growth('ordinary', ordinary),
    growth('parts', parts),
  ];
};
