import { mkdirSync, writeFileSync } from 'node:fs';
import { demoSeizuresEeg } from '../../src/core/simulate/demo-study.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('a folder with a broken file is added, and its first study signed without an analysis workspace', async ({
  start,
  scratch,
}) => {
  mkdirSync(scratch.file('today'));
  writeFileSync(scratch.file('today/a-broken.edf'), 'not a recording');
  writeEdf(scratch.file('today/b-spikes.edf'), routineEeg({ seconds: 180, seed: 1 }).recording, {
    simulated: true,
  });
  writeEdf(scratch.file('today/c-seizures.edf'), demoSeizuresEeg().recording, { simulated: true });
  const { page, choose } = await start({ runsFirstPass: true });
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();

  await choose(scratch.file('today'), () => press('Add a folder'));
  await expect(page.getByText(/a-broken\.edf/)).toBeVisible();
  const rows = page.getByRole('table', { name: 'Studies' }).getByRole('row');
  await expect(rows.filter({ hasText: 'Ready' })).toHaveCount(2, { timeout: 180_000 });
  await expect(rows.nth(1)).toContainText(/c-seizures.*Possible .*seizure/);
  await expect(rows.nth(2)).toContainText(/b-spikes.*proposed/);
  await expectAccessible(page);

  await page.keyboard.press('Alt+n');
  const found = page.getByRole('dialog', { name: 'What was found' });
  await expect(found.getByRole('region', { name: /^Possible seizure at 0?0?:?0?1:/ })).toBeVisible();
  const cards = found.getByRole('button', { name: /\d (proposed|accepted|rejected)$/ });
  for (let card = 0; card < (await cards.count()); card++) {
    await page.keyboard.press(card === 0 ? 'a' : 'r');
    await expect(cards.nth(card)).toContainText(card === 0 ? 'accepted' : 'rejected');
  }
  await expect(found.getByText('All decided')).toBeVisible();
  await expectAccessible(page);

  await expect(page.getByText('0% read')).toBeAttached();
  await press('Write the report');
  await page.getByLabel('Impression').fill('One focal seizure.');
  await expect(page.getByRole('img', { name: 'Page 1' })).toBeVisible({ timeout: 60_000 });
  await press('Sign…');
  await expect(page.getByText('0% of the EEG has been on the screen')).toBeVisible();
  await page.getByLabel('Your name and title').fill('Reader A');
  await press('Sign the report');
  await expect(page.getByText('Signed, version 1')).toBeVisible({ timeout: 60_000 });

  await page.keyboard.press('Alt+n');
  await expect(found.getByRole('img', { name: 'Mean waveform' })).toBeVisible();
  await page.keyboard.press('v');
  const gallery = page.getByRole('dialog', { name: /^Proposal/ });
  await expect(gallery.getByRole('img', { name: 'Field of the event' })).toBeVisible();
  await page.keyboard.press('F2');
  await expect(gallery.getByRole('img', { name: /^EEG, .*LB-18\.2/ }).first()).toBeVisible();
  await page.keyboard.press('a');
  await expect(gallery.getByRole('status')).toContainText('1 accepted');
  await page.keyboard.press('Shift+R');
  await expect(gallery.getByRole('status')).toContainText(/^0 proposed · 1 accepted/);
  await press('Done');
  await press('Read the EEG');

  await goTo(page, 'Studies');
  await expect(rows.nth(1)).toContainText(/Reading.*b-spikes/);
  await expect(rows.nth(2)).toContainText(/Signed.*c-seizures.*Reader A/);
});
