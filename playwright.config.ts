import { defineConfig } from '@playwright/test';
import { findElectron } from './test/support/window.ts';

const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);

export default defineConfig({
  testDir: 'test/e2e',
  timeout: 240_000,
  expect: { timeout: 30_000 },
  workers: 2,
  reporter: 'list',
  projects: [{ name: 'browser' }, ...(findElectron() && hasDisplay ? [{ name: 'electron' }] : [])],
});
