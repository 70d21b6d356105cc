import { readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exportRecording } from '../../../../../src/main/frame/exchange/export-recording.ts';
import { readEventFile } from '../../../../../src/main/frame/files/event-files.ts';
import { fingerprintOf } from '../../../../../src/main/frame/files/fingerprint.ts';
import { recordingsIn } from '../../../../../src/main/frame/files/folder-recordings.ts';
import { inspectRecording, openRecording } from '../../../../../src/main/frame/files/open-recording.ts';
import { damaged, expectResultOrNamedError, readAll } from '../../../../support/damage.ts';
import { scratchFolder } from '../../../../support/data.ts';
import {
  bytesOf,
  edfBytes,
  latin1,
  list,
  samplesOf,
  series,
  stamp,
  vhdrText,
  warningsOf,
} from '../../../../support/odd-files.ts';
import {
  curryFiles,
  eeglabFiles,
  type Files,
  mffFiles,
  nihonKohdenFiles,
  PAUSED,
  persystFiles,
  simpleBinaryFiles,
  valueAt,
  workbookBytes,
  writeFiles,
} from '../../../../support/vendor-files.ts';

/** Opens the files by the first of them. */
function opened(files: Files) {
  const folder = scratchFolder();
  writeFiles(folder.path, files);
  const close = () => folder[Symbol.dispose]();
  try {
    const file = openRecording({ path: folder.file(Object.keys(files)[0]) });
    return { ...file, folder, [Symbol.dispose]: () => [file.close(), close()] };
  } catch (error) {
    close();
    throw error;
  }
}

const PATIENT = { name: 'Test Patient', code: '7734901', sex: 'F', birthDate: '1961-04-17' };
const WITH_GAPS = {
  'Nihon Kohden': nihonKohdenFiles(),
  Persyst: persystFiles(),
  '32-bit Persyst': persystFiles(PAUSED, true),
  MFF: mffFiles(),
  'MFF with a header on every block': mffFiles(PAUSED, 'all'),
  'MFF with uneven blocks': mffFiles(PAUSED, 'first', [0.5, 1, 0.25, 0.25]),
};
const WITH_BREAKS = {
  'EGI simple binary': simpleBinaryFiles(),
  'EGI simple binary of integers': simpleBinaryFiles(PAUSED, 2),
  'EGI simple binary of doubles': simpleBinaryFiles(PAUSED, 6),
  Curry: curryFiles(),
  EEGLAB: eeglabFiles(),
  'EEGLAB in one file': eeglabFiles(PAUSED, { inside: true }),
  'compressed EEGLAB': eeglabFiles(PAUSED, { inside: true, compressed: true }),
  'EEGLAB without its struct': eeglabFiles(PAUSED, { flat: true, compressed: true }),
};

describe.each(Object.entries({ ...WITH_GAPS, ...WITH_BREAKS }))('a paused %s recording', (name, files) => {
  const resumed = name in WITH_GAPS ? 20 : 6;

  test('has its samples, its pause and its events in their places', () => {
    using file = opened(files);
    expect(file.segments).toEqual([
      { onset: 0, duration: 6 },
      { onset: resumed, duration: 5 },
    ]);
    expect(file.annotations().at(-1)).toEqual({
      onset: resumed + 0.5,
      duration: 0,
      label: expect.stringMatching(/^spike?$/),
    });
    if (!name.includes('EEGLAB')) expect(file.startTime).toBe('2024-03-05T23:59:50');
    if (name in WITH_GAPS) expect([file.patient, file.warnings]).toEqual([PATIENT, []]);
    if (!name.includes('simple'))
      expect(file.channels.map(({ electrode, kind }) => electrode ?? kind)).toEqual(['Fp1', 'Cz', 'ecg']);
    file.read([0, 1, 2], 3, 100 * resumed + 497).forEach((values, channel) => {
      const recorded = values.filter((value) => !Number.isNaN(value));
      expect(recorded).toHaveLength(1097);
      expect(
        Math.max(...recorded.map((value, at) => Math.abs(value - valueAt(channel, at + 3)))),
      ).toBeLessThan(0.001);
    });
    if (/MFF|Curry|EEGLAB/.test(name))
      expect(file.channels.map(({ positionMm }) => positionMm)).toEqual([
        [-30, 80, 30],
        [0, 0, 100],
        undefined,
      ]);
  });

  test('is one recording, whichever of its files is opened', () => {
    using file = opened(files);
    const paths = Object.keys(files).map((part) => file.folder.file(part));
    expect(recordingsIn(file.folder.path)).toEqual({
      recordings: [
        {
          path: file.source.path,
          files: expect.toSatisfy((found) => found.toSorted().join() === paths.toSorted().join()),
        },
      ],
      failed: [],
    });
    expect(new Set([file.source.path, ...paths].map(fingerprintOf)).size).toBe(1);
    expect(readEventFile(file.source.path).events).toEqual(file.annotations());
  });
});

describe('damaged files end in a result or a named error', () => {
  const SHORT: typeof PAUSED = [
    [0, 0.5],
    [20, 1],
  ];
  const sets = [
    nihonKohdenFiles(SHORT),
    persystFiles(SHORT),
    mffFiles(SHORT, 'first', [0.25]),
    simpleBinaryFiles(SHORT),
    curryFiles(SHORT),
    eeglabFiles(SHORT),
    {
      ...eeglabFiles(SHORT, { flat: true }),
      'packed.set': eeglabFiles(SHORT, { inside: true, compressed: true, flat: true })['odd.set'],
    },
  ];
  test.each(sets.map((files) => [Object.keys(files)[0], files] as const))('%s (%#)', (first, files) => {
    using folder = scratchFolder();
    writeFiles(folder.path, files);
    const path = folder.file(first.split('/')[0]);
    const edits = Object.entries(files)
      .filter(([name]) => !/\.(dat|fdt|cdt)$/.test(name))
      .map(([name, content]) => {
        const filled = [...bytesOf(content).entries()].filter(([, byte]) => byte > 0).map(([at]) => at);
        const hot =
          typeof content === 'string' ? undefined : filled.slice(0, name.endsWith('.set') ? Infinity : 60);
        return damaged(content, hot).map((bytes) => [name.replace('packed', 'odd'), bytes] as const);
      });
    expectResultOrNamedError(
      fc.oneof(...edits),
      ([name, bytes]) => {
        writeFiles(folder.path, { [name]: bytes });
        try {
          const file = inspectRecording({ path });
          using _ = { [Symbol.dispose]: file.close };
          readAll(file);
        } finally {
          writeFiles(folder.path, { [name]: files[name] });
        }
      },
      200,
    );
  });
});

test.each([
  [
    'UTF-16 and old Mac line ends',
    (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\r\n', '\r')}`, 'utf16le'),
  ],
  [
    'upper case and decimal commas',
    (text: string) => text.toUpperCase().replace('0.125', '0,125').replace('6.5,0.000', '6,500,0,000'),
  ],
])('the text files of a set read alike in %s', (_, saved) => {
  for (const files of [persystFiles(), curryFiles(), nihonKohdenFiles()]) {
    using plain = opened(files);
    using file = opened(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [
          name,
          typeof content === 'string' ? saved(content) : content,
        ]),
      ),
    );
    const facts = (one) =>
      JSON.stringify([
        one.channels,
        one.segments,
        one.startTime,
        one.annotations(),
        samplesOf(one, 1, 0, 5),
      ]).toUpperCase();
    expect(facts(file)).toBe(facts(plain));
  }
});

test.each([
  [nihonKohdenFiles(PAUSED, 'EEG-1200A V01.00'), /EEG-1200A.*Export it as EDF/],
  [simpleBinaryFiles(PAUSED, 5), /segmented EGI/],
  [curryFiles(PAUSED, { DataFormat: 3 }), /Curry file has DataFormat "3"/],
  [curryFiles(PAUSED, { SampleFreqHz: 60_000 }), /limit of 50 kHz/],
  [
    { ...persystFiles(), 'odd.lay': String(persystFiles()['odd.lay']).replace('Count=3', 'Count=2000') },
    /limit of 1,024 channels/,
  ],
  [{ 'odd.lay': '[FileInfo]\nFile=odd.erd\nFileType=XLTEK' }, /type "XLTEK".*import this file as events/],
  [{ 'odd.set': eeglabFiles()['odd.set'] }, /odd.fdt, is not in the same folder/],
  [{ 'odd.set': 'MATLAB 7.3 MAT-file' }, /MATLAB 7.3.*EDF/],
  [{ 'odd.eeg': 'x', 'odd.erd': 'x' }, /Natus.*EDF/],
  [{ 'odd.e': 'x' }, /Nicolet.*EDF/],
  [{ 'odd.x': '* MICROMED  Brain-Quick file *' }, /Micromed.*EDF/],
  [{ 'odd.sdy': 'x' }, /Compumedics.*EDF/],
  [{ 'odd.cnt': 'Version 3.0\0' }, /Neuroscan.*EDF/],
  [{ 'odd.cnt': 'RIFF\0\0\0\0CNT ' }, /ANT Neuro.*EDF/],
  [{ 'odd.fif': 'x' }, /FIF.*EDF/],
  [{ 'odd.edf': 'GDF 2.20' }, /GDF.*EDF/],
])('what cannot be read is refused by name (%#)', (files, message) =>
  expect(() => opened(files)).toThrow(message),
);

test('a Nihon Kohden file that is cut, or has no files beside it, opens with warnings', () => {
  using file = opened({ 'odd.EEG': (nihonKohdenFiles()['odd.EEG'] as Buffer).subarray(0, -800) });
  expect(file.durationSeconds).toBe(24);
  expect(file.channels.map(({ label }) => label)).toEqual(['Fp1', 'Cz', 'X1']);
  expect(warningsOf(file)).toMatch(/truncated[^]*no .21E[^]*no .LOG/);
});

test("a V-Amp header's data file has one more column than it counts", () => {
  using file = opened({
    'odd.ahdr': vhdrText({ MarkerFile: null }),
    'odd.eeg': new Uint8Array(Int16Array.from(series(30, (at) => at)).buffer),
  });
  expect(samplesOf(file, 1, 0, 3)).toEqual([2, 8, 14]);
});

test('a folder lists each recording once, and names those of other systems', () => {
  using folder = scratchFolder();
  writeFiles(folder.file('a'), {
    ...nihonKohdenFiles(),
    ...mffFiles(),
    'notes.txt': 'x',
    'photo.raw': 'x',
    '10.edf': edfBytes(),
    '9.edf': edfBytes(),
  });
  writeFiles(folder.file('natus'), { 's.eeg': 'x', 's.erd': 'x', 's_001.erd': 'x' });
  const { recordings, failed } = recordingsIn(folder.path);
  expect(recordings.map(({ path }) => basename(path))).toEqual(['9.edf', '10.edf', 'odd.EEG', 'odd.mff']);
  expect(failed).toEqual([{ file: folder.file('natus'), reason: expect.stringMatching(/Natus/) }]);

  const before = fingerprintOf(folder.file('a', 'odd.mff'));
  renameSync(folder.file('a', 'odd.mff'), folder.file('copy'));
  rmSync(
    join(
      folder.file('copy'),
      readdirSync(folder.file('copy')).find((name) => name.startsWith('Events')),
    ),
  );
  expect(fingerprintOf(folder.file('copy'))).toBe(before);
});

test('EDF+ notes keep their channels, in and out, and their own code page', () => {
  const texts = [
    list('+1', 'spike@@EEG F7-REF', 'spike@@EEG T3-REF', 'run@@T3'),
    latin1(list('+2', Buffer.from('94ad8dec8a4a8e6e', 'hex').toString('latin1'))),
    list('+2.5', 'pointe isolée'.normalize('NFD')),
  ];
  const signals = [
    { label: 'EEG F7-REF' },
    { label: 'EEG T3-REF' },
    { text: (record) => Buffer.concat([bytesOf(stamp(record)), bytesOf(texts[record])]) },
  ];
  using file = opened({ 'odd.edf': edfBytes({ signals }) });
  const events = file.annotations();
  expect(events.map(({ label, channels }) => [label, channels])).toEqual([
    ['spike', ['F7', 'T7']],
    ['run', ['T3']],
    ['発作開始', undefined],
    ['pointe isolée', undefined],
  ]);
  expect(readEventFile(file.source.path).warnings.join()).toMatch(/read as shift_jis/);
  expect(readEventFile(file.source.path, undefined, { codePage: 'gbk' }).events[2].label).toBe('敪嶌奐巒');
  exportRecording(file, { path: file.folder.file('out.edf'), anonymise: false, events });
  expect(readEventFile(file.folder.file('out.edf')).events).toEqual(
    events.with(1, { ...events[1], channels: ['T7'] }),
  );
});

test('a workbook gives the events of its first sheet, with times as Excel keeps them', () => {
  const rows = [
    ['Elapsed', 'Duration', 'Label'],
    [13 / 86_400, 1.234, 'spike'],
    [90_001.5 / 86_400, 0, '"sharp" wave'],
  ];
  using folder = scratchFolder();
  const workbook = workbookBytes(rows);
  writeFiles(folder.path, { 'a.xlsx': workbook, 'cut.xlsx': workbook.subarray(0, 300) });
  expect(readEventFile(folder.file('a.xlsx')).events).toEqual([
    { onset: 13, duration: 1.234, label: 'spike' },
    { onset: 90_001.5, duration: 0, label: '"sharp" wave' },
  ]);
  expect(() => readEventFile(folder.file('cut.xlsx'))).toThrow(/cut.xlsx: this is a damaged workbook/);
});
