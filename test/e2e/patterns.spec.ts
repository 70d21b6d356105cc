import { demoSeizuresEeg } from '../../src/core/simulate/demo-study.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('seizures are proposed, listed by the clock and reviewed, and slowing is measured', async ({
  start,
  scratch,
}) => {
  const file = scratch.file('seizures.edf');
  writeEdf(file, demoSeizuresEeg().recording, { simulated: true, startTime: '2025-03-05T14:20:00' });
  const { page } = await start({ file });
  const press = (name: string) => page.getByRole('button', { name, exact: true }).first().click();
  await expect(page.getByRole('button', { name: /^Recording:/ })).toBeVisible();
  await goTo(page, 'Patterns');

  await press('Find seizures and runs');
  const rows = page.getByRole('table', { name: 'Seizures' }).getByRole('row');
  await expect(rows.nth(1)).toContainText(/14:21:[12]\d.*left.*F7.*Hz.*proposed/);
  await expect(rows.nth(2)).toContainText(/14:23:[34]\d.*generalised.*spike-and-wave/);
  await expect(page.getByText('Finding no seizure does not rule one out')).toBeVisible();
  await expectAccessible(page);

  await press('Review 2 proposals');
  await expect(page.getByRole('dialog', { name: 'Proposal 1 of 2' })).toBeVisible();
  await page.keyboard.press('a');
  await expect(page.getByRole('dialog', { name: 'Proposal 2 of 2' })).toBeVisible();
  await page.keyboard.press('r');
  await press('Done');
  await expect(page.locator('dt:text-is("Seizures") + dd')).toHaveText('1 accepted, 1 rejected');

  // A deleted proposal is still the search's, and can be decided here. A held key decides only one.
  await goTo(page, 'Review');
  await page
    .getByRole('listbox', { name: 'Event list' })
    .getByRole('option', { name: /seizure/ })
    .first()
    .click();
  await press('Delete the event');
  await goTo(page, 'Patterns');
  await expect(page.locator('dt:text-is("Seizures") + dd')).toHaveText('1 proposed, 1 rejected');
  await page.keyboard.down('a');
  await expect(page.getByRole('heading', { name: /^Seizure: 2 of 2/ })).toBeVisible();
  await page.keyboard.down('a');
  await page.keyboard.up('a');
  await expect(page.locator('dt:text-is("Seizures") + dd')).toHaveText('1 accepted, 1 rejected');

  await goTo(page, 'Background');
  await press('Slowing and continuity');
  await press('Measure slowing');
  await expect(page.getByRole('row', { name: /^Continuity/ })).toContainText('continuous');
  await page.keyboard.press('Control+z');
  await expect(page.getByText('Undone: Accept seizure')).toBeVisible();
  await goTo(page, 'Patterns');
  await expect(page.locator('dt:text-is("Seizures") + dd')).toHaveText('1 proposed, 1 rejected');
});
