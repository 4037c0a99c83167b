import type { Batch } from '../input/batch.js';
import { BATCH_SIZE } from '../storage/packed.js';
import type { Table } from '../storage/table.js';

/** So many batches are moved before the memory that they took is given back. */
const BATCHES_AT_ONCE = 64;

/** Moves all rows of an elastic table into a batch, and calls `take` for each batchful. The table is then of no use. */
export function drain(table: Table, batch: Batch, take: () => void): void {
  const { columns, length } = table;
  // An array can shrink only at its end, so its first rows go there.
  const areReversed = columns.map(
    ({ data }) => !Array.isArray(data) && Boolean(data.subarray(0, length).reverse()),
  );
  for (; batch.offset < length; batch.advance()) {
    const { offset } = batch;
    const left = length - offset;
    batch.count = Math.min(BATCH_SIZE, left);
    columns.forEach((column, position) => {
      const cells = batch.cells[position]!;
      const isReversed = areReversed[position];
      const canShrink = isReversed && Reflect.get(Object(column.data).buffer, 'resizable');
      if (canShrink && offset % (BATCHES_AT_ONCE * BATCH_SIZE) === 0) column.resize(left, true);
      for (let at = 0; at < batch.count; at++)
        cells[at] = column.get(isReversed ? left - 1 - at : offset + at);
    });
    take();
  }
}
