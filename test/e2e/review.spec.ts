import { readFileSync } from 'node:fs';
import { ELECTRODE_NAMES } from '../../src/core/eeg/electrodes.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { eventsApi } from '../../src/shared/api/events.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import '../support/kernels.ts';
import { eegOf, sine, spike } from '../support/review.ts';
import { callFrom } from '../support/window-call.ts';
import { expect, expectAccessible, test } from './fixture.ts';

const GUTTER = 68;
const PIXELS_PER_MM = 96 / 25.4;
const PIXELS_A_SECOND = 30 * PIXELS_PER_MM;

/** Spikes of −70 µV at F7, at 4 s and every 5 s after, and 10 Hz at O2. The trace of 3 Hz keeps the rest from being flat. */
const SPIKES = eegOf(
  (name, t) =>
    (name === 'F7' ? -70 * spike(((t + 3.5) % 5) - 2.5) : 0) +
    (name === 'O2' ? 20 * sine(10, t) : 0) +
    5 * sine(3.1, t),
  { seconds: 60 },
);

async function open(start, scratch, recording = SPIKES) {
  const file = scratch.file('eeg.edf');
  writeEdf(file, recording, { startTime: '2024-03-05T09:14:00' });
  const window = await start({ file });
  const { page } = window;
  await expectPage(page, '0:00:00');
  const recordingId = (await callFrom(page, studiesApi.list))[0].recordings[0].id;
  const box = await eeg(page).boundingBox();
  return {
    ...window,
    recordingId,
    stored: async () => (await callFrom(page, eventsApi.list, { recordingId })).events,
    xAt: (seconds) => box.x + GUTTER + seconds * PIXELS_A_SECOND,
    flagY: box.y + 10,
  };
}

const eeg = (page) => page.getByRole('img', { name: /^EEG from/ });
const expectPage = (page, from) => expect(eeg(page)).toHaveAccessibleName(new RegExp(`from ${from}`));
const listed = (page) => page.getByRole('listbox', { name: 'Event list' }).getByRole('option');

async function yOf(page, label) {
  const { y, height } = await page.getByRole('button', { name: `Trace ${label}` }).boundingBox();
  return y + height / 2;
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 2 });
  await page.mouse.up();
}

async function menu(page, button, item) {
  await page.getByRole('button', { name: button }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

/** How far the left-hemisphere ink on the canvas reaches from top to bottom around an x, in pixels. */
const inkHeight = (page, x) =>
  eeg(page).evaluate((canvas, left) => {
    const { data } = canvas.getContext('2d').getImageData(left - 8, 0, 16, canvas.height);
    const rows = [...data.keys()]
      .filter((i) => i % 4 === 0 && data[i + 3] > 40 && data[i + 2] - data[i] > 90)
      .map((i) => i >> 6);
    return rows.at(-1) - rows[0];
  }, x);

test('the page is true to scale, obeys the keys, and is as it was after a restart', async ({
  start,
  scratch,
}) => {
  const { page, xAt } = await open(start, scratch);
  await menu(page, /^Montage/, 'Edit montage');
  await page.getByLabel('Chains', { exact: true }).fill('F7-T3');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Save and show' }).click();
  await page.getByLabel('LFF').selectOption('Off');
  await page.getByLabel('HFF').selectOption('Off');
  const riseError = async (mm, pixelsPerMm) =>
    Math.abs((await inkHeight(page, GUTTER + 4 * 30 * pixelsPerMm)) - mm * pixelsPerMm);
  await expect.poll(() => riseError(10, PIXELS_PER_MM)).toBeLessThan(1.5);
  await page.getByRole('button', { name: /^Calibrate/ }).click();
  await page.getByLabel('Its length').fill('100');
  await page.keyboard.press('Enter');
  await expect.poll(() => riseError(10, 5)).toBeLessThan(1.5);
  await page.mouse.click(xAt(1), 300);
  await page.keyboard.press('ArrowUp');
  await expect.poll(() => riseError(14, 5)).toBeLessThan(1.5);

  await page.getByLabel('Speed', { exact: true }).selectOption('10 s/page');
  await page.mouse.click(xAt(1), 300);
  // Going back, the first page is drawn ahead.
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
  await expectPage(page, '0:00:10');
  await page.waitForTimeout(200);
  await page.keyboard.press('ArrowLeft');
  await expectPage(page, '0:00:00');
  const spikeX = GUTTER + 0.4 * ((await eeg(page).boundingBox()).width - GUTTER);
  expect(Math.abs((await inkHeight(page, spikeX)) - 14 * 5)).toBeLessThan(1.5);
  for (const [key, from] of [
    ['ArrowRight', '10'],
    ['PageDown', '20'],
    ['Shift+ArrowLeft', '19'],
    ['End', '50'],
    ['Home', '00'],
    ['Space', '10'],
  ]) {
    await page.keyboard.press(key);
    await expectPage(page, `0:00:${from}`);
  }
  await page.keyboard.press('Space');
  await page.keyboard.press('F4');
  await page.keyboard.press('g');
  await page.getByRole('button', { name: 'Time of day' }).click();
  await page.getByLabel('Time', { exact: true }).fill('09:14:35');
  await page.keyboard.press('Enter');
  await expectPage(page, '0:00:30, Transverse');
  await expect(page.getByRole('img', { name: 'Left spectrogram' })).toBeVisible();
  await expectAccessible(page);
  await expectPage((await start()).page, '0:00:30, Transverse');
});

test('a reader measures, marks, moves, resizes, edits and undoes', async ({ start, scratch }) => {
  const { page, choose, stored, xAt, flagY } = await open(start, scratch);
  const y = await yOf(page, 'F7-T7');
  await page.getByRole('button', { name: 'Snap marks to the peak' }).click();
  await page.mouse.click(xAt(4.03), y);
  await page.keyboard.press('1');
  await expect
    .poll(stored)
    .toMatchObject([{ label: 'spike', onset: 4, duration: 0, author: expect.stringMatching(/./) }]);
  await expect(page.getByRole('img', { name: 'Scalp voltage at 09:14:04.000' })).toBeVisible();

  const alphaY = await yOf(page, 'P8-O2');
  await drag(page, [xAt(1), alphaY], [xAt(3), alphaY]);
  await expect(page.getByLabel('Caliper')).toHaveText(/P8-O2 · 2 s · 10 Hz · 40 µV/);
  await page.keyboard.press('f');
  await expect(page.getByText('Strongest at 10 Hz')).toBeVisible();
  await page.keyboard.press('Escape');
  await menu(page, 'Label and options', 'only the traces');
  await page.keyboard.press('8');
  const near = (seconds) => expect.closeTo(seconds, 1);
  const first = async () => (await stored())[0];
  await expect
    .poll(first)
    .toMatchObject({ label: 'eyes closed', onset: near(1), duration: near(2), channels: ['P8', 'O2'] });
  await expect(listed(page).first()).toHaveAttribute('aria-selected', 'true');
  await drag(page, [xAt(3), y], [xAt(3.5), y]);
  await expect.poll(first).toMatchObject({ onset: near(1), duration: near(2.5) });
  await drag(page, [xAt(1.2), flagY], [xAt(2.2), flagY]);
  await expect.poll(first).toMatchObject({ onset: near(2), duration: near(2.5) });

  await page.keyboard.press('e');
  await page.getByRole('dialog').getByLabel('Label').fill('<b>drowsy</b>');
  await page.getByLabel('Comment').fill('slow eye movements');
  await page.getByLabel('Onset').fill('4000');
  await expect(page.getByText(/^The onset must lie from/)).toBeVisible();
  await page.keyboard.press('Enter');
  expect(await first()).toMatchObject({ onset: near(2) });
  await page.getByLabel('Onset').fill('2');
  await page.keyboard.press('Enter');
  await expect(listed(page).first()).toContainText('<b>drowsy</b>');
  await page.keyboard.press('Delete');
  await expect(listed(page)).toHaveCount(1);
  await page.keyboard.press('Control+z');
  await expect.poll(first).toMatchObject({ label: '<b>drowsy</b>', comment: 'slow eye movements' });

  await page.mouse.click(xAt(6), y);
  await page.keyboard.press('[');
  await page.mouse.move(xAt(8), y);
  await page.keyboard.press(']');
  await expect(page.getByLabel('Caliper')).toHaveText(/F7-T7 · 2 s/);

  await page.getByRole('button', { name: 'Hide the side panel' }).click();
  await page.keyboard.press('h');
  const picture = scratch.file('maps.png');
  await choose(picture, () => page.getByRole('dialog').getByRole('button', { name: 'Save picture' }).click());
  await expect(page.getByText('Saved maps.png')).toBeVisible();
  expect(readFileSync(picture).toString('latin1', 1, 4)).toBe('PNG');
});

test('detections are decided on the page, in the gallery and in bulk, and give an F-map', async ({
  start,
  scratch,
}) => {
  const { page, recordingId, stored } = await open(start, scratch);
  const events = Array.from({ length: 11 }, (_, index) => ({
    onset: 4 + 5 * index,
    duration: 0,
    label: 'spike',
  }));
  await callFrom(page, eventsApi.propose, { recordingId, proposalSet: 'test', runId: null, events });
  const statuses = async () => (await stored()).map(({ status }) => status[0]).join('');
  await expect(listed(page).first()).toBeVisible();
  await page.keyboard.press('n');
  await page.keyboard.press('a');
  await expectPage(page, '0:00:05');
  await page.keyboard.press('r');
  await expect.poll(statuses).toBe('arppppppppp');

  await page.keyboard.press('v');
  await expect(page.getByRole('dialog', { name: 'Proposal 3 of 11' })).toBeVisible();
  for (const key of ['a', 'ArrowRight', 'r']) await page.keyboard.press(key);
  await expect.poll(statuses).toBe('araprpppppp');
  await page.keyboard.press('Control+z');
  await expect(page.getByRole('dialog', { name: 'Proposal 5 of 11' })).toBeVisible();
  await page.keyboard.press('r');
  await expect.poll(statuses).toBe('araprpppppp');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  // Toasts wait for a hidden window, however slow this machine is.
  await page.evaluate(() => Object.defineProperty(document, 'hidden', { value: true }));
  await menu(page, 'Actions on the list', 'Accept 7 listed proposals');
  await expect.poll(statuses).toBe('araaraaaaaa');
  await menu(page, 'Actions on the list', 'Reopen 11 listed decisions');
  await expect.poll(statuses).toBe('ppppppppppp');
  const undoOf = (text) =>
    page.getByRole('status').filter({ hasText: text }).getByRole('button', { name: 'Undo' });
  await undoOf('Done: Accept').click();
  await expect(page.getByText('no longer the last edit')).toBeVisible();
  await undoOf('Done: Reopen').click();
  await expect.poll(statuses).toBe('araaraaaaaa');
  await page.getByLabel('Status').selectOption('Rejected');
  await expect(listed(page)).toHaveCount(2);

  await page.getByRole('button', { name: /F-map/ }).click();
  await page.getByRole('button', { name: 'F-map of a label' }).click();
  await page.getByRole('button', { name: 'Compute the F-map' }).click();
  await expect(page.getByText(/F\(1, 8\).*largest at F7/)).toBeVisible();
  await page.getByRole('dialog').getByRole('button', { name: 'Add to report' }).click();
  await expect(page.getByText('Added to the report.')).toBeVisible();
});

test('256 channels scroll, and single traces hide and move', async ({ start, scratch }) => {
  const electrodes = ELECTRODE_NAMES.slice(0, 256);
  const { page } = await open(
    start,
    scratch,
    routineEeg({ seconds: 10, seed: 1, rateHz: 128, electrodes }).recording,
  );
  const labels = page.getByRole('button', { name: /^Trace / });
  await page.keyboard.press('F9');
  await expect(labels.first()).toHaveAccessibleName(`Trace ${electrodes[0]}`);
  await menu(page, new RegExp(`^Trace ${electrodes[0]}$`), 'Move down');
  await expect(labels.first()).toHaveAccessibleName(`Trace ${electrodes[1]}`);
  await menu(page, new RegExp(`^Trace ${electrodes[1]}$`), 'Hide');
  await expect(labels.first()).toHaveAccessibleName(`Trace ${electrodes[0]}`);
  await page.mouse.move(500, 300);
  await page.mouse.wheel(0, 20_000);
  await expect(labels.last()).toHaveAccessibleName('Trace ECG');
  expect(await labels.count()).toBeLessThan(30);
});
