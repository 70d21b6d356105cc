import { readFileSync } from 'node:fs';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import '../support/kernels.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('from candidates to a search, a saved template and edited classes', async ({ start, scratch }) => {
  const file = scratch.file('routine.edf');
  const { recording, events } = routineEeg({ seconds: 240, seed: 1, rateHz: 128, spikesPerMinute: 6 });
  const planted = events.filter(({ label }) => label.endsWith('spike')).length;
  writeEdf(file, recording, { simulated: true });
  const { page, choose } = await start({ file });
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const press = (name: string | RegExp) => button(name).click();
  const proposed = async () => Number((await button(/^Review \d+/).textContent())!.replace(/\D/g, ''));
  const cards = page.getByRole('region', { name: /^(Left|Right) |^Focus A$/ });
  const pick = async (item: string | RegExp) => {
    await cards.first().getByRole('button', { name: 'More for this class' }).click();
    await page.getByRole('menuitem', { name: item }).first().click();
  };
  await expect(button(/^Recording:/)).toBeVisible();
  await expect(button('Find similar')).toBeDisabled();
  await goTo(page, 'Spikes');

  await press('Find candidates');
  await expect.poll(proposed).toBeGreaterThan(planted / 2);
  const atDefault = await proposed();
  await page.getByRole('slider', { name: 'Threshold' }).fill('12');
  await expect.poll(proposed).toBeLessThan(atDefault);
  await press('Back to 6 points');
  await expect.poll(proposed).toBe(atDefault);
  await press('Accept all');
  await press('Find similar');
  await expect(page.getByRole('img', { name: 'Field at the peak' })).toContainText('µV');
  await expect.poll(proposed).toBeGreaterThan(0);
  await expectAccessible(page);

  await press('Save the template');
  await page.getByLabel('Name', { exact: true }).fill('<b>Mine</b>');
  await press('Save');
  await press('Saved templates');
  await choose(scratch.file('mine.json'), () => press('Export <b>Mine</b>'));
  await expect(page.getByText('Saved mine.json.')).toBeVisible();
  expect(JSON.parse(readFileSync(scratch.file('mine.json'), 'utf8'))).toMatchObject({ version: 1 });
  await choose(scratch.file('mine.json'), () => press('Import a template'));
  await expect(page.getByRole('cell', { name: '<b>Mine</b>', exact: true })).toHaveCount(2);

  await press('Classes');
  await press('Settings');
  await page.getByLabel('Smallest class').fill('1');
  await expect(page.getByText('This cannot be 1: give a whole number from 2')).toBeVisible();
  await press('Restore defaults');
  if (test.info().project.name !== 'electron') {
    // The sort ends, but its answer never reaches the window that asked.
    const sorted = new Promise((resolve) =>
      page.route('**/runs.start', (route) => route.fetch().then(resolve), { times: 1 }),
    );
    await press(/^Sort \d+ events/);
    await sorted;
    await page.reload();
    await press('Classes');
    await expect(cards).toHaveCount(2);
  }
  await press(/^Sort \d+ events/);
  await expect(cards).toHaveCount(2);
  await expect(page.getByRole('img', { name: /^Field of .*right frontal/ })).toBeVisible();
  await pick(/^Merge into “(left|right)/);
  await expect(cards).toHaveCount(1);
  await pick('Split in two');
  await expect(cards).toHaveCount(2);
  await pick('Rename');
  await page.getByLabel('Label', { exact: true }).fill('Focus A');
  await press('Rename');
  const renamed = page.getByRole('region', { name: 'Focus A' });
  await renamed.getByRole('button', { name: 'Reject' }).click();
  await expect(renamed).toContainText(/\d+ events, rejected/);
  await page.keyboard.press('Control+z');
  await expect(renamed).not.toContainText('rejected');
  await renamed.getByRole('button', { name: 'Accept' }).click();
  await expect(renamed).toContainText(/\d+ events[,:] [^.]*accepted\./);
  await expectAccessible(page);

  await goTo(page, 'Report');
  await expect(page.getByText('Spike search and sorting').first()).toBeVisible();
});
