import { readFileSync } from 'node:fs';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('networks are measured, exported, compared during discharges and reported', async ({
  start,
  scratch,
}) => {
  const file = scratch.file('routine.edf');
  const { recording, events } = routineEeg({ seconds: 240, seed: 1, rateHz: 128 });
  writeEdf(file, recording, { events, simulated: true });
  const { page, choose } = await start({ file });
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await expect(page.getByRole('button', { name: /^Recording:/ })).toBeVisible();
  await goTo(page, 'Networks');

  await press('Measure networks');
  await expect(page.getByRole('img', { name: 'Strongest 10% of links' })).toContainText('Fp1');
  await press('Alpha wPLI');
  await expect(page.getByRole('img', { name: 'Alpha wPLI, 8–12.5 Hz' })).toBeVisible();
  await expectAccessible(page);
  await choose(scratch.file('alpha.csv'), () => press('Export as CSV'));
  await expect(page.getByText('Saved alpha.csv.')).toBeVisible();
  expect(readFileSync(scratch.file('alpha.csv'), 'utf8').trim().split('\n')).toHaveLength(20);
  await press('Asleep');
  await expect(page.getByText(/has 0 s marked as sleep/)).toBeVisible();

  await press('During discharges');
  await press('Compare networks');
  await expect(page.getByRole('table', { name: 'Comparisons' }).getByRole('row')).toHaveCount(4);

  await press('Simulated control');
  await press('Run the control');
  await expect(page.getByRole('table', { name: 'Levels of the control' }).getByRole('row')).toHaveCount(13);

  await goTo(page, 'Report');
  await expect(page.getByText('Functional networks').first()).toBeVisible();
});
