import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { loadCsv } from '@relvar/csv';
import Papa from 'papaparse';
import { type Parser as DsvParser, inferSchema, initParser } from 'udsv';
import { type Contender, contender } from '../harness/contest.js';
import { digestObjects, digestOf, digestTuples } from '../harness/digest.js';
import { relvarFor } from '../load/ours.js';
import { keeper, type Parsed, type Parser } from '../load/peers.js';
import type { Field, Row, Shape } from '../load/shapes.js';

/** A file that is written on first need, and what its rows should be. */
export interface File {
  readonly shape: Shape;
  path(): string;
}

export function ours({ shape, path }: File): Contender {
  return contender({
    setUp: path,
    async run(file) {
      const relvar = relvarFor(shape);
      await loadCsv(relvar, createReadStream(file));
      return relvar;
    },
    digest: digestTuples,
  });
}

type RowSource = (path: string, take: (row: Row) => void) => Promise<unknown>;

export const papa: RowSource = (path, take) =>
  new Promise((complete, error) => {
    const chunk = ({ data }: Papa.ParseResult<Row>): void => {
      for (const row of data) take(row);
    };
    const options = { header: true, delimiter: ',', skipEmptyLines: true, chunk, complete, error };
    Papa.parse<Row>(createReadStream(path, 'utf8'), options);
  });

export const uDsv: RowSource = async (path, take) => {
  let parser: DsvParser | undefined;
  for await (const text of createReadStream(path, 'utf8')) {
    parser ??= initParser(inferSchema(text, { col: ',', encl: '"' }));
    parser.chunk<Row>(text, parser.stringObjs, take);
  }
  parser!.end();
};

/** A parser, a validation library, and a `Map` on the key. */
export function pipeline(
  { shape, path }: File,
  read: RowSource,
  parserFor: (shape: Shape) => Parser,
): Contender {
  return contender({
    setUp: () => [path(), parserFor(shape)] as const,
    async run([file, judge]) {
      const kept = new Map<unknown, Parsed>();
      const keep = keeper(shape, kept);
      await read(file, (row) => keep(judge(row)));
      return kept;
    },
    digest: (kept) => digestObjects(kept.values()),
  });
}

export function parsingAlone({ path }: File, read: RowSource): Contender {
  return contender({
    group: 'nothing kept',
    setUp: path,
    async run(file) {
      let seen = 0;
      await read(file, () => void seen++);
      return seen;
    },
    digest: String,
  });
}

function columnType(field: Field): string {
  if (field.kind === 'choice') return `ENUM (${field.values.map((value) => `'${value}'`)})`;
  if (field.kind === 'decimal') return `DECIMAL(15, ${field.places})`;
  const types = { integer: 'INTEGER', float: 'DOUBLE', date: 'DATE', boolean: 'BOOLEAN' };
  return types[field.kind as keyof typeof types] ?? 'VARCHAR';
}

/** In memory, on one thread, with the types and the key. It is spared the patterns. */
export function duckDb({ shape, path }: File): Contender {
  const fields = Object.entries(shape.fields);
  const columns = fields.map(([name, field]) => {
    const mayBeEmpty = field.optional || field.kind === 'text';
    return `"${name}" ${columnType(field)}${mayBeEmpty ? '' : ' NOT NULL'}`;
  });
  const asOurs = fields.map(([name, { kind }]) => {
    if (kind === 'decimal') return `"${name}"::VARCHAR::DOUBLE`;
    return kind === 'date' ? `"${name}"::VARCHAR` : `"${name}"`;
  });
  return contender({
    async setUp() {
      const { DuckDBInstance } = await import('@duckdb/node-api');
      const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
      return [path(), await instance.connect()] as const;
    },
    async run([file, connection]) {
      await connection.run(`CREATE TABLE t (${columns}, PRIMARY KEY (${shape.key}))`);
      await connection.run(`COPY t FROM '${file}' (HEADER, AUTO_DETECT false)`);
      return connection;
    },
    async digest(connection) {
      const rows = (await connection.runAndReadAll(`SELECT ${asOurs} FROM t`)).getRows();
      return digestOf(rows.map((row) => row.map((value) => value ?? '')));
    },
  });
}

function schemaField([name, field]: [string, Field]): object {
  if (field.kind === 'code') return { name, constraints: { pattern: field.pattern.source } };
  if (field.kind === 'choice') return { name, constraints: { enum: field.values } };
  return { name, type: field.kind === 'decimal' ? 'number' : 'string' };
}

interface TableSchema {
  Table: {
    load(path: string, options: object): Promise<{ read(options: object): Promise<object[]> }>;
  };
}

export function tableSchema({ shape, path }: File): Contender {
  return contender({
    setUp: () => [path(), createRequire(import.meta.url)('tableschema') as TableSchema] as const,
    async run([file, { Table }]) {
      const fields = Object.entries(shape.fields).map(schemaField);
      const table = await Table.load(file, { schema: { fields, primaryKey: shape.key } });
      return table.read({ keyed: true });
    },
    digest: digestObjects,
  });
}
