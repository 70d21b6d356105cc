import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { cli, cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { edfBytes, list, sawtooth, series, stamp } from '../../../../support/odd-files.ts';

const folder = scratchFolder();
afterAll(() => folder[Symbol.dispose]());

const PATH = folder.file('night.edf');
const NOTES = [list('+0.5', 'spike'), list('+1.5', 'Okafor awake, seen by Dr Lind'), ''];
writeFileSync(
  PATH,
  edfBytes({
    patient: 'H-4711 F 02-MAY-1951 Ada_Okafor',
    recording: 'Startdate 05-MAR-2024 EEG-88 Tech_Moss X',
    reserved: 'EDF+D',
    signals: [
      { label: 'EEG T3-REF', physical: [-123.4, 123.4] },
      { text: (record) => stamp([0, 1, 10][record]) + NOTES[record] },
    ],
  }),
);

test('info gives the header, annotations and gaps', () => {
  expect(cliJson('info', PATH)).toMatchObject({
    format: 'EDF+D',
    startTime: '2024-03-05T09:14:00',
    durationSeconds: 11,
    channels: [{ label: 'EEG T3-REF', electrode: 'T7', kind: 'eeg', rate: 100, unit: 'uV' }],
    annotations: [{ onset: 0.5, duration: 0, label: 'spike' }, { onset: 1.5 }],
    gaps: [{ onset: 2, duration: 8 }],
    warnings: [],
  });
});

test('samples gives only recorded samples, in double precision', () => {
  const { rate, unit, values } = cliJson(
    'samples',
    PATH,
    '--channel',
    '0',
    '--from',
    '1.98',
    '--to',
    '10.02',
  );
  expect([rate, unit]).toEqual([100, 'uV']);
  expect(values).toEqual(series(4, (i) => expect.closeTo(sawtooth(198 + i) * 0.1234, 12)));
});

test('export keeps the values exactly and adds the events of a table', () => {
  writeFileSync(folder.file('marks.csv'), 'onset (samples),label\n50,spike\n1025,seizure');
  expect(cliJson('events', folder.file('marks.csv'), '--recording', PATH).events[1]).toEqual({
    onset: 10.25,
    duration: 0,
    label: 'seizure',
  });
  const { file } = cliJson(
    'export',
    PATH,
    '--out',
    folder.file('copy.edf'),
    '--events',
    folder.file('marks.csv'),
  );
  expect(cliJson('info', file)).toMatchObject({
    gaps: [{ onset: 2, duration: 8 }],
    annotations: [{ onset: 0.5 }, { onset: 1.5 }, { onset: 10.25 }],
  });
  expect(cliJson('samples', file, '--channel', '0').values).toEqual(
    series(300, (i) => expect.closeTo(sawtooth(i) * 0.1234, 10)),
  );
  expect(readFileSync(file, 'latin1')).toContain('H-4711 F 02-MAY-1951 Ada_Okafor');
});

test('an anonymised export holds no name, number or date', () => {
  const { stderr } = cli('export', PATH, '--out', folder.file('anonymous.edf'), '--anonymise');
  expect(stderr).toMatch(/became X/);
  const text = readFileSync(folder.file('anonymous.edf'), 'latin1');
  expect(text).not.toMatch(/Okafor|Ada|Lind|Moss|4711|1951|2024|05\.03\.24|EEG-88/i);
  expect(text).toContain('spike');
});

test.each([
  [['samples', PATH, '--channel', '1'], /night.edf: there is no channel 1/],
  [['export', PATH, '--out', PATH], /never overwritten/],
  [
    ['export', PATH, '--out', folder.file('gap.edf'), '--from', '3', '--to', '4'],
    /night.edf: nothing was recorded/,
  ],
  [['events', folder.file('none.tsv')], /none.tsv: there is no such file/],
])('bad input exits with 2 and one line (%#)', (args, message) => {
  const { status, stderr } = cli(...args);
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
});
