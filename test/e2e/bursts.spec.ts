import { readFileSync } from 'node:fs';
import { lennoxGastautEeg } from '../../src/core/simulate/lennox-gastaut.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('GPFA is found and reviewed, and bursts and spindles are explored and reported', async ({
  start,
  scratch,
}) => {
  const file = scratch.file('sleep.edf');
  const { recording, events } = lennoxGastautEeg({ seconds: 360, seed: 2 });
  const count = events.filter(({ label }) => label === 'GPFA').length;
  writeEdf(file, recording, { simulated: true });
  const { page, choose } = await start({ file });
  const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).first().click();
  const heading = (name: RegExp) => page.getByRole('heading', { name });
  const stat = (label: string) => page.locator(`dt:text-is("${label}") + dd`);
  await expect(page.getByRole('button', { name: /^Recording:/ })).toBeVisible();
  await goTo(page, 'Patterns');
  await press('GPFA');

  await press('Find GPFA');
  await expect(page.getByRole('button', { name: `Review ${count} proposals` })).toBeVisible();
  await page.keyboard.press('a');
  await expect(heading(/^GPFA 2 of/)).toBeVisible();
  await page.keyboard.press('r');
  await expect(stat('Proposed')).toHaveText(String(count - 2));
  await expect(stat('Events an hour')).toHaveText(String(10 * (count - 1)));
  await press('Find GPFA');
  await expect(page.getByText(/^1 of 1 mark found/)).toBeVisible();
  await expect(stat('Marked or accepted')).toHaveText('1');
  await expect(stat('Proposed')).toHaveText(String(count - 2));
  await expectAccessible(page);
  await press('Send to fMRI');
  await expect(page.getByText(/now have labels of their own/)).toBeVisible();

  await press('Time-frequency bursts');
  await press('Find bursts');
  await press(/^Cluster 2, /);
  await expect(heading(/at Fz, cluster 2$/)).toBeVisible();
  await expect(page.getByRole('img', { name: /at Fz, cluster 2$/ })).toContainText('Stockwell magnitude');
  await press(/^σHLSD, /);
  await press('Show in Review');
  await goTo(page, 'Patterns');
  await expect(heading(/^σHLSD at Fz/)).toBeVisible();
  await expectAccessible(page);
  await choose(scratch.file('bursts.csv'), () => press('Export as a table'));
  await expect(page.getByText('Saved bursts.csv.')).toBeVisible();
  expect(readFileSync(scratch.file('bursts.csv'), 'utf8')).toContain('σHLSD');

  await press('Spindles');
  await press('Find spindles');
  await page.getByRole('table', { name: 'Spindles found' }).getByRole('row').nth(3).click();
  await expect(heading(/^Spindle 3 of/)).toBeVisible();

  await goTo(page, 'Report');
  for (const section of ['Generalised paroxysmal fast activity', 'Time-frequency bursts', 'Sleep spindles']) {
    await expect(page.getByText(section).first()).toBeVisible();
  }
});
