/** A new user's whole path: open, page, mark one spike, find and accept the rest, start again, and report. */
import { readFileSync } from 'node:fs';
import { demoRoutineEeg } from '../../src/core/simulate/demo-study.ts';
import { elapsedText } from '../../src/shared/time.ts';
import { dataPath, hasData } from '../support/data.ts';
import '../support/kernels.ts';
import { pdfPages } from '../support/pdf.ts';
import { expect, goTo, test } from './fixture.ts';

const eeg = (page) => page.getByRole('img', { name: /^EEG from/ });
const listed = (page) => page.getByRole('listbox', { name: 'Event list' }).getByRole('option');
const eventAt = (page, seconds) =>
  listed(page)
    .filter({ hasText: elapsedText(seconds) })
    .filter({ hasText: 'spike' });

/** Keys decide only on what is on the screen, so wait for the page and the head plot of that moment. */
async function expectShown(page, seconds) {
  const isOnPage = async () => {
    const [, minutes, rest] = (await eeg(page).getAttribute('aria-label')).match(/from 0:(\d\d):(\d\d)/);
    const into = seconds - (60 * Number(minutes) + Number(rest));
    return into >= 0 && into < 10;
  };
  await expect.poll(isOnPage).toBe(true);
  await expect(page.getByRole('img', { name: `Scalp voltage at ${elapsedText(seconds)}` })).toBeVisible();
}

async function reviewAndReport({ page }, start, scratch, { mark, others, peakElectrode }) {
  await expect(eeg(page)).toHaveAccessibleName(/from 0:00:00/);
  await expect(page.getByRole('button', { name: 'Trace Fp2-F8' })).toBeVisible();
  await page.keyboard.press('ArrowRight');
  await expect(eeg(page)).not.toHaveAccessibleName(/from 0:00:00/);

  await page.keyboard.press('k');
  await page.keyboard.press('g');
  await page.getByLabel('Time', { exact: true }).fill(String(mark));
  await page.keyboard.press('Enter');
  await expectShown(page, mark);
  await page.keyboard.press('1');
  await page.getByRole('button', { name: 'Find similar' }).click();
  await expect(page.getByText(/^\d+ proposed$/)).toBeVisible();
  for (const seconds of others) {
    await eventAt(page, seconds).click();
    await expectShown(page, seconds);
    await page.keyboard.press('a');
    await expect(eventAt(page, seconds)).toContainText(/accepted/i);
  }
  await eventAt(page, mark).click();
  await expectShown(page, mark);
  const place = await eeg(page).getAttribute('aria-label');
  const summary = await page
    .getByRole('region', { name: 'Similar events' })
    .getByRole('status')
    .first()
    .textContent();
  // The place on the page is kept once paging has rested.
  await page.waitForTimeout(1500);

  const again = await start();
  await expect(eeg(again.page)).toHaveAccessibleName(place);
  await expect(again.page.getByRole('region', { name: 'Similar events' })).toContainText(summary);
  for (const seconds of others) await expect(eventAt(again.page, seconds)).toContainText(/accepted/i);

  await goTo(again.page, 'Report');
  await again.choose(scratch.file('report.pdf'), () =>
    again.page.getByRole('button', { name: 'Export PDF' }).click(),
  );
  // Jobs run at a low priority, so on a busy machine the first PDF gets about a tenth of a core.
  await expect(again.page.getByText('Saved report.pdf.')).toBeVisible({ timeout: 150_000 });
  const text = (await pdfPages(readFileSync(scratch.file('report.pdf')))).join(' ');
  expect(text).toMatch(
    new RegExp(
      `: (at least )?occasional, 3 in \\d+ min[ \\ds]* of usable EEG, largest at ${peakElectrode}, about \\d+ µV`,
    ),
  );
  expect(text).toContain('Longitudinal bipolar');
  expect(text).toContain('The mean of 3 marked or accepted discharges');
}

test('from one mark to a report, on the demo', async ({ start, scratch }) => {
  const spikes = demoRoutineEeg().events.filter(({ label }) => label === 'left temporal spike');
  const [mark, ...others] = spikes.slice(0, 3).map(({ onset }) => onset);
  const window = await start();
  await window.page.getByRole('button', { name: 'Try the demo study' }).click();
  await reviewAndReport(window, start, scratch, {
    mark: Number(mark.toFixed(2)),
    others,
    peakElectrode: '[FT]7',
  });
});

test('from one mark to a report, on a real sleep recording whose unit is wrong', async ({
  start,
  scratch,
}) => {
  test.skip(!hasData, 'The public recordings are absent.');
  const window = await start();
  const { page, choose } = window;
  await choose(dataPath('formats/ifcn6/sampleInput.edf'), () =>
    page.getByRole('button', { name: 'Open a recording' }).click(),
  );
  await page.getByRole('button', { name: 'Read as µV' }).click();
  await expect(page.getByText('implausible')).toBeHidden();
  await reviewAndReport(window, start, scratch, {
    mark: 508.4,
    others: [2.8, 533.8],
    peakElectrode: '[FT]8',
  });
});
