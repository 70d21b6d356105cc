import { readFileSync, writeFileSync } from 'node:fs';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/files/write-recording.ts';
import { pdfPages } from '../support/pdf.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, recordingMenu, test } from './fixture.ts';

function writeRoutine(path: string) {
  writeEdf(path, routineEeg({ seconds: 60, seed: 1 }).recording, { simulated: true });
  return path;
}

test('a report is written, previewed, signed and exported under the letterhead', async ({
  start,
  scratch,
}) => {
  const { page, choose } = await start({ file: writeRoutine(scratch.file('routine.edf')) });
  await page.getByRole('button', { name: 'Add to report' }).first().click();
  await goTo(page, 'Report');
  await page.getByRole('button', { name: 'Letterhead' }).click();
  await page.getByLabel('Laboratory').fill('Clinical Neurophysiology');
  writeFileSync(
    scratch.file('logo.png'),
    await page.getByRole('banner', { includeHidden: true }).locator('img').screenshot(),
  );
  await choose(scratch.file('logo.png'), () => page.getByRole('button', { name: 'Choose a logo…' }).click());
  await expect(page.getByRole('img', { name: 'Logo' })).toBeVisible();
  await page.getByRole('button', { name: 'Apply' }).click();

  await page.getByRole('button', { name: 'Sign', exact: true }).click();
  await expect(page.getByRole('alert')).toContainText('Write the impression');
  await page.getByLabel('Impression').fill('As read <i>today</i>.');
  await expect(page.getByRole('img', { name: 'Page 1' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Sign', exact: true }).click();
  await page.getByLabel('Your name and title').fill('Reader A');
  await page.getByRole('button', { name: 'Sign the report' }).click();
  await expect(page.getByText('Signed, version 1')).toBeVisible();

  await choose(scratch.file('report.pdf'), () => page.getByRole('button', { name: 'Export PDF' }).click());
  await expect(page.getByText('Saved report.pdf.')).toBeVisible();
  const text = (await pdfPages(readFileSync(scratch.file('report.pdf')))).join(' ');
  for (const part of [
    'Clinical Neurophysiology',
    'As read <i>today</i>.',
    'Signed electronically by Reader A',
    'SIMULATED DATA',
    'Figure 1.',
  ]) {
    expect(text).toContain(part);
  }
  expect(text).not.toContain('DRAFT');

  await page.getByLabel('History').fill('Added later.');
  await expect(page.getByText('Draft', { exact: true })).toBeVisible();
});

test('the library searches, reopens and deletes studies, and a bad file leaves the open one alone', async ({
  start,
  scratch,
}) => {
  const { page, choose } = await start({ file: writeRoutine(scratch.file('routine.edf')) });
  await recordingMenu(page, 'Patient details…');
  await page.getByLabel('Name', { exact: true }).fill('Tëst <b>Subject</b>');
  await page.getByRole('button', { name: 'Apply' }).click();

  writeFileSync(scratch.file('empty.edf'), '');
  await choose(scratch.file('empty.edf'), () => page.keyboard.press('Control+o'));
  await expect(page.getByRole('alert')).toContainText(/empty\.edf.*empty/);
  await expect(page.getByRole('button', { name: /^Recording: Tëst <b>Subject/ })).toBeVisible();

  await goTo(page, 'Studies');
  await expectAccessible(page);
  await page.getByLabel('Search studies').fill('nobody');
  await expect(page.getByText('No study matches')).toBeVisible();
  await page.getByLabel('Search studies').fill('test sub');
  await page.getByText('Tëst <b>Subject</b>').click();
  await expect(page.getByRole('button', { name: /^Recording:/ })).toBeVisible();

  await goTo(page, 'Studies');
  await page.getByRole('button', { name: /^Actions for/ }).click();
  await page.getByRole('menuitem', { name: 'Delete…' }).click();
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await expect(page.getByText('From recording to signed report')).toBeVisible();
  expect(readFileSync(scratch.file('routine.edf')).length).toBeGreaterThan(0);
});
