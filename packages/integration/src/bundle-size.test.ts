import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

test.each([
  ["export { isFixnum } from '@relvar/types'", 2000],
  ["export { Relvar, isFixnum } from 'relvar'", 20_000],
])('%s is at most %i bytes, minified and gzipped', (contents, limit) => {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(gzipSync(outputFiles[0].contents, { level: 9 }).length).toBeLessThanOrEqual(limit);
});
