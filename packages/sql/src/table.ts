import { type Relation, Relvar } from '@relvar/core';
import { buildRelation, type Cell, Judge, reasonOf, showName } from '@relvar/core/columns';
import { balanced, type Engine, qualified, quote, type Row, truth } from './engines/engine.js';
import { StoreError } from './error.js';
import { Codec, type ColumnType, type Form, type Stored, unlessRefused } from './forms.js';
import type { Index } from './indexes.js';

/** Where and how a relvar is kept. The catalog records it, so that no later release must guess. */
export interface TableLayout {
  readonly relvar: string;
  readonly table: string;
  /** In the heading's order. */
  readonly columns: readonly (ColumnType & { readonly name: string })[];
  /** A column that is always 0, where SQL needs one for an empty heading or an empty key. */
  readonly unit?: string;
  /** Whether whole tuples are kept unique by an index on their digest. */
  readonly digest?: boolean;
  /** After a migration, their names no longer follow from the table's number. */
  readonly indexes?: readonly Index[];
}

export type Positions = readonly number[];

export const and = (conditions: readonly string[]): string =>
  conditions.length > 0 ? balanced(conditions, 'AND') : truth(true);

/** A list for `SELECT`, with the columns named `c0`, `c1` and so on. */
export const numbered = (expressions: readonly string[]): string =>
  expressions.map((expression, at) => `${expression} AS c${at}`).join(', ') || '0 AS unit';

export function receiveRows(
  engine: Engine,
  forms: readonly Form[],
  rows: readonly Row[],
): Stored[][] {
  return forms.map((form, at) => {
    const name = `c${at}`;
    return rows.map((row) => (row[name] === null ? null : engine.receive(row[name], form)));
  });
}

/** The cells of fetched columns. A value that its type refuses was written by someone else. */
export function decodeColumns(
  place: string,
  codecs: readonly Codec[],
  columns: readonly Stored[][],
): Cell[][] {
  return codecs.map((codec, at) => {
    try {
      return columns[at]!.map((stored) => codec.decode(stored));
    } catch (cause) {
      const where = `${place}, ${showName(codec.attribute.name)}`;
      throw new StoreError(
        'invalid_row',
        `${where}: the database has a value that its type refuses: ${reasonOf(cause)}; verify() lists such rows`,
        { cause },
      );
    }
  });
}

/** One relvar's table, and the pieces of SQL that speak of it. In them its alias is `t`. */
export class Table {
  /** An empty relvar with the definition. */
  readonly template: Relvar;
  readonly judge: Judge;
  readonly codecs: readonly Codec[];
  readonly forms: readonly Form[];
  readonly all: Positions;
  /** The declared keys, or else the whole heading. */
  readonly keys: readonly Positions[];
  /** With its schema. */
  readonly name: string;
  /** Whether the role that opened the store may lock rows, which PostgreSQL ties to `UPDATE`. */
  lockable = true;

  constructor(
    readonly engine: Engine,
    readonly layout: TableLayout,
    { heading, keys, checks, description, reading }: Relvar,
  ) {
    const attributes = [...heading];
    this.template = new Relvar(heading, { keys, checks, description, reading });
    this.judge = new Judge(this.template);
    this.forms = layout.columns.map(({ form }) => form);
    this.codecs = attributes.map((attribute, at) => new Codec(engine, attribute, this.forms[at]));
    this.all = [...attributes.keys()];
    this.keys = keys.length > 0 ? keys.map((key) => this.positionsOf(key)) : [this.all];
    this.name = qualified(engine, layout.table);
  }

  positionsOf(names: readonly string[]): Positions {
    const { heading } = this.template;
    const attributes = [...heading];
    return names.map((name) => attributes.indexOf(heading.get(name)!));
  }

  /** What makes a `SELECT` lock its rows, as far as the role may. */
  lock(against: 'change' | 'deletion'): string {
    return this.lockable ? this.engine.lock('t', against) : '';
  }

  columns(positions: Positions, prefix = 't.'): string[] {
    return positions.map((position) => prefix + quote(this.layout.columns[position]!.name));
  }

  formsAt(positions: Positions): Form[] {
    return positions.map((position) => this.forms[position]!);
  }

  /** Whether any of these attributes is optional. */
  hasGaps(positions: Positions): boolean {
    return positions.some((position) => this.codecs[position]!.optional);
  }

  selectList(positions: Positions): string {
    return numbered(
      this.columns(positions).map((column, at) =>
        this.engine.send(column, this.forms[positions[at]!]!),
      ),
    );
  }

  /** What a unique index on these attributes has, given an expression for each. None is ever null. */
  indexed(positions: Positions, expressions: readonly string[]): readonly string[] {
    const whole =
      this.layout.digest &&
      positions.length === this.all.length &&
      positions.every((position, at) => position === at);
    if (whole) return [this.engine.digest!(expressions, this.codecs)];
    return expressions.map((expression, at) => {
      const { form, optional } = this.codecs[positions[at]!]!;
      return optional ? this.engine.comparable(expression, form) : expression;
    });
  }

  /** The condition that some attributes equal these expressions, where a gap equals a gap. */
  equals(positions: Positions, expressions: readonly string[]): string {
    const given = this.indexed(positions, expressions);
    return and(
      this.indexed(positions, this.columns(positions)).map(
        (column, at) => `${column} = ${given[at]}`,
      ),
    );
  }

  bind(parameters: unknown[], positions: Positions, values: readonly Stored[]): string[] {
    return values.map((value, at) =>
      this.engine.bind(parameters, this.forms[positions[at]!]!, value),
    );
  }

  /** The condition that some attributes have these values, none of which is a gap. */
  hasValues(parameters: unknown[], positions: Positions, values: readonly Stored[]): string {
    const given = this.bind(parameters, positions, values);
    return and(this.columns(positions).map((column, at) => `${column} = ${given[at]}`));
  }

  /** Stored values as a message shows them and an issue carries them, also if their types refuse them. */
  describe(positions: Positions, values: readonly Stored[]): ReturnType<Judge['describe']> {
    const cells = values.map(
      (stored, at) =>
        unlessRefused(() => this.codecs[positions[at]!]!.decode(stored)) ?? stored ?? '',
    );
    return this.judge.describe(positions, cells);
  }

  /** The stored forms of some attributes' cells, or `undefined` if no row could have them. */
  attempt(positions: Positions, cells: readonly Cell[]): Stored[] | undefined {
    const values = cells.map((cell, at) => this.codecs[positions[at]!]!.attempt(cell));
    return values.includes(undefined) ? undefined : (values as Stored[]);
  }

  relationOf(size: number, columns: readonly Stored[][]): Relation {
    const cells = decodeColumns(showName(this.layout.relvar), this.codecs, columns);
    return buildRelation(
      this.template,
      size,
      cells.map((data) => ({ data })),
    );
  }
}
