import type { Issue } from '@relvar/core';
import type { Cell } from '@relvar/core/columns';
import type { Stored } from '../forms.js';
import { clash } from '../rows/insert.js';
import type { Positions } from '../table.js';
import type { WaitingRows } from './waiting-rows.js';

/** Hears of a row that equals the one on another line, or else a tuple that is there already. */
export type Repeated = (line: number, otherLine?: number) => void;

/** A row that has a fault, with the cells that it does have. */
export interface RefusedRow {
  readonly line: number;
  readonly cells: readonly (Cell | undefined)[];
}

function clashOf(
  { target }: WaitingRows,
  key: Positions,
  values: readonly Stored[],
  line: number,
  otherLine?: number,
): Issue {
  const issue = clash(target, key, values);
  if (!otherLine) return { ...issue, line };
  return {
    ...issue,
    message: issue.message.replace('another tuple', `line ${otherLine}`),
    line,
    otherLine,
  };
}

/** For each key, what holds it: 1 for a tuple, and then the first earlier line. Either is negative if it equals the row. */
function holdersOf(rows: WaitingRows): string[] {
  const { table, target } = rows;
  const own = (positions: Positions): string[] => table.columns(positions, 's.');
  return target.keys.flatMap((key, number) => {
    const sign = (side: typeof table): string =>
      number === 0 ? `CASE WHEN ${side.equals(side.all, own(side.all))} THEN -1 ELSE 1 END` : '1';
    return [
      `(SELECT ${sign(target)} FROM ${target.name} t WHERE ${target.equals(key, own(key))} LIMIT 1)`,
      `(SELECT t.line * ${sign(table)} FROM ${table.name} t WHERE ${rows.hasKey(key, own(key))} AND t.line < s.line ORDER BY t.line LIMIT 1)`,
    ];
  });
}

/**
 * Reports and removes the rows whose key a tuple or an earlier row has. Those that only repeat one
 * go too if `repeated` is there to hear of them. It tells whether any such stay.
 */
export async function removeClashes(
  rows: WaitingRows,
  report: (issue: Issue) => void,
  repeated?: Repeated,
): Promise<boolean> {
  await rows.index();
  const questions = holdersOf(rows);
  let hasRepeats = false;
  for (let last = 0; ; ) {
    const page = await rows.find(questions, last);
    if (page.length === 0) return hasRepeats;
    const gone = new Set<number>();
    for (const { line, values, answers } of page) {
      const holders = rows.target.keys.map((_, number) => {
        const [tuple, earlier] = answers.slice(2 * number);
        if (tuple) return { isEqual: tuple < 0, line: undefined };
        return earlier ? { isEqual: earlier < 0, line: Math.abs(earlier) } : undefined;
      });
      // A row that has just been refused holds no key, so the database must be asked again.
      if (holders.some((holder) => holder?.line && gone.has(holder.line))) break;
      last = line;
      if (holders[0]?.isEqual) {
        hasRepeats ||= !repeated;
        repeated?.(line, holders[0].line);
        if (repeated) gone.add(line);
        continue;
      }
      for (const [number, holder] of holders.entries()) {
        const key = rows.target.keys[number]!;
        if (holder)
          report(
            clashOf(
              rows,
              key,
              key.map((at) => values[at]!),
              line,
              holder.line,
            ),
          );
      }
      gone.add(line);
    }
    await rows.remove([...gone]);
  }
}

/** Reports the rows with another fault whose key an earlier row has too. */
export async function reportFurtherClashes(
  rows: WaitingRows,
  refused: readonly RefusedRow[],
  report: (issue: Issue) => void,
): Promise<void> {
  const { session, table, target } = rows;
  for (const key of target.keys) {
    const sought = refused.flatMap(({ line, cells }) => {
      const own = key.map((position) => cells[position]);
      const values = own.includes(undefined) ? undefined : target.attempt(key, own as Cell[]);
      return values ? [[...values, line]] : [];
    });
    if (sought.length > 0) await rows.index();
    const step = table.engine.batchSize(key.length + 1);
    for (let start = 0; start < sought.length; start += step) {
      const part = new Map(
        sought.slice(start, start + step).map((row) => [row.at(-1) as number, row]),
      );
      const forms = [...table.formsAt(key), 'integer' as const];
      const parameters: unknown[] = [];
      const columns = forms.map((_, at) => Array.from(part.values(), (row) => row[at]!));
      const line = `v.c${key.length}`;
      const holder = `SELECT t.line FROM ${table.name} t WHERE ${rows.hasKey(
        key,
        key.map((_, at) => `v.c${at}`),
      )} AND t.line < ${line} ORDER BY t.line LIMIT 1`;
      const { rows: found } = await session.run({
        sql: `SELECT CAST(${line} AS TEXT) AS line, CAST((${holder}) AS TEXT) AS other FROM (${table.engine.bindRows(parameters, forms, columns)}) v`,
        parameters,
      });
      for (const each of found) {
        const own = Number(each.line);
        if (each.other !== null)
          report(clashOf(rows, key, part.get(own)!.slice(0, -1), own, Number(each.other)));
      }
    }
  }
}
