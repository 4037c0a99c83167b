import { harmless } from './terminal.js';

const MS_BEFORE_SHOWING = 400;
const MS_BETWEEN_FRAMES = 100;
const CELLS = 20;

/** Runs work that reports how far it is. If it takes long, a terminal shows a bar meanwhile. */
export async function withProgress<Result>(
  label: string,
  total: number | undefined,
  work: (report: (progress: { rows: number; read: number }) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr, env } = process;
  let due = stderr.isTTY && env.TERM !== 'dumb' ? Date.now() + MS_BEFORE_SHOWING : Infinity;
  let shown = false;
  try {
    return await work(({ rows, read }) => {
      if (Date.now() < due) return;
      due = Date.now() + MS_BETWEEN_FRAMES;
      shown = true;
      const share = total ? Math.min(read / total, 1) : undefined;
      const bar =
        share === undefined
          ? ''
          : `[${'#'.repeat(share * CELLS).padEnd(CELLS)}] ${Math.floor(share * 100)}% `;
      const text = `${bar}${rows} rows of ${harmless(label).replace(/\s/g, ' ')}`;
      stderr.write(`\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
    });
  } finally {
    if (shown) stderr.write('\r\x1b[K');
  }
}
