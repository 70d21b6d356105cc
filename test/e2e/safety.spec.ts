import { renameSync } from 'node:fs';
import { eventsApi } from '../../src/shared/api/events.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import { writeSmallRecording } from '../support/full-study.ts';
import '../support/kernels.ts';
import { callFrom } from '../support/window-call.ts';
import { expect, test } from './fixture.ts';

test('a recording that drops out comes back by itself, and two windows keep their own readers', async ({
  start,
  scratch,
}, { project }) => {
  const file = scratch.file('share', 'simulated.edf');
  writeSmallRecording(file);
  const { page } = await start({ file });
  const eeg = page.getByRole('img', { name: /^EEG from/ });
  await eeg.waitFor();

  renameSync(scratch.file('share'), scratch.file('away'));
  await page.reload();
  await expect(page.getByText(/out of reach\. Its events/)).toBeVisible();
  renameSync(scratch.file('away'), scratch.file('share'));
  await expect(page.getByText(/out of reach/)).toHaveCount(0);
  await eeg.waitFor();

  await page.getByRole('button', { name: 'Help' }).click();
  await page.getByRole('menuitem', { name: 'Check this installation' }).click();
  await expect(page.getByText('Every check passed.')).toBeVisible();
  await page.keyboard.press('Escape');

  // Electron has one window for a library.
  if (project.name === 'electron') return;
  const other = await page.context().newPage();
  await other.goto(page.url());
  for (const [window, name, x] of [
    [page, 'Reader A', 300],
    [other, 'Reader B', 500],
  ]) {
    await window.bringToFront();
    await window.getByRole('button', { name: 'Preferences' }).click();
    await window.getByLabel('Your name').fill(name);
    await window.getByRole('button', { name: 'Done' }).click();
    await window.getByRole('img', { name: /^EEG from/ }).click({ position: { x, y: 100 }, force: true });
    await window.keyboard.press('1');
  }
  await page.bringToFront();
  const marks = page.getByRole('listbox').getByRole('option');
  await expect(marks).toHaveCount(2);
  await page.keyboard.press('Control+Z');
  await expect(marks).toHaveCount(1);
  const [{ recordings }] = await callFrom(page, studiesApi.list);
  expect((await callFrom(page, eventsApi.list, { recordingId: recordings[0].id })).events).toMatchObject([
    { author: 'Reader B' },
  ]);
});
