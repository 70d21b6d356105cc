/** Makes sure that the browser tests have a Chromium: finds one, installs one, or says what to install. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from '../test/support/chromium.ts';

function run(command: string): void {
  spawnSync(command, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
}

const mayUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
if (!findChromium() && mayUseApt)
  run('apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium');
if (!findChromium()) run('playwright install chromium');
if (!findChromium()) {
  console.error(
    'The browser tests need Chromium, Chrome or Edge. Install one (on Debian: sudo apt-get install chromium), or set INTERICTAL_CHROMIUM to its path.',
  );
  process.exitCode = 1;
}
