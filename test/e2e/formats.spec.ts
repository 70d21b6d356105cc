import { readFileSync, writeFileSync } from 'node:fs';
import { cliJson } from '../support/cli.ts';
import { edfBytes, list, sawtooth, stamp } from '../support/odd-files.ts';
import { mffFiles, writeFiles } from '../support/vendor-files.ts';
import { expect, expectAccessible, recordingMenu, test } from './fixture.ts';

const RECORDING = edfBytes({
  records: 30,
  patient: 'H-4711 F 02-MAY-1951 Ada_Okafor',
  signals: [
    { label: 'Cz' },
    { label: 'X1' },
    { label: 'Pz' },
    {
      text: (record) =>
        stamp(record) + (record === 4 ? list('+4', 'Okafor drowsy') + list('+4.5', 'hiccup') : ''),
    },
  ],
});

test('channel corrections are kept with the study and reach an anonymised export', async ({
  start,
  scratch,
}) => {
  writeFileSync(scratch.file('night.edf'), RECORDING);
  const { page, choose } = await start({ file: scratch.file('night.edf') });
  await recordingMenu(page, 'Channels…');
  await page.getByLabel('Electrode of X1').fill('t3');
  await page.getByLabel('Reverse X1').check();
  await page.getByLabel('Pz is bad').check();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Apply' }).click();
  await recordingMenu(page, 'Channels…');
  await expect(page.getByLabel('Electrode of X1')).toHaveValue('T7');
  await expect(page.getByLabel('Pz is bad')).toBeChecked();
  await page.getByRole('button', { name: 'Cancel' }).click();

  await recordingMenu(page, 'Export the recording…');
  await page.getByLabel('From (time of day)').fill('09:14:02');
  await page.getByLabel('To (time of day)').fill('12');
  await page.getByLabel(/^Anonymise/).check();
  await expect(page.getByLabel('Text for Okafor drowsy')).toHaveValue('X drowsy');
  await page.getByRole('button', { name: 'Keep hiccup' }).click();
  await expectAccessible(page);
  await choose(scratch.file('out.edf'), () => page.getByRole('button', { name: 'Export…' }).click());
  await expect(page.getByText('Saved out.edf')).toBeVisible();

  expect(cliJson('info', scratch.file('out.edf'))).toMatchObject({
    durationSeconds: 10,
    channels: [{ label: 'Cz' }, { label: 'T7' }, { label: 'Pz' }],
    annotations: [
      { onset: 2, label: 'X drowsy' },
      { onset: 2.5, label: 'hiccup' },
    ],
  });
  expect(cliJson('samples', scratch.file('out.edf'), '--channel', '1').values[0]).toBe(-sawtooth(200));
  expect(readFileSync(scratch.file('out.edf'), 'latin1')).not.toMatch(/Okafor|4711|2024/);
});

test('events are previewed, imported and exported', async ({ start, scratch }) => {
  writeFileSync(scratch.file('night.edf'), RECORDING);
  writeFileSync(scratch.file('marks.csv'), 'Time;Label\n1500;spike\n9000;blink\n12250;=spike\n');
  writeFileSync(
    scratch.file('scoring.edf'),
    edfBytes({ seconds: 0, records: 1, signals: [{ text: () => list('+20\x155', 'N2') }] }),
  );
  const { page, choose } = await start({ file: scratch.file('night.edf') });

  await choose(scratch.file('marks.csv'), () => recordingMenu(page, 'Import events…'));
  await expect(page.getByText('3 of 3 events lie outside the recording')).toBeVisible();
  await page.getByLabel('Times with no unit').selectOption({ label: 'Milliseconds' });
  await expect(page.getByRole('cell', { name: '09:14:12.250' })).toBeVisible();
  await page.getByLabel('blink').uncheck();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Import 2 events' }).click();
  // Opened as if it were a recording, a file of annotations is offered as events.
  await choose(scratch.file('scoring.edf'), () => recordingMenu(page, 'Add a recording…'));
  await page.getByRole('button', { name: 'Import 1 event' }).click();
  await expect(page.getByText('Imported 1 event.')).toBeVisible();

  await recordingMenu(page, 'Export events…');
  await page.getByRole('checkbox', { name: 'Okafor drowsy' }).uncheck();
  await choose(scratch.file('out.tsv'), () => page.getByRole('button', { name: 'Export 4 events…' }).click());
  await expect(page.getByText(/Saved out.tsv/)).toBeVisible();
  expect(cliJson('events', scratch.file('out.tsv')).events).toEqual([
    { onset: 1.5, duration: 0, label: 'spike' },
    { onset: 4.5, duration: 0, label: 'hiccup' },
    { onset: 12.25, duration: 0, label: '=spike' },
    { onset: 20, duration: 5, label: 'N2' },
  ]);
});

test('depth contacts open along their shafts, and an .mff folder is chosen as one recording', async ({
  start,
  scratch,
}) => {
  const signals = ['O1', 'O2', 'O3', 'O4'].map((label, index) => ({
    label,
    value: (at) => sawtooth(at * (index + 1)),
  }));
  writeFiles(scratch.path, { 'depth.edf': edfBytes({ records: 12, signals }), ...mffFiles() });
  const { page, choose } = await start({ file: scratch.file('depth.edf') });
  await expect(page.getByRole('button', { name: 'Montage: Bipolar by shaft' })).toBeVisible();
  await choose(scratch.file('odd.mff'), () => page.keyboard.press('Control+o'));
  await expect(page.getByText('00:00:10.5')).toBeVisible();
});
