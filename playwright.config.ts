import { defineConfig } from '@playwright/test';
import { findElectron } from './test/support/window.ts';

const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);

export default defineConfig({
  testDir: 'test/e2e',
  timeout: 240_000,
  expect: { timeout: 30_000 },
  workers: 1,
  // A shared build machine can stall for seconds. A test that needs its second try is reported as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: 'list',
  projects: [{ name: 'browser' }, ...(findElectron() && hasDisplay ? [{ name: 'electron' }] : [])],
});
