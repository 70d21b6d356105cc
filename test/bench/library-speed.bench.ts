/** The main process under load: a recording on a slow share, and half a million events in one edit. */
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { eventsApi } from '../../src/shared/api/events.ts';
import { jobsApi } from '../../src/shared/api/runs.ts';
import { sessionApi } from '../../src/shared/api/session.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import { scratchFolder } from '../support/data.ts';
import { callerOf, onShare } from '../support/server.ts';
import { launchChromium, startServer } from '../support/window.ts';
import { benchFile, figure } from './harness.ts';

const DELAY_MS = 5;
const EVENTS = 500_000;
const CLOCK_TICKS_HZ = 100;

const file = benchFile('share/30min.edf');
if (!existsSync(file)) writeEdf(file, routineEeg({ seconds: 1800, seed: 1 }).recording);

async function slowShare(library: string) {
  const server = await startServer(library, undefined, undefined, onShare(benchFile('share'), DELAY_MS));
  const call = callerOf(server.url);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(server.url);
    await page.getByRole('button', { name: 'Open a recording' }).click();
    await page.getByLabel('Name or path').fill(file);
    await call(sessionApi.info);
    const started = performance.now();
    await page.getByLabel('Name or path').press('Enter');
    let shownAt;
    const shown = page
      .waitForFunction(() => document.querySelector('canvas[aria-label^="EEG from"]'))
      .then(() => (shownAt = performance.now()));
    let [longestMs, isBusy] = [0, true];
    // Until the annotations and the overview, which read the whole file, have ended.
    while (isBusy) {
      const asked = performance.now();
      const jobs = await call(jobsApi.list);
      longestMs = Math.max(longestMs, performance.now() - asked);
      isBusy = jobs.length > 0 || (!(asked > shownAt + 2000) && asked < started + 60_000);
      await setTimeout(20);
    }
    await shown;
    figure(
      `First page of a 30 min EDF+, ${DELAY_MS} ms added to each call on the disk`,
      (shownAt - started) / 1000,
      's',
      { atMost: 1 },
    );
    figure('  longest wait for the main thread meanwhile', longestMs, 'ms', { atMost: 100 });
    figure('  calls by the main thread on that disk', Number(existsSync(benchFile('share.main'))), '', {
      atMost: 0,
    });
  } finally {
    await browser.close();
    await server.stop();
  }
}

function usageOf(pid: number) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .split(') ')[1]
    .split(' ')
    .slice(11, 13)
    .map(Number);
  const peakKb = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
  return { cpuSeconds: (user + system) / CLOCK_TICKS_HZ, peakMb: peakKb / 1024 };
}

async function manyEvents(library: string) {
  const server = await startServer(library);
  try {
    const call = callerOf(server.url);
    const { id: recordingId } = await call(studiesApi.openFile, { path: file });
    await fetch(`${server.url}pushes`).then(
      ({ body }) => void body.pipeTo(new WritableStream()).catch(() => {}),
    );
    const add = Array.from({ length: EVENTS }, (_, index) => ({
      onset: (1800 * index) / EVENTS,
      duration: 0,
      label: 'spike',
    }));
    const { put } = await call(eventsApi.edit, { recordingId, description: 'Import', origin: 'file', add });
    const { cpuSeconds, peakMb } = usageOf(server.pid);
    figure(
      `Adding ${put.length.toLocaleString('en')} events: processor time of the main process, from its start`,
      cpuSeconds,
      's',
      { atMost: 10 },
    );
    figure('  peak memory', peakMb, 'MB', { atMost: 400 });
  } finally {
    await server.stop();
  }
}

using folder = scratchFolder();
await slowShare(folder.file('first'));
if (process.platform === 'linux') await manyEvents(folder.file('second'));
