import type { Attribute } from '../attributes/attribute.js';
import { Domain } from '../attributes/domain.js';
import type { Written } from '../attributes/type.js';
import type { Column } from '../storage/column.js';
import { columnWriter } from '../tuples/writer.js';

/**
 * A function that writes some rows of an attribute's column, best about 1,000 at a time, and passes
 * each through `finish`. Equal cells may share that work, unless their serializer was written by hand.
 */
export function writerOf<Item extends Written>(
  attribute: Attribute,
  column: Column,
  finish: (written: Written) => Item,
): (rows: ArrayLike<number>) => Item[];
/** The usual case, which is also what `ReturnType` sees. */
export function writerOf(
  attribute: Attribute,
  column: Column,
  finish: (written: Written) => string,
): (rows: ArrayLike<number>) => string[];
export function writerOf(
  attribute: Attribute,
  column: Column,
  finish: (written: Written) => Written,
): (rows: ArrayLike<number>) => Written[] {
  return columnWriter(new Domain(attribute), column, finish);
}
