/** The scan for trends, and zooming those of 72 h in Chromium at 1920 × 1080. */
import { existsSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import { picked, resampled, withChannels } from '../../src/core/eeg/derived.ts';
import { allChannels } from '../../src/core/eeg/recording.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { quantile } from '../../src/core/stats/descriptive.ts';
import trends from '../../src/core/trends/trends.analysis.ts';
import { eventsApi } from '../../src/shared/api/events.ts';
import { jobsApi } from '../../src/shared/api/runs.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { scratchFolder } from '../support/data.ts';
import { callFrom } from '../support/window-call.ts';
import { launchChromium, startServer } from '../support/window.ts';
import { benchFile, figure } from './harness.ts';

const HOUR_SECONDS = 3600;
const REPEAT_SECONDS = 600;
const { recording: sample } = routineEeg({ seconds: REPEAT_SECONDS, seed: 1, rateHz: 256 });

/** The same ten minutes, over and over. */
function repeated(recording, durationSeconds) {
  const length = REPEAT_SECONDS * recording.channels[0].rateHz;
  const signals = recording.read(allChannels(recording), 0, length);
  const read = (wanted, start, count) =>
    wanted.map((index) => {
      const samples = new Float32Array(count);
      for (let at = 0; at < count; at += length - ((start + at) % length))
        samples.set(signals[index].subarray((start + at) % length).subarray(0, count - at), at);
      return samples;
    });
  const segments = [{ onset: 0, duration: durationSeconds }];
  return withChannels({ ...recording, durationSeconds, segments }, recording.channels, read);
}

const request = { recording: repeated(sample, 4 * HOUR_SECONDS), parameters: {}, input: undefined };
const before = process.threadCpuUsage();
await trends.run(request, inlineContext());
const { user, system } = process.threadCpuUsage(before);
figure(
  'Processor time for the trends of a day of 19 channels and an ECG, from 4 h',
  (6 * (user + system)) / 1e6,
  's',
);

// The trends are of one size however many channels there are, so a few will do.
const file = benchFile('trends-72h.edf');
if (!existsSync(file)) {
  const few = allChannels(sample).filter((index) => /^(C3|P3|C4|P4|ECG)/.test(sample.channels[index].label));
  const days = repeated(resampled(picked(sample, few), 100), 72 * HOUR_SECONDS);
  writeEdf(file, days, { startTime: '2024-01-01T08:00:00', simulated: true });
}

/** From a notch of the wheel to the frame after the one in which the new view is drawn. */
async function timeZoom(deltaY) {
  const slider = document.querySelector('[aria-label="Place in the recording"]')!;
  const picture = document.querySelector('section[aria-label="Trends"] canvas')!;
  const { left, width, top } = slider.getBoundingClientRect();
  const drawn = new Promise((resolve) =>
    new MutationObserver(resolve).observe(picture, { attributeFilter: ['aria-label'] }),
  );
  const start = performance.now();
  slider.dispatchEvent(
    new WheelEvent('wheel', { deltaY, clientX: left + width / 3, clientY: top, bubbles: true }),
  );
  await drawn;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

using folder = scratchFolder();
const server = await startServer(folder.path, file);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  page.setDefaultTimeout(600_000);
  await page.goto(server.url);
  await page.getByRole('img', { name: 'Left spectrogram' }).waitFor();
  const recordingId = (await callFrom(page, studiesApi.list))[0].recordings[0].id;
  const add = Array.from({ length: 20_000 }, (_, index) => ({
    onset: 12.9 * index,
    duration: 0,
    label: `spike: class ${index % 4}`,
  }));
  await callFrom(page, eventsApi.edit, { recordingId, description: 'Add', add });
  while ((await callFrom(page, jobsApi.list)).length > 0) await page.waitForTimeout(1000);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busyMs = async () =>
    1000 *
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  for (const shown of ['the strip', 'every lane']) {
    if (shown === 'every lane') {
      await page.keyboard.press('d');
      await page.getByRole('img', { name: 'Rate of spike: class 3' }).waitFor();
    }
    await page.waitForTimeout(1000);
    const [times, busy] = [[], []];
    // Twelve halvings lead from 72 h to a minute.
    for (let step = 0; step < 24; step++) {
      const since = await busyMs();
      times.push(await page.evaluate(timeZoom, step < 12 ? -150 : 150));
      busy.push((await busyMs()) - since);
    }
    figure(`Zooming ${shown} of 72 h, the page's processor time, median`, quantile(busy, 0.5), 'ms');
    figure(`Zooming ${shown} of 72 h, the page's processor time, most`, Math.max(...busy), 'ms');
    figure(`Zooming ${shown} of 72 h, median`, quantile(times, 0.5), 'ms');
    figure(`Zooming ${shown} of 72 h, slowest of 24`, Math.max(...times), 'ms', { atMost: 100 });
  }
} finally {
  await browser.close();
  await server.stop();
}
