import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Many of these tests start processes.
  test: { include: ['src/**/*.test.ts'], testTimeout: 120_000, typecheck: { enabled: true } },
});
