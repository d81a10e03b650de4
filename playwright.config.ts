import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  testMatch: '*.spec.ts',
  workers: 1,
  reporter: 'list',
  // They share the machine with the live tests, and hear a real-time engine. One that needs its retry is listed as flaky.
  retries: 1,
  timeout: 90000,
  expect: { timeout: 15000 },
  use: { actionTimeout: 20000 },
});
