/** From starting the program, with a browser already open, to the first painted page of a 10-minute recording. */
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { median } from '../../src/core/stats/descriptive.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { scratchFolder } from '../support/data.ts';
import { launchChromium, openInBrowser } from '../support/window.ts';
import { benchFile, figure } from './harness.ts';

const file = benchFile('launch.edf');
writeEdf(file, routineEeg({ seconds: 600, seed: 1 }).recording);
const browser = await launchChromium();
const seconds = [];
for (let launch = 0; launch < 5; launch++) {
  using library = scratchFolder();
  const started = performance.now();
  const { page, quit } = await openInBrowser(browser, library.path, {
    file,
    viewport: { width: 1920, height: 1080 },
  });
  await page.waitForFunction(() => document.querySelector('canvas[aria-label^="EEG from"]'));
  seconds.push((performance.now() - started) / 1000);
  await quit();
}
await browser.close();
figure('Launch to the first page of EEG, new library, median of five', median(seconds), 's', { atMost: 2 });
