import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  testMatch: '*.spec.ts',
  workers: 1,
  reporter: 'list',
  timeout: 90000,
  expect: { timeout: 15000 },
  use: { actionTimeout: 20000 },
});
