import { gapAt, type Layout, missing } from '../attributes/layout.js';
import { show } from '../messages/display.js';
import { type Cell, isRemade } from '../storage/cell.js';
import { CONTENTS, type Contents } from '../tuples/tuple.js';
import { isIterable, isObject, isRecord } from '../values/guards.js';
import { Batch } from './batch.js';

/** For each layout, its batches for one row that are not in use. */
const shelves = new WeakMap<Layout, RowBatch[]>();

/** Whether a value can be read later: it is one, and nobody will change it meanwhile. */
const canWait = (value: unknown, isStable: boolean): boolean =>
  value !== undefined && value !== null && (isStable || typeof value !== 'object');

/** A batch whose input is gathered from rows, one at a time, since the caller may reuse its objects. */
export class RowBatch extends Batch {
  /** How many attributes the row being gathered has given. */
  found = 0;
  /** Whether all the rows exist already, so that no object in them is about to be reused. */
  rowsAreStable = false;
  /** For each attribute, the last row that gave it. */
  readonly #givenIn = this.layout.names.map(() => -1);
  /** Rows tend to repeat the names of the one before, in the same order. */
  readonly #lastNames: unknown[] = [];
  readonly #lastPositions: number[] = [];
  /** For each of those names, what stands for `null` and `undefined`: the gap, if it has one. */
  readonly #lastGaps: ('' | undefined)[] = [];
  #pairs = 0;
  #shelf: RowBatch[] | undefined;
  /** If the last row gave each attribute once and nothing else, the input list of each name. */
  #targets: unknown[][] | undefined;

  /** A batch for one row. Making one costs more than filling it, so `release` keeps it for reuse. */
  static take(layout: Layout): RowBatch {
    let shelf = shelves.get(layout);
    if (!shelf) {
      shelf = [];
      shelves.set(layout, shelf);
    }
    const batch = shelf.pop() ?? new RowBatch(layout);
    batch.#shelf = shelf;
    return batch;
  }

  release(): void {
    // A look-up by key never ends its row.
    this.count = 1;
    this.advance();
    if (this.issues.length === 0) this.#shelf?.push(this);
  }

  /** Takes a whole row. See `end` for `rest`. */
  push(row: unknown, rest?: readonly Cell[]): void {
    if (this.#targets && this.#gatherAlike(row, this.#targets)) {
      this.count++;
    } else if (this.gather(row)) {
      if (this.#pairs === this.found && this.found === this.cells.length) {
        this.#targets ??= this.#lastPositions.slice(0, this.found).map((at) => this.inputs[at]!);
      }
      this.end(rest);
    } else {
      this.count++;
    }
  }

  /** Takes a plain object or Map of text and numbers whose names are those of the last row. */
  #gatherAlike(row: unknown, targets: unknown[][]): boolean {
    const names = this.#lastNames;
    const gaps = this.#lastGaps;
    const { count } = this;
    // A lone row is read at once, so its objects cannot change meanwhile.
    const isStable = this.rowsAreStable || !this.bulk;
    let pair = 0;
    const maker = (row as object | undefined)?.constructor;
    if (maker === Object && !(row as Iterable<unknown>)[Symbol.iterator]) {
      for (const name in row as object) {
        const value = (row as Record<string, unknown>)[name] ?? gaps[pair];
        // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 elides this form in a for-in loop
        if (!Object.prototype.hasOwnProperty.call(row, name)) return false;
        if (pair === targets.length || name !== names[pair] || !canWait(value, isStable))
          return false;
        targets[pair++]![count] = value;
      }
    } else if (maker === Map) {
      for (const entry of row as Map<unknown, unknown>) {
        const value = entry[1] ?? gaps[pair];
        if (pair === targets.length || entry[0] !== names[pair] || !canWait(value, isStable))
          return false;
        targets[pair++]![count] = value;
      }
    } else {
      return false;
    }
    return pair === targets.length;
  }

  /** Takes the attributes that a row gives, and tells whether it had the shape of a row. */
  gather(row: unknown): boolean {
    this.#pairs = 0;
    this.found = 0;
    if (isIterable(row)) {
      const contents = (row as { [CONTENTS]?: Contents })[CONTENTS];
      return contents ? this.#gatherTuple(contents) : this.#gatherPairs(row);
    }
    if (!(isObject(row) && row.constructor === Object) && !isRecord(row)) {
      this.report({
        code: 'not_a_tuple',
        message: `expected an object, a Map or pairs, got ${show(row)}`,
        value: row,
      });
      return false;
    }
    for (const name in row) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 elides this form in a for-in loop
      if (Object.prototype.hasOwnProperty.call(row, name)) this.#put(name, row[name]);
      if (this.hasTooManyIssues) return false;
    }
    return true;
  }

  #gatherPairs(pairs: Iterable<unknown>): boolean {
    for (const pair of pairs) {
      if (!Array.isArray(pair) || pair.length !== 2) {
        this.report({
          code: 'not_a_tuple',
          message: `expected a [name, value] pair, got ${show(pair)}; addAll takes many tuples`,
          value: pair,
        });
        return false;
      }
      this.#put(pair[0], pair[1]);
      if (this.hasTooManyIssues) return false;
    }
    return true;
  }

  #gatherTuple([attributes, cells]: Contents): boolean {
    const translators = this.layout.translatorsFor(attributes);
    for (let at = 0; at < cells.length; at++) {
      const { name, type } = attributes[at]!;
      const cell = cells[at]!;
      const translator = translators[at];
      // As text, since a number could be taken for a value of this attribute.
      if (translator) this.#put(name, String(translator.write(cell)));
      // Another call of the same factory may have a class of its own.
      else if (
        isObject(cell) &&
        isRemade(cell) &&
        type !== this.layout.attributes[this.layout.positionOf(name)]?.type
      )
        this.#put(name, cell.text);
      else this.#putCell(name, cell);
      if (this.hasTooManyIssues) return false;
    }
    return true;
  }

  /** Takes one attribute of the row being gathered. */
  #put(name: unknown, value: unknown): void {
    const position = this.#claim(name, value);
    if (position < 0) return;
    if (canWait(value, this.rowsAreStable)) {
      this.inputs[position]![this.count] = value;
    } else {
      this.cells[position]![this.count] = this.readOne(position, this.count, value);
    }
  }

  /** Takes one attribute whose value has been read already. */
  #putCell(name: unknown, cell: Cell | undefined): void {
    const position = this.#claim(name, cell);
    if (position >= 0) this.cells[position]![this.count] = cell;
  }

  /** The position of the attribute that this pair gives a value for, or -1 after a report. */
  #claim(name: unknown, value: unknown): number {
    const pair = this.#pairs++;
    if (pair >= this.#lastNames.length || this.#lastNames[pair] !== name) {
      this.#targets = undefined;
      this.#lastNames[pair] = name;
      this.#lastPositions[pair] = this.layout.positionOf(name);
      this.#lastGaps[pair] = gapAt(this.layout, this.#lastPositions[pair]!);
    }
    const position = this.#lastPositions[pair]!;
    const fresh = position >= 0 && !this.gave(position);
    if (fresh) {
      this.#givenIn[position] = this.offset + this.count;
      this.found++;
      if ((value ?? this.#lastGaps[pair]) !== undefined) return position;
    }
    this.#reportPair(position, fresh, name, value);
    return -1;
  }

  #reportPair(position: number, fresh: boolean, name: unknown, value: unknown): void {
    const attribute = this.layout.names[position];
    if (position < 0) this.report({ ...this.layout.unknown(name), value });
    else if (fresh)
      this.report({ code: 'null_value', message: `${value} is not a value`, attribute, value });
    else {
      const message = `attribute ${show(attribute)} is given twice`;
      this.report({ code: 'duplicate_attribute', message, attribute, value });
    }
  }

  /** Whether the row being gathered gave this attribute. */
  gave(position: number): boolean {
    return this.#givenIn[position] === this.offset + this.count;
  }

  /** Ends the row. What it left out comes from `rest`, or else from the defaults. */
  end(rest?: readonly Cell[]): void {
    if (this.found < this.#givenIn.length) this.#complete(rest);
    this.count++;
  }

  #complete(rest: readonly Cell[] | undefined): void {
    const { attributes } = this.layout;
    for (let position = 0; position < attributes.length; position++) {
      if (this.gave(position)) continue;
      const { name, default: fallback = gapAt(this.layout, position) } = attributes[position]!;
      if (rest) this.cells[position]![this.count] = rest[position];
      else if (fallback !== undefined) this.inputs[position]![this.count] = fallback;
      else this.report(missing(name));
    }
  }
}
