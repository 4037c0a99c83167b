import { summandOf } from '@relvar/algebra/tree';
import type { Engine } from '../engines/engine.js';
import type { Codec } from '../forms.js';
import { isOrdered } from './conditions.js';

/** SQLite raises "integer overflow" at this. It mentions the group, so that it is not run early. */
const OVERFLOW = 'abs(-9223372036854775807 - (count(*) > 0))';

/** SQLite has no decimals, so it adds whole units, and gives up wherever a double might not be exact. */
function sqliteSum(column: string, codec: Codec): string | undefined {
  if (codec.form === 'integer') return `sum(${column})`;
  const places = codec.form === 'fixed' ? summandOf(codec.attribute)?.places : undefined;
  if (places === undefined || places > 15) return undefined;
  const units = `round(${column} * 1e${places})`;
  const total = `sum(CAST(${units} AS INTEGER))`;
  const inexact = `max(abs(${units}) >= 1e15 OR ${units} / 1e${places} <> ${column}) OR abs(${total}) >= 1e15`;
  return `CASE WHEN ${inexact} THEN ${OVERFLOW} ELSE ${total} / 1e${places} END`;
}

/** An aggregate as SQL, or `undefined` if the engine might give another result. Floats add in any order there. */
export function aggregateOf(
  engine: Engine,
  op: string,
  column: string,
  codec: Codec | undefined,
): string | undefined {
  if (!codec) return 'count(*)';
  if (op === 'min' || op === 'max') {
    const fits = isOrdered(engine, codec) && !/boolean|bytes/.test(codec.form);
    return fits ? `${op}(${codec.form === 'text' ? engine.collate(column) : column})` : undefined;
  }
  const exact = /integer|fixed|numeric/.test(codec.form);
  const total = exact && (engine.name === 'SQLite' ? sqliteSum(column, codec) : `sum(${column})`);
  if (!total) return undefined;
  return op === 'sum'
    ? `coalesce(${total}, 0)`
    : `CAST(${total} AS ${engine.types.double}) / count(*)`;
}
