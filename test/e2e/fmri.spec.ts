import { existsSync, readFileSync } from 'node:fs';
import { pdfPages } from '../support/pdf.ts';
import { expect, expectAccessible, goTo, recordingMenu, test } from './fixture.ts';

test('the demo goes from raw scanner EEG to a map and a PDF', async ({ start, scratch }) => {
  test.slow();
  const { page, choose } = await start();
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const patient = { timeout: 150_000 };
  await press('Try the demo study');
  await page.getByRole('button', { name: /^Recording:/ }).click();
  await page.getByRole('menuitem', { name: /^EEG during fMRI/ }).click(patient);
  await press('Remove scanner artefacts');
  await expect(page.getByText(/^Cleaned copy/)).toBeVisible(patient);
  await recordingMenu(page, 'Mark the true (simulated) events');

  await goTo(page, 'Spikes');
  await press('Classes');
  const spikeClass = page.getByRole('region', { name: 'left temporal spike' });
  const source = page.getByRole('dialog', { name: 'Source of left temporal spike' });
  await spikeClass.getByRole('button', { name: 'Find source' }).click();
  await expect(source.getByRole('status')).toContainText('Source: left temporal', patient);
  await press('Landmarks…');
  await press('Left ear');
  await page.getByLabel('Right (mm)').fill('90');
  await expect(page.getByText("The left ear has been put on the patient's right.")).toBeVisible();
  await page.getByLabel('Right (mm)').fill('-66');
  await press('Fit again');
  await source.getByRole('button', { name: 'Use as irritative zone' }).click();
  await expectAccessible(page);
  await press('Done');

  await goTo(page, 'fMRI');
  await expect(page.getByRole('group', { name: 'Simulated BOLD run' })).toContainText('Aligned');
  await expect(page.getByRole('checkbox', { name: 'left temporal spike' })).toBeChecked();
  await expect(page.getByRole('group', { name: 'Zone of left temporal spike' })).toContainText(
    'EEG source, left temporal',
  );
  await page
    .getByLabel('Add a lobe to the zone of right frontal spike')
    .selectOption({ label: 'Right frontal' });
  await expectAccessible(page);
  await press('Make maps');

  const firstCluster = page.getByRole('table', { name: 'Clusters' }).getByRole('row').nth(1);
  const slices = page.getByRole('img', { name: /over the anatomy/ });
  await expect(firstCluster).toContainText('Left temporal increase', patient);
  await expect(slices).toHaveAttribute('aria-busy', 'false');
  await expect.poll(() => warmShareOfWidth(page, slices)).toBeLessThan(0.12);
  await expect(page.getByRole('img', { name: 'Scalp field' })).toContainText('F7');
  const readout = page.getByText(/ mm: F =/);
  const before = await readout.textContent();
  await page.keyboard.press('PageUp');
  await expect(readout).not.toHaveText(before);
  await page.getByRole('checkbox', { name: 'Radiological' }).check();
  await expect.poll(() => warmShareOfWidth(page, slices)).toBeGreaterThan(0.18);
  await expect(slices).toContainText(/^R z/);
  await expect(page.getByRole('status', { name: 'Concordance' })).toContainText('C Concordant');
  await expectAccessible(page);

  await page.getByLabel('Map', { exact: true }).selectOption({ label: 'right frontal spike' });
  await expect(firstCluster).toContainText('Right frontal increase');
  await expect(page.getByRole('status', { name: 'Concordance' })).toContainText(
    /^C Concordant.*Increases C,/,
  );
  await choose(scratch.path, () => press('Export…'));
  await expect(page.getByText(/^Saved the maps/)).toBeVisible();
  expect(existsSync(scratch.file('right-frontal-spike_F.nii.gz'))).toBe(true);

  await press('Compare');
  await expect(page.getByText('Between the peaks').locator('..')).toContainText(/[89]\d mm/);
  await press('Checks');
  await expect(page.getByRole('img', { name: 'Design matrix' })).toContainText('heartbeat');

  await press('Maps');
  const { width, height } = await slices.boundingBox();
  await slices.click({ position: { x: 0.22 * width, y: 0.6 * height } });
  await expect(page.getByText(/^−\d\d, −\d\d, −?\d+ mm: F =/)).toBeVisible();

  await goTo(page, 'Spikes');
  await spikeClass.getByRole('button', { name: 'Show source' }).click();
  await expect(
    source
      .getByRole('table', { name: /^Distances/ })
      .getByRole('row')
      .nth(1),
  ).toHaveText(/^Left temporal increase1?\d\d$/);
  await press('Done');

  await goTo(page, 'Report');
  await choose(scratch.file('report.pdf'), () => press('Export PDF…'));
  await expect(page.getByText('Saved report.pdf.')).toBeVisible(patient);
  const text = (await pdfPages(new Uint8Array(readFileSync(scratch.file('report.pdf'))))).join(' ');
  for (const [lobe, placed] of [
    ['left temporal', 'the lobe of the source that was fitted to the scalp EEG .19 electrodes.'],
    ['right frontal', 'named by the reader'],
  ])
    expect(text.replace(/\s+/g, ' ')).toMatch(
      new RegExp(
        `increase, ${lobe}, p 0.001. Class C\\+?\\..*?Zone: ${lobe}, ${placed}, before the map was seen`,
      ),
    );
  expect(text).toContain('F map of “right frontal spike”');
});

/** How far from the left edge the first red or yellow pixel is drawn. The axial slice fills the first 0.3. */
async function warmShareOfWidth(page, slices) {
  const png = (await slices.screenshot()).toString('base64');
  return page.evaluate(async (data: string) => {
    const picture = await createImageBitmap(await (await fetch(`data:image/png;base64,${data}`)).blob());
    const { width, height } = picture;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    context.drawImage(picture, 0, 0);
    const pixels = context.getImageData(0, 0, width, height).data;
    let leftmost = width;
    for (let at = 0; at < pixels.length; at += 4) {
      if (pixels[at] > 200 && pixels[at + 2] < 60) leftmost = Math.min(leftmost, (at / 4) % width);
    }
    return leftmost / width;
  }, png);
}
