import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('kept cells do not hold the text of the file alive', () => {
  const program = `
    import { Relvar } from '@relvar/core';
    import { loadCsv } from '@relvar/csv';
    function* file() {
      yield 'kept,skipped\\n';
      for (let at = 0; at < 5000; at++) yield \`a cell of some length \${at},\${'x'.repeat(10_000)}\\n\`;
    }
    const relvar = new Relvar([{ name: 'kept', type: String }]);
    await loadCsv(relvar, file(), { ignoreUnknown: true });
    gc();
    console.log(JSON.stringify([relvar.size, process.memoryUsage().heapUsed]));`;
  const args = ['--expose-gc', '--input-type=module', '--eval', program];
  const [size, bytes] = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  expect(size).toBe(5000);
  // The file has 50 MB.
  expect(bytes).toBeLessThan(15e6);
});
