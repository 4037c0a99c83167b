import { columnDefinition, indexOn } from './definitions.js';
import { quote } from './engines/engine.js';
import type { ColumnType, Stored } from './forms.js';
import { OWN } from './names.js';
import { explainLimits } from './rows/limits.js';
import { Table } from './table.js';
import type { Session } from './transactions/session.js';

let made = 0;

/** A name for a temporary table or a cursor, which no other on its connection has. */
export const temporaryName = (): string => `${OWN}staging_${++made}`;

/**
 * A temporary table for the tuples of a relvar, with no keys, and with further columns of its user's.
 * It lasts until it is dropped, or its transaction is undone.
 */
export class Staging {
  /** It can stand for the relvar in a query. */
  readonly table: Table;
  readonly #columns: readonly (ColumnType & { readonly name: string })[];
  readonly #indexed = new Set<string>();

  constructor(target: Table, further: Readonly<Record<string, ColumnType>>) {
    const engine = { ...target.engine, schema: target.engine.temporary };
    const columns = target.layout.columns.map((column, at) => ({ ...column, name: `a${at}` }));
    const layout = { relvar: target.layout.relvar, table: temporaryName(), columns };
    this.table = new Table(engine, layout, target.template);
    this.#columns = [
      ...columns,
      ...Object.entries(further).map(([name, column]) => ({ ...column, name })),
    ];
  }

  async create({ run }: Session): Promise<void> {
    const { engine, name } = this.table;
    const columns = this.#columns.map((column) => columnDefinition(engine, column.name, column));
    await run({ sql: `CREATE TABLE ${name} (${columns.join(', ')})${engine.tableOptions}` });
  }

  /** Takes the attributes, and then the further columns. */
  async insert({ run }: Session, columns: readonly (readonly Stored[])[]): Promise<void> {
    const { engine, name } = this.table;
    const forms = this.#columns.map(({ form }) => form);
    const step = engine.batchSize(forms.length);
    for (let start = 0; start < columns[0]!.length; start += step) {
      const parameters: unknown[] = [];
      const part = columns.map((column) => column.slice(start, start + step));
      const sql = `INSERT INTO ${name} ${engine.bindRows(parameters, forms, part)}`;
      await run({ sql, parameters }).catch(explainLimits(this.table));
    }
  }

  /** Indexes some expressions of its columns, once it is filled. It tells whether that was still to do. */
  async index({ run }: Session, expressions: readonly string[]): Promise<boolean> {
    const list = expressions.join(', ');
    if (list === '' || this.#indexed.has(list)) return false;
    const name = `${this.table.layout.table}_${this.#indexed.add(list).size}`;
    await run({ sql: `CREATE INDEX ${indexOn(this.table, name)} (${list})` }).catch(
      explainLimits(this.table),
    );
    return true;
  }

  /** Nothing gathers the statistics of a temporary table unasked. */
  async analyze({ run, engine }: Session): Promise<void> {
    if (engine.estimates) await run({ sql: `ANALYZE ${this.table.name}` });
  }

  /** The statement that copies all its tuples into a relvar's table. */
  copyInto({ name, layout }: Table): string {
    const { table } = this;
    const [into, list] =
      table.all.length > 0
        ? [layout.columns.map((column) => column.name), table.columns(table.all)]
        : [[layout.unit!], ['0']];
    return `INSERT INTO ${name} (${into.map(quote).join(', ')}) SELECT ${list.join(', ')} FROM ${table.name} t`;
  }

  async drop({ run }: Session): Promise<void> {
    await run({ sql: `DROP TABLE ${this.table.name}` });
  }
}
