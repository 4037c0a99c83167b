import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

test('runs the main job on the real files', () => {
  const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
  const output = execFileSync(process.execPath, [main], { encoding: 'utf8' });
  expect(output).toContain('line 100, IATA: 11IS is no code');
  expect(output).toContain('3376 airports, 5366 routes');
  expect(output).toContain('ORIGIN: sfo! is no airport code');
  expect(output).not.toContain('accepted');
  expect(output).toContain('reached the same verdicts');
  expect(output).toMatch(/-\n +LAX +Los Angeles +\d+ +\d+\n/);
});
