import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { eventsApi } from '../../src/shared/api/events.ts';
import { settingsApi } from '../../src/shared/api/session.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import '../support/kernels.ts';
import { eegOf, sine, spike } from '../support/review.ts';
import { callFrom } from '../support/window-call.ts';
import { expect, expectAccessible, test } from './fixture.ts';

test('a reader zooms the trends, sorts the list, changes the kind of time and finds the first unread page', async ({
  start,
  scratch,
}) => {
  const file = scratch.file('eeg.edf');
  const uvAt = (name, t) =>
    (name === 'F7' ? 90 * spike((t % 10) - 5) : 0) + 5 * sine(3 + name.charCodeAt(1) / 9, t);
  writeEdf(file, eegOf(uvAt, { seconds: 180, rateHz: 128 }), { startTime: '2024-03-05T09:14:00' });
  const { page } = await start({ file });
  const image = (name) => page.getByRole('img', { name });
  const press = async (key, from) => {
    await page.keyboard.press(key);
    await expect(image(new RegExp(`^EEG from ${from}`))).toBeVisible();
  };
  await expect(image('Left spectrogram')).toBeVisible({ timeout: 30_000 });
  await press('ArrowRight', '0:00:08');
  await press('End', '0:02:52');
  await press('u', '0:00:16');
  await expect(page.getByRole('button', { name: '18% read' })).toBeVisible();
  const recordingId = (await callFrom(page, studiesApi.list))[0].recordings[0].id;
  await expect
    .poll(async () => (await callFrom(page, settingsApi.all, { owner: recordingId })).read?.[0].duration)
    .toBeGreaterThan(24);
  await page.reload();
  await expect(page.getByRole('button', { name: '18% read' })).toBeVisible();

  const add = [
    ['F7', 2],
    ['T7', 9],
    ['F7', 4],
  ].map(([electrode, score], index) => ({
    onset: 105 + 10 * index,
    duration: 0,
    label: 'spike',
    channels: [electrode],
    score,
  }));
  await callFrom(page, eventsApi.edit, { recordingId, description: 'Mark', add });
  const rows = page.getByRole('listbox', { name: 'Event list' }).getByRole('option');
  await page.getByRole('button', { name: 'Sort by score' }).click();
  await expect(rows).toHaveText([/09:15:55.*T7.*9/, /09:16:05.*F7.*4/, /09:15:45.*F7.*2/]);
  await page.keyboard.press('Shift+Z');
  await expect(image('Trends from 09:14:00 to 09:15:00')).toBeVisible();
  await page.keyboard.press('k');
  await expect(rows.first()).toHaveText(/0:01:55/);

  await page.keyboard.press('d');
  await expect(image('Rate of spike')).toBeVisible();
  await expectAccessible(page);
  await rows.first().click();
  await expect(image('Rate of spike')).toBeHidden();
  await expect(image(/^Trends from 0:01:2\d to 0:02:2\d/)).toBeVisible();

  await page.getByRole('button', { name: 'Find similar' }).click();
  await expect(page.getByRole('button', { name: 'Reverse the polarity' })).toBeVisible({ timeout: 30_000 });
});
