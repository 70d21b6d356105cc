/**
 * Walks through the demo and saves the manual's pictures: `node test/screenshots.ts [FOLDER] [dark] [WIDTHxHEIGHT]`.
 * With a folder it also saves the other screens and the signed PDF there, to be looked over.
 */
import { join } from 'node:path';
import { demoRoutineEeg } from '../src/core/simulate/demo-study.ts';
import { goTo, recordingMenu } from './e2e/fixture.ts';
import { ROOT, scratchFolder } from './support/data.ts';
import './support/kernels.ts';
import { launchChromium, openInBrowser } from './support/window.ts';

const IN_THE_MANUAL = ['review', 'classes', 'fmri', 'report'];
const [folder, theme, size = '1440x860'] = process.argv.slice(2);
const [width, height] = size.split('x').map(Number);

using library = scratchFolder();
const browser = await launchChromium();
const { page, choose, quit } = await openInBrowser(browser, library.path, { viewport: { width, height } });
page.setDefaultTimeout(120_000);
const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).first().click();

async function picture(name: string) {
  await page.waitForTimeout(600);
  await page.getByRole('progressbar').first().waitFor({ state: 'detached' });
  await page.mouse.move(20, 20);
  await page.waitForTimeout(1500);
  if (folder || IN_THE_MANUAL.includes(name))
    await page.screenshot({ path: join(folder ?? join(ROOT, 'docs/images'), `${name}.png`) });
}

async function routine() {
  const spike = demoRoutineEeg().events.find(({ label }) => label === 'left temporal spike');
  await page.getByRole('img', { name: /^EEG from/ }).waitFor();
  await page.keyboard.press('g');
  await page.getByLabel('Time', { exact: true }).fill(spike.onset.toFixed(2));
  await page.keyboard.press('Enter');
  await page.getByRole('img', { name: /^Scalp voltage at/ }).waitFor();
  await page.keyboard.press('1');
  await press('Find similar');
  await picture('review');
  await goTo(page, 'Spikes');
  await picture('similar');
  await goTo(page, 'Background');
  await press('Measure background');
  await picture('background');
  await goTo(page, 'Networks');
  await press('Measure networks');
  await picture('networks');
}

async function sleep() {
  await recordingMenu(page, /Lennox/);
  await goTo(page, 'Patterns');
  await press('GPFA');
  await press('Find GPFA');
  await picture('gpfa');
  await press('Time-frequency bursts');
  await press('Find bursts');
  await picture('bursts');
  await press('Spindles');
  await press('Find spindles');
  await picture('spindles');
}

async function scanner() {
  await recordingMenu(page, /^EEG during fMRI/);
  await goTo(page, 'Review');
  await picture('raw');
  await press('Remove scanner artefacts');
  await page.getByText(/^Cleaned copy/).waitFor();
  await picture('cleaned');
  await goTo(page, 'Spikes');
  await press('Find candidates');
  await picture('candidates');
  await press('Accept all');
  await press('Classes');
  await press(/^Sort \d+ events/);
  await picture('classes');
  for (const isFirst of [true, false]) {
    await press('Find source');
    await page.getByRole('dialog').getByRole('button', { name: 'Use as irritative zone' }).click();
    if (isFirst) await picture('source');
    await press('Done');
  }
  await goTo(page, 'fMRI');
  await picture('runs');
  await press('Make maps');
  await page.getByRole('status', { name: 'Concordance' }).waitFor();
  await picture('fmri');
}

async function report() {
  await goTo(page, 'Report');
  await page.getByLabel('History').fill('Simulated patient with two foci.');
  await page.getByLabel('Impression').fill('Written by the reader.');
  await press('Sign…');
  await page.getByLabel('Your name and title').fill('Demo reader');
  await press('Sign the report');
  await page.getByText('Signed, version 1').waitFor();
  await page.getByText('The report is signed and kept').waitFor({ state: 'hidden' });
  await picture('report');
  if (folder) await choose(join(folder, 'report.pdf'), () => press('Export PDF…'));
  await goTo(page, 'Cohorts');
  await picture('cohorts');
}

try {
  await page.emulateMedia({ colorScheme: theme === 'dark' ? 'dark' : 'light' });
  await press('Preferences');
  await page.getByLabel('Your name').fill('Demo reader');
  await press('Done');
  await press('Try the demo study');
  for (const part of [routine, sleep, scanner, report]) await part();
} finally {
  await quit();
  await browser.close();
}
