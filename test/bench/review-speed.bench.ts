/** Paging through 24 h of 32 channels at 256 Hz in Chromium at 1920 × 1080, beside MNE's browser. */
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, renameSync, writeFileSync } from 'node:fs';
import { STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { quantile } from '../../src/core/stats/descriptive.ts';
import { eventsApi } from '../../src/shared/api/events.ts';
import { jobsApi } from '../../src/shared/api/runs.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import { workListApi } from '../../src/shared/api/work-list.ts';
import { scratchFolder } from '../support/data.ts';
import { callFrom } from '../support/window-call.ts';
import { launchChromium, startServer } from '../support/window.ts';
import { benchFile, figure, hasPeers, peer } from './harness.ts';
import { timeTurns, watchTurns } from './page-turns.ts';

const DAY_SECONDS = 86_400;
const RATE_HZ = 256;
const REPEAT_SECONDS = 600;
const ELECTRODES = [...STANDARD_19, ...'F9 F10 T9 T10 P9 P10 FC5 FC6 CP5 CP6 Fpz Oz'.split(' ')];
/** A keyboard's usual rate of repeat. */
const REPEAT_MS = 33;

/** Plain EDF in steps of 0.1 µV: ten simulated minutes, over and over. */
function dayLongFile() {
  const path = benchFile('review-24h.edf');
  if (existsSync(path)) return path;
  const { recording } = routineEeg({
    seconds: REPEAT_SECONDS,
    seed: 1,
    rateHz: RATE_HZ,
    electrodes: ELECTRODES,
  });
  const labels = recording.channels.map(({ label }) => label);
  const field = (value, width) => String(value).padEnd(width);
  const each = (value, width) => field(value, width).repeat(labels.length);
  const header = [
    field(0, 168),
    '01.01.2408.00.00',
    field(256 * (labels.length + 1), 52),
    field(DAY_SECONDS, 8),
    field(1, 8),
    field(labels.length, 4),
    ...labels.map((label) => field(label, 16)),
    each('', 80),
    ...['uV', -3276.8, 3276.7, -32768, 32767].map((value) => each(value, 8)),
    each('', 80),
    each(RATE_HZ, 8),
    each('', 32),
  ];
  const records = new Int16Array(REPEAT_SECONDS * RATE_HZ * labels.length);
  recording
    .read([...labels.keys()], 0, REPEAT_SECONDS * RATE_HZ)
    .forEach((signal, channel) =>
      signal.forEach(
        (uv, i) =>
          (records[(Math.floor(i / RATE_HZ) * labels.length + channel) * RATE_HZ + (i % RATE_HZ)] = 10 * uv),
      ),
    );
  writeFileSync(`${path}.part`, header.join(''));
  for (let done = 0; done < DAY_SECONDS; done += REPEAT_SECONDS) appendFileSync(`${path}.part`, records);
  renameSync(`${path}.part`, path);
  return path;
}

async function pagesAfterRelease(page) {
  for (let repeat = 0; repeat < 40; repeat++) {
    void page.keyboard.down('ArrowRight');
    await new Promise((resolve) => setTimeout(resolve, REPEAT_MS / 4));
  }
  await page.keyboard.up('ArrowRight');
  const released = await page.evaluate(() => window.turns);
  await page.waitForTimeout(500);
  return (await page.evaluate(() => window.turns)) - released;
}

const turnPages = (page, count) =>
  page.evaluate(async (pages) => {
    for (let turned = 0; turned < pages; turned++) {
      const turn = window.nextTurn();
      dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight' }));
      await turn;
    }
  }, count);

async function memoryMb(session, pid) {
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  const main = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) / 1024;
  return { window: (usedSize + backingStorageSize) / 2 ** 20, main };
}

const file = dayLongFile();
using folder = scratchFolder();
const server = await startServer(folder.path, file);
const browser = await launchChromium();
let idleMs;
try {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  page.setDefaultTimeout(120_000);
  await page.goto(server.url);
  await page.getByRole('img', { name: /^EEG from/ }).waitFor();
  await page.keyboard.press('F7');
  await page.getByRole('img', { name: /Common average/ }).waitFor();
  await page.evaluate(watchTurns);
  const { id: recordingId, studyId } = (await callFrom(page, studiesApi.list))[0].recordings[0];

  await page.getByText('Drawing the trends').waitFor();
  await timeTurns(page, 'during an analysis', 50);
  figure('Analyses still running at the end of that', (await callFrom(page, jobsApi.list)).length, '', {
    atLeast: 1,
  });
  await page.getByRole('img', { name: 'Left spectrogram' }).waitFor();
  idleMs = await timeTurns(page, '32 traces', 60);
  figure('Pages painted after a held key is let go', await pagesAfterRelease(page), '', { atMost: 1 });

  const session = await page.context().newCDPSession(page);
  const before = await memoryMb(session, server.pid);
  await turnPages(page, 2000);
  const after = await memoryMb(session, server.pid);
  figure(
    `Growth of the window's heap over 2,000 pages, from ${before.window.toFixed(0)} MB`,
    after.window - before.window,
    'MB',
    { atMost: 10 },
  );
  figure(
    `Growth of the main process over 2,000 pages, from ${before.main.toFixed(0)} MB`,
    after.main - before.main,
    'MB',
    { atMost: 50 },
  );

  await callFrom(page, workListApi.requestFirstPass, { studyId });
  await page.getByText('First pass', { exact: true }).waitFor();
  await page.waitForTimeout(2000);
  await timeTurns(page, 'during the first pass', 50);
  const passes = await callFrom(page, jobsApi.list);
  figure('First passes still running at the end of that', passes.length, '', { atLeast: 1 });
  for (const { id } of passes) await callFrom(page, jobsApi.cancel, { id });

  const events = Array.from({ length: 100_000 }, (_, index) => ({
    onset: 0.864 * index,
    duration: 0,
    label: 'spike',
  }));
  await callFrom(page, eventsApi.propose, { recordingId, proposalSet: 'bench', runId: null, events });
  await page.getByText('100,000', { exact: true }).waitFor();
  await timeTurns(page, 'with 100,000 events', 30);
  const frames = await page.getByRole('listbox').evaluate(async (list) => {
    const times = [];
    for (let frame = 0; frame < 60; frame++) {
      list.scrollTop += 40_000;
      times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, index) => time - times[index]);
  });
  figure('Frame while flinging the list of 100,000 events: 95th percentile', quantile(frames, 0.95), 'ms', {
    atMost: 34,
  });
} finally {
  await browser.close();
  await server.stop();
}

if (hasPeers()) {
  const { medianMs } = peer('page-turn.py', file, '13').json();
  figure("Page turn in MNE's browser (Matplotlib): median", medianMs, 'ms');
  figure("Page turn against MNE's browser", medianMs / idleMs, '×', { atLeast: 5 });
}
