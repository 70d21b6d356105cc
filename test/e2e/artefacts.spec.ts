import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import '../support/kernels.ts';
import { expect, test } from './fixture.ts';

test('artefacts are shaded by themselves, can be switched off, and yield to a mark of clean', async ({
  start,
  scratch,
}) => {
  const file = scratch.file('blinks.edf');
  const options = {
    seconds: 8,
    seed: 1,
    foci: [],
    blinksPerMinute: 30,
    musclePerMinute: 0,
    popsPerMinute: 0,
  };
  writeEdf(file, routineEeg(options).recording, { simulated: true });
  const { page } = await start({ file });
  const lane = page.getByRole('img', { name: 'Share of channels with artefact' });
  // Right of the lane's name.
  const isDrawn = () =>
    lane.evaluate((canvas: HTMLCanvasElement) =>
      canvas
        .getContext('2d')!
        .getImageData(canvas.width / 8, 0, canvas.width, canvas.height)
        .data.some(Boolean),
    );
  await expect.poll(isDrawn, { timeout: 30_000 }).toBe(true);

  await page.getByRole('button', { name: 'Shade artefacts' }).click();
  await expect.poll(isDrawn).toBe(false);
  await page.keyboard.press('t');
  await expect.poll(isDrawn).toBe(true);

  const eeg = (await page.getByRole('img', { name: /^EEG from/ }).boundingBox())!;
  await page.mouse.move(eeg.x + eeg.width - 5, eeg.y + eeg.height / 2);
  await page.mouse.down();
  await page.mouse.move(eeg.x, eeg.y + eeg.height / 2);
  await page.mouse.up();
  await page.keyboard.press('c');
  await expect.poll(isDrawn).toBe(false);
  await page.keyboard.press('Control+z');
  await expect.poll(isDrawn).toBe(true);
});
