/** V8 keeps a substring of this length or more as a view of the whole text. */
const SHORTEST_VIEW = 13;

/** Replaces the long texts of a list from a place on by copies, so that a kept cell does not hold its block alive. */
export function detach(cells: unknown[], from = 0): void {
  const long: string[] = [];
  for (let at = from; at < cells.length; at++) {
    const cell = cells[at];
    if (typeof cell === 'string' && cell.length >= SHORTEST_VIEW) long.push(cell);
  }
  if (long.length === 0) return;
  // One trip through JSON is the quickest way to real copies of them all.
  const copies = JSON.parse(JSON.stringify(long)) as string[];
  for (let at = from, next = 0; at < cells.length; at++) {
    const cell = cells[at];
    if (typeof cell === 'string' && cell.length >= SHORTEST_VIEW) cells[at] = copies[next++];
  }
}
