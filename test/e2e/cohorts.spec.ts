import { readFileSync } from 'node:fs';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('the demo cohort is compared, exported, and rated blind by keyboard', async ({ start, scratch }) => {
  const { page, choose } = await start();
  const click = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const show = (name: string) =>
    page.getByRole('group', { name: 'Cohort view' }).getByRole('button', { name }).click();
  await goTo(page, 'Cohorts');
  await click('Try the demo cohort');
  await page.getByLabel('group of patient-9').fill('');
  await page.keyboard.press('Enter');
  await expect(
    page.getByRole('heading', { name: '18 recordings: 9 control, 8 patient, 1 without a group' }),
  ).toBeVisible();
  await expectAccessible(page);

  await show('Bursts');
  await click('Compare groups');
  await page.getByRole('table', { name: 'Tests' }).waitFor();
  await expect(page.getByRole('table', { name: 'Left out' })).toContainText('patient-9');
  await expectAccessible(page);
  await choose(scratch.file('tests.csv'), () => click('Export the table: Tests between groups'));
  await page.getByText('Saved tests.csv.').waitFor();
  expect(readFileSync(scratch.file('tests.csv'), 'utf8')).toMatch(/Cluster \d+,control and patient/);
  await choose(scratch.file('cohort.pdf'), () => click('Export PDF…'));
  await page.getByText('Saved cohort.pdf.').waitFor();

  await show('Blinded rating');
  await click('New round…');
  await page.getByRole('textbox', { name: 'Raters' }).fill('A\nB');
  await page.getByLabel('Events from each cluster').fill('1');
  await click('Draw the sample');
  const rate = async (rater: string, from: number, to: number) => {
    await page.getByRole('button', { name: new RegExp(` as ${rater}$`) }).press('Enter');
    for (let turn = from; turn <= to; turn++) {
      await page.getByText(`${rater}: event ${turn} of 12`).waitFor();
      await page.locator('[aria-busy=false] canvas').waitFor();
      expect(await page.content()).not.toMatch(/(control|patient)-\d|Cluster \d/);
      await page.keyboard.press('w');
      await page.keyboard.press('4');
    }
  };
  await rate('A', 1, 3);
  await page.getByText('A: event 4 of 12').waitFor();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await page.getByText('3 of 12').waitFor();
  await rate('A', 4, 12);
  await expect(page.getByRole('table', { name: 'Agreement' })).toBeHidden();
  await rate('B', 1, 12);
  await expect(
    page.getByRole('table', { name: 'Agreement' }).getByRole('row', { name: /^Event type 12 1 / }),
  ).toBeVisible();
});
