/**
 * Walks through the demo and redraws the manual's pictures: `node test/screenshots.ts [FOLDER]`, after a build.
 * A folder also gets each screen in the dark theme at 1920×1080, the PDFs and the library, to be looked over.
 */
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { demoRoutineEeg, demoSeizuresEeg } from '../src/core/simulate/demo-study.ts';
import { routineEeg } from '../src/core/simulate/routine.ts';
import { writeEdf } from '../src/main/frame/files/write-recording.ts';
import { goTo, recordingMenu } from './e2e/fixture.ts';
import { ROOT, scratchFolder } from './support/data.ts';
import './support/kernels.ts';
import { launchChromium, openInBrowser } from './support/window.ts';

const SMALL = { width: 1366, height: 768 };
const LARGE = { width: 1920, height: 1080 };
/** A palette makes the files about a third of the size. */
const SHRINK = `import sys
from PIL import Image
for path in sys.argv[1:]:
    Image.open(path).convert('RGB').quantize(256, Image.Quantize.FASTOCTREE).save(path, optimize=True)`;

const [folder] = process.argv.slice(2);
using scratch = scratchFolder();
const browser = await launchChromium();
const library = join(folder ?? scratch.path, 'library');
const { page, choose, quit } = await openInBrowser(browser, library, {
  viewport: SMALL,
  runsFirstPass: true,
});
page.setDefaultTimeout(180_000);
const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).first().click();
const saved: string[] = [];

async function picture(name: string) {
  await page.waitForTimeout(800);
  await page.getByRole('progressbar').first().waitFor({ state: 'detached' });
  await page.mouse.move(20, 20);
  await page.waitForTimeout(2000);
  saved.push(join(ROOT, 'docs/images', `${name}.png`));
  await page.screenshot({ path: saved.at(-1) });
  if (!folder) return;
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize(LARGE);
  await page.waitForTimeout(2000);
  await page.screenshot({ path: join(folder, `${name}-dark.png`) });
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(SMALL);
}

async function studies() {
  mkdirSync(scratch.file('today'));
  const today = {
    'Monitoring, bed 2': demoSeizuresEeg(),
    'Outpatient 1': routineEeg({ seconds: 300, seed: 1 }),
    'Outpatient 2': routineEeg({ seconds: 300, seed: 3, foci: [] }),
  };
  for (const [name, { recording }] of Object.entries(today))
    writeEdf(scratch.file(`today/${name}.edf`), recording, { simulated: true });
  await goTo(page, 'Studies');
  await choose(scratch.file('today'), () => press('Add a folder'));
  await page.getByRole('button', { name: /^EEG during fMRI, cleaned/ }).waitFor();
  await page.getByText('Waiting for the first pass').first().waitFor({ state: 'detached' });
  await picture('studies');
  await press('Routine EEG');
}

async function routine() {
  const spike = demoRoutineEeg().events.find(({ label }) => label === 'left temporal spike');
  await press('Show what was found');
  await page.getByRole('img', { name: 'Mean waveform' }).waitFor();
  await picture('cards');
  await press('Read the EEG');
  await page.keyboard.press('g');
  await page.getByLabel('Time', { exact: true }).fill(spike.onset.toFixed(2));
  await page.keyboard.press('Enter');
  await page.getByRole('img', { name: /^Scalp voltage at/ }).waitFor();
  await page.keyboard.press('1');
  await press('Find similar');
  await picture('review');
  await goTo(page, 'Spikes');
  await picture('spikes');
  await goTo(page, 'Background');
  await picture('background');
  await goTo(page, 'Networks');
  await press('Measure networks');
  await picture('networks');
}

async function seizures() {
  await recordingMenu(page, /focal seizure/);
  await goTo(page, 'Patterns');
  await picture('patterns');
  await goTo(page, 'Review');
  await press('Dismiss this notice');
  await page.keyboard.press('d');
  await picture('trends');
  await page.keyboard.press('d');
  await recordingMenu(page, /Lennox/);
  await goTo(page, 'Patterns');
  await press('GPFA');
  await picture('gpfa');
}

async function scanner() {
  await recordingMenu(page, /^EEG during fMRI, cleaned/);
  await goTo(page, 'Review');
  await press('Check the cleaning');
  await picture('cleaning');
  await page.keyboard.press('Escape');
  await goTo(page, 'Spikes');
  await press('Accept all');
  await press('Classes');
  await picture('classes');
  for (const isFirst of [true, false]) {
    await press('Find source');
    await page.getByRole('dialog').getByRole('button', { name: 'Use as irritative zone' }).click();
    if (isFirst) await picture('source');
    await press('Done');
  }
  await goTo(page, 'fMRI');
  await press('Make maps');
  await page.getByRole('status', { name: 'Concordance' }).waitFor();
  await picture('fmri');
  if (folder) await choose(join(folder, 'conference.pdf'), () => press('Conference page…'));
}

async function report() {
  await goTo(page, 'Studies');
  await press('Monitoring, bed 2');
  const cards = page.getByRole('button', { name: /\d proposed$/ });
  await cards.first().waitFor();
  for (let left = await cards.count(); left > 0; left--) {
    await page.keyboard.press('a');
    await cards.nth(left - 1).waitFor({ state: 'detached' });
  }
  await press('Write the report');
  await page.getByLabel('History').fill('Simulated recording.');
  await press('Abnormal');
  await page.getByLabel('Impression').fill('Written by the reader.');
  await press('Sign…');
  await press('Sign the report');
  await page.getByText('Signed, version 1').waitFor();
  await page.getByText('The report is signed and kept').waitFor({ state: 'hidden' });
  await picture('report');
}

async function cohorts() {
  await goTo(page, 'Cohorts');
  await press('Try the demo cohort');
  await page.getByRole('heading', { name: /^18 recordings/ }).waitFor();
  await page.getByRole('group', { name: 'Cohort view' }).getByRole('button', { name: 'GPFA' }).click();
  await press('Compare groups');
  await page.getByRole('table', { name: 'Tests' }).waitFor();
  await picture('cohorts');
}

try {
  await press('Preferences');
  await page.getByLabel('Your name').fill('Demo reader');
  await press('Done');
  await press('Try the demo study');
  await page.getByRole('img', { name: /^EEG from/ }).waitFor();
  for (const part of [studies, routine, seizures, scanner, report, cohorts]) await part();
} finally {
  await quit();
  await browser.close();
  if (spawnSync(process.env.INTERICTAL_PYTHON ?? '/usr/bin/python3', ['-c', SHRINK, ...saved]).status !== 0)
    console.warn('The pictures were left at full size, for want of Python with Pillow.');
}
