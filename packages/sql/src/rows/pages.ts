import type { Statement } from '../engines/engine.js';
import type { Stored } from '../forms.js';
import { and, type Positions, receiveRows, type Table } from '../table.js';
import type { Session } from '../transactions/session.js';
import type { Page } from './select.js';

/** Runs `work` in a transaction: a new one for each call, or one that is open already. */
export type Reader = <Result>(work: (session: Session) => Promise<Result>) => Promise<Result>;

export const PAGE_SIZE = 2000;

/** The most parts of a key that are sought by equality. Each costs a statement for each page. */
const MAX_FIXED = 16;

/** The rows that share the first `fixed` parts of their key with `last`, and come after it. */
interface Range {
  readonly last: readonly Stored[];
  readonly fixed: number;
  /** Whether they may share the next part too. */
  readonly open: boolean;
}

function statementFor(table: Table, distinct: Positions | undefined, range?: Range): Statement {
  const key = distinct ?? table.keys[0]!;
  const parameters: unknown[] = [];
  const indexed = (positions: Positions, expressions: readonly string[]): string =>
    (distinct ? expressions : table.indexed(positions, expressions)).join(', ');
  const own = (part: Positions): string => indexed(part, table.columns(part));
  const compared = (start: number, end: number, sign: string): string => {
    const part = key.slice(start, end);
    const given = table.bind(parameters, part, range!.last.slice(start, end));
    return `(${own(part)}) ${sign} (${indexed(part, given)})`;
  };

  const optional = distinct?.filter((position) => table.hasGaps([position])) ?? [];
  const conditions = table.columns(optional).map((column) => `${column} IS NOT NULL`);
  if (range) {
    const { fixed, open } = range;
    for (let at = 0; at < fixed; at++) conditions.push(compared(at, at + 1, '='));
    if (fixed === MAX_FIXED) conditions.push(compared(fixed, fixed + 1, '>='));
    conditions.push(compared(fixed, open ? key.length : fixed + 1, '>'));
  }
  const order = own(key.slice(range?.fixed));
  const where = conditions.length > 0 ? ` WHERE ${and(conditions)}` : '';
  const tail =
    key.length === 0
      ? ' LIMIT 1'
      : `${distinct ? ` GROUP BY ${order}` : ''} ORDER BY ${order} LIMIT ${PAGE_SIZE}`;
  const list = table.selectList(distinct ?? table.all);
  return { sql: `SELECT ${list} FROM ${table.name} t${where}${tail}`, parameters };
}

/** All that comes after a key, in order. An engine that cannot seek to it at once does so by parts. */
function rangesAfter(last: readonly Stored[], atOnce: boolean): Range[] {
  const most = atOnce ? 0 : Math.min(last.length - 1, MAX_FIXED);
  return Array.from({ length: most + 1 }, (_, at) => ({ last, fixed: most - at, open: at === 0 }));
}

/**
 * All rows, or with `distinct` the different values of some attributes that have no gap. Each page
 * goes on from the last one's key, so nothing is held between them.
 */
export async function* pagesOf(
  read: Reader,
  table: Table,
  distinct?: Positions,
): AsyncGenerator<Page> {
  const [selected, key] = [distinct ?? table.all, distinct ?? table.keys[0]!];
  const atOnce = table.engine.seeksExpressions || distinct !== undefined || !table.hasGaps(key);
  let ranges: (Range | undefined)[] = [undefined];
  while (ranges.length > 0) {
    const statement = statementFor(table, distinct, ranges.shift());
    const { rows } = await read((session) => session.run(statement));
    const columns = receiveRows(table.engine, table.formsAt(selected), rows);
    if (rows.length === PAGE_SIZE) {
      const last = key.map((position) => columns[selected.indexOf(position)]!.at(-1)!);
      ranges = rangesAfter(last, atOnce);
    }
    if (rows.length > 0) yield { size: rows.length, columns };
  }
}
