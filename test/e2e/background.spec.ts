import { readFileSync } from 'node:fs';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { writeSmallCohort } from '../support/cohorts.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test("a reader scores the background, overrules ICA, pages the cleaned EEG and builds the laboratory's reference", async ({
  start,
  scratch,
}) => {
  const file = scratch.file('rest.edf');
  const events = [{ onset: 20, duration: 50, label: 'Eyes closed' }];
  writeEdf(
    file,
    routineEeg({ seconds: 70, seed: 3, foci: [], blinksPerMinute: 10, popsPerMinute: 0, musclePerMinute: 0 })
      .recording,
    { events },
  );
  writeSmallCohort(scratch.file('normals'), 3);
  const { page, choose } = await start({ file });
  const click = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await expect(page.getByRole('option', { name: /Eyes closed/ }).last()).toBeAttached();

  await goTo(page, 'Background');
  await click('Measure background');
  const scores = page.getByRole('region', { name: 'Probability of normality' });
  await expect(scores).toContainText('aged 16 to 26');
  await expect(page.getByText('5 windows of 10 s from the shaded EEG, marked as eyes closed')).toBeVisible();
  await expectAccessible(page);

  await click('References');
  await click('Build a reference…');
  await page.getByLabel('Name', { exact: true }).fill('Ward <4>');
  await choose(scratch.file('normals'), () => click('Choose a folder…'));
  await click('Build');
  await choose(scratch.file('ward.json'), () => click('Export Ward <4>'));
  await expect(page.getByText('Saved ward.json.')).toBeVisible();
  expect(JSON.parse(readFileSync(scratch.file('ward.json'), 'utf8'))).toMatchObject({
    formatVersion: 1,
    subjects: 3,
  });
  await choose(scratch.file('ward.json'), () => click('Import…'));
  await expect(page.getByRole('table', { name: 'References' }).getByRole('row')).toHaveCount(4);
  await click('Close');
  await page.getByLabel('Reference', { exact: true }).selectOption({ index: 1 });
  await expect(scores).toContainText('"Ward <4>" (3 people)');

  await click('Components');
  await page.getByRole('group', { name: 'Component 18' }).getByLabel('Remove').check();
  await click('Apply changes');
  await click('Page the cleaned EEG');
  await expect(page.getByRole('button', { name: /^Recording:.*after ICA/ })).toBeVisible();
  await page.keyboard.press('o');
  await expect(page.getByRole('button', { name: /^Recording:.*after ICA/ })).toBeHidden();

  await goTo(page, 'Background');
  await click('Spectra');
  await expect(page.getByRole('region', { name: 'Measures' })).toContainText('1 other');
  await click('Alpha normality');
  await click('List');
  await page.getByRole('row', { name: /0:00:50/ }).click();
  await expect(page.getByRole('img', { name: /^EEG from 0:00:5/ })).toBeVisible();
});
