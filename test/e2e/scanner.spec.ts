import '../support/kernels.ts';
import { writeScannerFile } from '../support/scanner.ts';
import { expect, expectAccessible, test } from './fixture.ts';

test('scanner EEG is noticed, cleaned, checked, and cleaned again with an edited heartbeat', async ({
  start,
  scratch,
}) => {
  const file = scratch.file('raw.vhdr');
  const { beats } = writeScannerFile(file);
  const { page } = await start({ file });

  await page.getByRole('button', { name: 'Remove scanner artefacts' }).click();
  await expect(page.getByText(`Cleaned copy: 40 volumes, ${beats.length} heartbeats`)).toBeVisible();
  await page.keyboard.press('o');
  await expect(page.getByText('This is the original')).toBeVisible();

  await page.getByRole('button', { name: 'Check the cleaning' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('table', { name: 'Slice harmonics' }).getByText('Removed')).toHaveCount(4);
  await expectAccessible(page);

  await dialog.getByRole('button', { name: 'Heartbeats', exact: true }).click();
  const strip = dialog.getByTestId('beat-strip');
  const clickAt = async (seconds: number) =>
    strip.click({ position: { x: ((await strip.boundingBox())!.width * seconds) / 10, y: 40 } });
  await clickAt(beats[3]);
  await expect(dialog.getByText(`${beats.length - 1} heartbeats, 1 to check`)).toBeVisible();
  await clickAt(beats[3] + 0.03);
  await expect(dialog.getByText(`${beats.length} heartbeats, all regular`)).toBeVisible();

  await dialog.getByRole('button', { name: 'Clean again' }).click();
  await dialog.getByRole('button', { name: 'Quality', exact: true }).click();
  await expect(dialog.getByText(/heartbeats as corrected by the reader/)).toBeVisible();
});
