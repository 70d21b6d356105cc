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

  await goTo(page, 'fMRI');
  await expect(page.getByRole('group', { name: 'Simulated BOLD run' })).toContainText('Aligned');
  await expect(page.getByRole('checkbox', { name: 'left temporal spike' })).toBeChecked();
  await expectAccessible(page);
  await press('Make maps');

  const firstCluster = page.getByRole('table', { name: 'Clusters' }).getByRole('row').nth(1);
  const slices = page.getByRole('img', { name: /over the anatomy/ });
  await expect(firstCluster).toContainText('Left increase', patient);
  await expect(slices).toHaveAttribute('aria-busy', 'false');
  await expect.poll(() => warmShareOfWidth(page, slices)).toBeLessThan(0.12);
  await expect(page.getByRole('img', { name: 'Scalp field' })).toContainText('F7');
  await page.keyboard.press('PageUp');
  await expect(page.getByText(/, −14 mm: F =/)).toBeVisible();
  await press('Add a sphere at the crosshair');
  await expect(page.getByRole('status', { name: 'Concordance' })).toContainText('C Concordant');
  await expectAccessible(page);

  await page.getByLabel('Map', { exact: true }).selectOption({ label: 'right frontal spike' });
  await expect(firstCluster).toContainText('Right increase');
  await expect(page.getByRole('status', { name: 'Concordance' })).toContainText('D Discordant');
  await choose(scratch.path, () => press('Export…'));
  await expect(page.getByText(/^Saved the maps/)).toBeVisible();
  expect(existsSync(scratch.file('right-frontal-spike_F.nii.gz'))).toBe(true);

  await press('Compare');
  await expect(page.getByText('Between the peaks').locator('..')).toContainText(/9\d mm/);
  await press('Motion and design');
  await expect(page.getByRole('img', { name: 'Design matrix' })).toContainText('heartbeat');

  // Without WebGL the slices are drawn as for the page, and still answer a click.
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === 'webgl2' ? null : getContext.call(this, kind, ...rest);
    };
  });
  await press('Maps');
  await expect(slices.locator('image')).toHaveCount(3);
  const { width, height } = await slices.boundingBox();
  await slices.click({ position: { x: 0.07 * width, y: 0.7 * height } });
  await expect(page.getByText(/^−\d\d, −\d\d, \d+ mm: F =/)).toBeVisible();

  await goTo(page, 'Report');
  await choose(scratch.file('report.pdf'), () => press('Export PDF…'));
  await expect(page.getByText('Saved report.pdf.')).toBeVisible(patient);
  const text = (await pdfPages(new Uint8Array(readFileSync(scratch.file('report.pdf'))))).join(' ');
  expect(text).toMatch(/“left temporal spike” \(\d+ events\): 1 cluster\. Class C\./);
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
