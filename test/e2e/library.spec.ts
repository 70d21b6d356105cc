import { readFileSync } from 'node:fs';
import { writeSmallRecording } from '../support/full-study.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('a study is backed up, exported, deleted, imported and restored, and the log tells of it', async ({
  start,
  scratch,
}) => {
  const file = scratch.file('simulated.edf');
  writeSmallRecording(file);
  const { page, choose } = await start({ file });
  const [backup, bundle] = [scratch.file('all.interictal-backup'), scratch.file('one.interictal-study')];
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const pick = async (menu: string, name: string) => {
    await page.getByRole('button', { name: menu, exact: true }).first().click();
    await page.getByRole('menuitem', { name }).click();
  };
  const studies = page.getByRole('button', { name: 'Actions for simulated' });
  await expect(page.getByRole('button', { name: /^Recording:/ })).toBeVisible();
  await goTo(page, 'Studies');

  await pick('Library', 'Back up…');
  await expectAccessible(page);
  await choose(backup, () => press('Back up…'));
  await expect(page.getByText('Saved all.interictal-backup.')).toBeVisible();
  await pick('Actions for simulated', 'Export as a bundle…');
  await choose(bundle, () => press('Export…'));
  await expect(page.getByText('Saved one.interictal-study.')).toBeVisible();

  await pick('Actions for simulated', 'Delete…');
  await press('Cancel');
  await expect(studies).toHaveCount(1);
  await pick('Actions for simulated', 'Delete…');
  await press('Delete');
  await expect(studies).toHaveCount(0);
  for (const count of [1, 2]) {
    await choose(bundle, () => pick('Library', 'Import a study…'));
    await expect(studies).toHaveCount(count);
  }

  await pick('Library', 'Audit log…');
  await expect(page.getByRole('row', { name: /Deleted .* Delete the study/ })).toBeVisible();
  await expectAccessible(page);
  await choose(scratch.file('log.csv'), () => press('Export as CSV…'));
  await expect(page.getByText('Saved log.csv.')).toBeVisible();
  expect(readFileSync(scratch.file('log.csv'), 'utf8')).toContain('Import the study from a bundle');
  await press('Close');

  await choose(backup, () => pick('Library', 'Restore…'));
  await expect(
    page.getByText(/with 1 study, takes the place of this library, which has 2 studies/),
  ).toBeVisible();
  await press('Restore');
  await Promise.all([page.waitForEvent('load'), press('Continue')]);
  await goTo(page, 'Studies');
  await expect(studies).toHaveCount(1);
});
