import { appendFileSync, createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { loadCsv } from '@relvar/csv';
import Papa from 'papaparse';
import { type Contender, contender, type Suite } from '../harness/contest.js';
import { digestObjects, digestTuples } from '../harness/digest.js';
import { temporaryPath } from '../harness/temporary.js';
import { relvarFor } from '../load/ours.js';
import { keeper, LIBRARIES, type Parsed, type Parser } from '../load/peers.js';
import { type Field, orders, parts, type Row, type Shape, zipCodes } from '../load/shapes.js';

/** Written in pieces, so that the peak memory is the contender's own. */
function fileOf(shape: Shape, count: number): string {
  const path = temporaryPath('rows.csv');
  const make = shape.maker();
  for (let start = 0; start < count; start += 2000) {
    const rows = Array.from({ length: Math.min(2000, count - start) }, (_, at) => make(start + at));
    appendFileSync(path, `${Papa.unparse(rows, { header: start === 0, newline: '\n' })}\n`);
  }
  return path;
}

function ours(shape: Shape, count: number): Contender {
  return contender({
    setUp: () => fileOf(shape, count),
    async run(path) {
      const relvar = relvarFor(shape);
      await loadCsv(relvar, createReadStream(path));
      return relvar;
    },
    digest: digestTuples,
  });
}

function parse<Item>(
  path: string,
  header: boolean,
  take: (rows: Item[]) => void,
): Promise<unknown> {
  return new Promise((complete, error) => {
    const chunk = ({ data }: Papa.ParseResult<Item>): void => take(data);
    const options = { header, delimiter: ',', skipEmptyLines: true, chunk, complete, error };
    Papa.parse<Item>(createReadStream(path, 'utf8'), options);
  });
}

function papaWith(parserFor: (shape: Shape) => Parser, shape: Shape, count: number): Contender {
  return contender({
    setUp: () => [fileOf(shape, count), parserFor(shape)] as const,
    async run([path, judge]) {
      const kept = new Map<unknown, Parsed>();
      const keep = keeper(shape, kept);
      await parse<Row>(path, true, (rows) => {
        for (const row of rows) keep(judge(row));
      });
      return kept;
    },
    digest: (kept) => digestObjects(kept.values()),
  });
}

function parsingAlone(shape: Shape, count: number): Contender {
  return contender({
    group: 'nothing kept',
    setUp: () => fileOf(shape, count),
    async run(path) {
      let seen = 0;
      await parse(path, false, (rows) => {
        seen += rows.length;
      });
      return seen;
    },
    digest: String,
  });
}

function fieldOf([name, field]: [string, Field]): object {
  if (field.kind === 'code') return { name, constraints: { pattern: field.pattern.source } };
  if (field.kind === 'choice') return { name, constraints: { enum: field.values } };
  return { name, type: field.kind === 'decimal' ? 'number' : 'string' };
}

interface TableSchema {
  Table: {
    load(path: string, options: object): Promise<{ read(options: object): Promise<object[]> }>;
  };
}

function tableSchema(shape: Shape, count: number): Contender {
  return contender({
    setUp: () =>
      [fileOf(shape, count), createRequire(import.meta.url)('tableschema') as TableSchema] as const,
    async run([path, { Table }]) {
      const schema = { fields: Object.entries(shape.fields).map(fieldOf), primaryKey: shape.key };
      return (await Table.load(path, { schema })).read({ keyed: true });
    },
    digest: digestObjects,
  });
}

export const suite: Suite = (scale) => {
  const count = 1_000_000 * scale;
  const contest = (name: string, shape: Shape, more = {}) => ({
    name,
    units: count,
    contenders: {
      loadCsv: ours(shape, count),
      'Papa Parse, Zod compiled, Map': papaWith(LIBRARIES['Zod, compiled']!, shape, count),
      'Papa Parse, Zod, Map': papaWith(LIBRARIES.Zod!, shape, count),
      ...more,
      'Papa Parse alone': parsingAlone(shape, count),
    },
  });
  return [
    contest('text key', parts, { tableschema: tableSchema(parts, count) }),
    contest('integer key', orders),
    contest('compound key, real', zipCodes),
    {
      name: 'ten times the rows',
      units: count,
      contenders: {
        [`${count} rows`]: ours(parts, count),
        [`${10 * count} rows`]: { ...ours(parts, 10 * count), units: 10 * count, group: 'large' },
      },
    },
  ];
};
