import type { Page } from '@playwright/test';
import { cliJson } from '../support/cli.ts';
import { fixturePath, RELEASES } from '../support/releases/fixtures.ts';
import { expect, goTo, recordingMenu, test } from './fixture.ts';

/** A workspace, one of its views, and words that only the stored results can put there. */
const VIEWS: Record<string, [string, string | null, RegExp][]> = {
  routine: [
    ['Review', null, /spike: /],
    ['Spikes', 'Detection', /threshold/i],
    ['Spikes', 'Classes', /temporal/],
    ['Background', null, /Probability of normality/i],
    ['Networks', 'Connectivity', /Clustering/i],
    ['Networks', 'During discharges', /epochs/i],
    ['Networks', 'Simulated control', /correlation/i],
    ['fMRI', 'Maps', /Clusters/],
    ['Report', null, /version 2/i],
  ],
  'sleep-1': [
    ['Patterns', 'GPFA', /Median frequency/],
    ['Patterns', 'Time-frequency bursts', /Per minute/],
    ['Patterns', 'Spindles', /Searched/],
  ],
};

async function expectDrawn(page: Page, words: RegExp) {
  const main = page.getByRole('main');
  await expect(main).toContainText(words);
  await expect(main.locator('canvas').or(main.getByRole('img')).first()).toBeVisible();
  await expect(main).not.toContainText(/undefined|NaN/);
  await expect(page.getByRole('alert')).toHaveCount(0);
}

const open = (page: Page, view: string) =>
  page.getByRole('main').getByRole('button', { name: view, exact: true }).first().click();

for (const release of RELEASES) {
  const restore = (scratch, archive: string) =>
    cliJson('restore', fixturePath(release, archive), '--data-dir', scratch.file('library'));

  test(`every workspace draws the results that release ${release} stored`, async ({ start, scratch }) => {
    restore(scratch, 'simulated.interictal-study');
    const { page } = await start();
    await page
      .getByText(/Quillfeather/)
      .first()
      .click();
    for (const [recording, views] of Object.entries(VIEWS)) {
      await recordingMenu(page, new RegExp(`^${recording}`));
      for (const [workspace, view, words] of views) {
        await goTo(page, workspace);
        if (view) await open(page, view);
        await expectDrawn(page, words);
      }
    }
  });

  test(`Cohorts draws what release ${release} stored`, async ({ start, scratch }) => {
    restore(scratch, 'simulated.interictal-backup');
    const { page } = await start();
    await goTo(page, 'Cohorts');
    await open(page, 'Bursts');
    await expectDrawn(page, /Cluster/);
  });
}
