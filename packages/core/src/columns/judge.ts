import { gatherKey, isMalformed } from '../changes/lookup.js';
import { stateOf } from '../changes/state.js';
import type { Variable } from '../changes/variable.js';
import { judge } from '../constraints/checks.js';
import { describeKey } from '../constraints/keys.js';
import type { Batch } from '../input/batch.js';
import { RowBatch } from '../input/row-batch.js';
import { type Issue, RefusalError } from '../messages/refusal.js';
import type { Relvar } from '../relvar.js';
import type { Cell } from '../storage/cell.js';

/** The rows that passed, and the faults of the others. */
export interface Judged {
  /** Cells by attribute, then by row. */
  readonly columns: Cell[][];
  /** For each row that passed, its place among all that were pushed, counted from 1. */
  readonly rows: number[];
  readonly issues: Issue[];
  /** The other rows, with the cells that they do have. Their keys may clash too. */
  readonly refused: { readonly row: number; readonly cells: readonly (Cell | undefined)[] }[];
}

/** Sorts the rows of a batch that has been judged. `rowOf` gives the number that each goes by. */
export function judgedIn(batch: Batch, rowOf: (at: number) => number, issues: Issue[]): Judged {
  const { count, faulty } = batch;
  const sound = <Item>(items: Item[]): Item[] =>
    faulty.size > 0 ? items.filter((_, at) => !faulty.has(at)) : items;
  return {
    columns: batch.cells.map((cells) => sound(cells.slice(0, count) as Cell[])),
    rows: sound(Array.from({ length: count }, (_, at) => rowOf(at))),
    refused: Array.from(faulty, (at) => ({ row: rowOf(at), cells: batch.row(at) })),
    issues,
  };
}

/** Applies a relvar's types and checks to input, for a body that is kept somewhere else. */
export class Judge {
  readonly #variable: Variable;
  readonly #batch: RowBatch;
  readonly #issues: Issue[] = [];

  constructor(relvar: Relvar) {
    this.#variable = stateOf(relvar) as Variable;
    this.#batch = new RowBatch(this.#variable.layout, true);
  }

  /**
   * Takes a row in any form that `add` does, and tells how many now wait for `take`. What it leaves
   * out comes from `rest`, as in an update, or else from the defaults.
   */
  push(row: unknown, rest?: readonly Cell[]): number {
    const batch = this.#batch;
    batch.push(row, rest);
    if (batch.issues.length > 0) this.#issues.push(...batch.issues.splice(0));
    return batch.count;
  }

  take(): Judged {
    const batch = this.#batch;
    judge(this.#variable, batch);
    const issues = this.#issues.splice(0).concat(batch.issues.splice(0));
    const judged = judgedIn(batch, (at) => batch.offset + at + 1, issues);
    batch.advance();
    return judged;
  }

  /**
   * What `get` would look for, or with `whole`, what `has` would: some positions and their cells.
   * It throws as those do, and gives `undefined` if a value is outside its type.
   */
  lookUp(
    input: unknown,
    whole: boolean,
  ): { positions: readonly number[]; cells: Cell[] } | undefined {
    const { layout, keys } = this.#variable;
    const batch = new RowBatch(layout);
    if (whole) batch.push(input);
    const key = whole ? undefined : keys[gatherKey(this.#variable, batch, input)[0]];
    batch.read();
    if (isMalformed(batch)) throw new RefusalError(batch.issues);
    const positions = key ?? [...layout.names.keys()];
    return batch.issues.length > 0
      ? undefined
      : { positions, cells: positions.map((at) => batch.cells[at]![0]!) };
  }

  /** Some attributes with their cells, as a message shows them and as an issue carries them. */
  describe(
    positions: readonly number[],
    cells: readonly Cell[],
  ): [text: string, details: Pick<Issue, 'attribute' | 'attributes' | 'value'>] {
    const row: Cell[] = [];
    for (const [at, position] of positions.entries()) row[position] = cells[at]!;
    return describeKey(this.#variable.layout, positions, row);
  }
}
