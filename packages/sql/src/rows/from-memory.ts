import { type Issue, RefusalError, type Relation } from '@relvar/core';
import { cellIn, readColumns } from '@relvar/core/columns';
import type { Table } from '../table.js';
import { type Encoded, encodeRows } from './insert.js';

export const refusalIn = ({ layout }: Table, issues: readonly Issue[]): RefusalError =>
  new RefusalError(issues.map((issue) => ({ ...issue, relvar: layout.relvar })));

/** A relation in memory, as its table would hold it. It throws at a value that no column can. */
export function* pagesFrom(table: Table, relation: Relation): Generator<Encoded> {
  const { size, rows: live, columns } = readColumns(relation);
  const step = table.engine.batchSize(columns.length);
  for (let start = 0; start < size; start += step) {
    const rows = Array.from({ length: Math.min(step, size - start) }, (_, at) => start + at + 1);
    const cells = columns.map((column) =>
      rows.map((number) => cellIn(column, live?.[number - 1] ?? number - 1)),
    );
    const issues: Issue[] = [];
    const page = encodeRows(table, { columns: cells, rows }, issues);
    if (issues.length > 0) throw refusalIn(table, issues);
    yield page;
  }
}
