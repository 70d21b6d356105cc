import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { pdfPages } from '../support/pdf.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, recordingMenu, test } from './fixture.ts';

function writeRoutine(path: string, patient = undefined) {
  writeEdf(path, routineEeg({ seconds: 60, seed: 1 }).recording, { simulated: true, patient });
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

  await page.getByRole('button', { name: 'Sign…', exact: true }).click();
  await expect(page.getByRole('alert')).toContainText('Write the impression');
  await page.getByLabel('Impression').fill('As read <i>today</i>.');
  await expect(page.getByRole('img', { name: 'Page 1' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Sign…', exact: true }).click();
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

test('a normal routine EEG with stray proposals goes from read to signed in under ten actions', async ({
  start,
  scratch,
}) => {
  const patient = { name: 'Test Subject', code: 'H-1', sex: null, birthDate: '1990-06-01' };
  const { page, choose } = await start({ file: writeRoutine(scratch.file('routine.edf'), patient) });
  await goTo(page, 'Spikes');
  await page.getByRole('button', { name: 'Find candidates' }).first().click();
  await expect(page.getByRole('img', { name: /score/i }).first()).toBeVisible({ timeout: 60_000 });
  await goTo(page, 'Review');

  const press = (name: string) => () => page.getByRole('button', { name, exact: true }).click();
  const name = page.getByLabel('Your name and title');
  const actions = [
    () => goTo(page, 'Report'),
    press('Normal EEG'),
    press('Sign…'),
    async () => {
      // The login is never offered as the signer.
      await expect(name).toHaveValue('');
      await name.fill('Reader A');
    },
    press('Sign the report'),
  ];
  for (const act of actions) await act();
  await expect(page.getByText('Signed, version 1')).toBeVisible({ timeout: 60_000 });
  expect(actions.length).toBeLessThan(10);

  await choose(scratch.file('report.pdf'), press('Export PDF…'));
  await expect(page.getByText('Saved report.pdf.')).toBeVisible();
  const [letter] = await pdfPages(readFileSync(scratch.file('report.pdf')));
  expect(letter).toMatch(
    /Normal This EEG is within normal limits.*Only proposed: .*Signed electronically by Reader A/,
  );

  // A rewritten sentence starts a new draft, and taking it back restores the signed one.
  const heart = page.getByRole('group', { name: 'Heart rate' });
  await heart.getByLabel('Sentence').fill('Sinus rhythm.');
  await expect(page.getByText('Draft', { exact: true })).toBeVisible();
  await heart.getByRole('button', { name: 'Back to what was measured' }).click();
  await expect(page.getByText('Signed, version 1')).toBeVisible();

  const phrases = page
    .getByRole('region', { name: 'Your opinion' })
    .getByRole('button', { name: 'Phrases' })
    .first();
  await page.getByLabel('Impression').fill('Our own words.');
  await phrases.click();
  await page.getByRole('menuitem', { name: 'Keep this text as a phrase' }).click();
  await page.getByLabel('Impression').fill('First.');
  await phrases.click();
  await page.getByRole('menuitem', { name: 'Our own words.' }).click();
  await expect(page.getByLabel('Impression')).toHaveValue('First. Our own words.');
});

test('the library searches, reopens and deletes studies, and a bad file leaves the open one alone', async ({
  start,
  scratch,
}) => {
  const { page, choose } = await start({ file: writeRoutine(scratch.file('routine.edf')) });
  await recordingMenu(page, 'Patient details…');
  await page.getByLabel('Name', { exact: true }).fill('Tëst <b>Subject</b>');
  await page.getByRole('button', { name: 'Apply' }).click();
  // The dialog stays until the edit is on the disk, and keeps the keys to itself meanwhile.
  await expect(page.getByRole('dialog')).toBeHidden();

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

test("the picker opens the file of the folder just entered, and another patient's recording is pointed out", async ({
  start,
  scratch,
}, { project }) => {
  test.skip(project.name === 'electron', "Electron uses the system's dialog.");
  const [first] = ['Alpha', 'Beta'].map((name) => {
    mkdirSync(scratch.file(name));
    return writeRoutine(scratch.file(`${name}/eeg.edf`), { name, code: null, sex: null, birthDate: null });
  });
  const { page, choose } = await start({ file: first });
  await choose(scratch.file('Alpha'), () => recordingMenu(page, 'Add a recording…'));
  await expect(page.getByRole('button', { name: /^eeg\.edf/ })).toBeVisible();

  const listing = Promise.withResolvers<void>();
  await page.route('**/files.list', (route) => listing.promise.then(() => route.continue()));
  const asked = page.waitForRequest('**/files.list');
  await choose('../Beta', async () => {});
  await asked;
  await choose('eeg.edf', async () => {});
  listing.resolve();
  await expect(page.getByText(/may be another patient's recording\. Its file names Beta/)).toBeVisible();
});

test('text written in another tab is not overwritten', async ({ start, scratch }, { project }) => {
  test.skip(project.name === 'electron', 'Electron has one window.');
  const { page } = await start({ file: writeRoutine(scratch.file('routine.edf')) });
  await expect(page.getByRole('button', { name: /^Recording:/ })).toBeVisible();
  await goTo(page, 'Report');
  await page.getByLabel('History').fill('From the first tab.');
  const other = await page.context().newPage();
  await other.goto(page.url());
  await goTo(other, 'Report');
  await expect(other.getByLabel('History')).toHaveValue('From the first tab.');
  await other.getByLabel('Impression').fill('From the second tab.');
  await expect(async () => {
    await page.evaluate(() => window.dispatchEvent(new Event('focus')));
    expect(await page.getByLabel('Impression').inputValue()).toBe('From the second tab.');
  }).toPass();
});
