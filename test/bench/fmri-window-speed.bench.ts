/** The window while the demo's fMRI is fitted, and as its first map appears, in Chromium at 1920 × 1080. */
import { setTimeout } from 'node:timers/promises';
import { jobsApi } from '../../src/shared/api/runs.ts';
import { scratchFolder } from '../support/data.ts';
import { callerOf } from '../support/server.ts';
import { launchChromium, startServer } from '../support/window.ts';
import { figure } from './harness.ts';
import { timeTurns, watchTurns } from './page-turns.ts';

/** The recording is short, so the reader goes so many pages on and as many back. */
const PAGES_ONE_WAY = 15;
const toAndFro = (turn) => (turn < PAGES_ONE_WAY ? 'ArrowRight' : 'ArrowLeft');

/** Runs in the window. */
function watchFrames() {
  let last = performance.now();
  window.longestFrame = 0;
  requestAnimationFrame(function next() {
    window.longestFrame = Math.max(window.longestFrame, performance.now() - last);
    last = performance.now();
    requestAnimationFrame(next);
  });
}

using folder = scratchFolder();
const server = await startServer(folder.path);
const call = callerOf(server.url);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  page.setDefaultTimeout(180_000);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const choose = async (name) => {
    await page.getByRole('button', { name: /^Recording:/ }).click();
    await page.getByRole('menuitem', { name }).click();
  };
  const until = async (isReached) => {
    while (!isReached(await call(jobsApi.list))) await setTimeout(50);
  };
  await page.goto(server.url);
  await press('Try the demo study');
  await choose(/^EEG during fMRI/);
  await press('Remove scanner artefacts');
  await page.getByText(/^Cleaned copy/).waitFor();
  await choose('Mark the true (simulated) events');
  await press('fMRI');
  await press('Make maps');

  await press('Review');
  await page.getByRole('img', { name: 'Left spectrogram' }).waitFor();
  await page.evaluate(watchTurns);
  await timeTurns(page, 'while fMRI is prepared', 2 * PAGES_ONE_WAY, toAndFro);
  await until((jobs) => jobs.length === 0 || jobs.some(({ step }) => step?.startsWith('Refitting')));
  await timeTurns(page, "during a fit's null", 2 * PAGES_ONE_WAY, toAndFro);
  figure('Fits still running at the end of that', (await call(jobsApi.list)).length, '', { atLeast: 1 });

  await page.evaluate(watchFrames);
  await until((jobs) => jobs.length === 0);
  await press('fMRI');
  await press('Maps');
  await page.locator('[aria-label*="over the anatomy"][aria-busy="false"]').waitFor();
  await page.waitForTimeout(1000);
  const longestMs = await page.evaluate(() => window.longestFrame);
  figure('Longest wait for a frame as the first map appears', longestMs, 'ms', { atMost: 1000 });
} finally {
  await browser.close();
  await server.stop();
}
