import {
  closeSync,
  copyFileSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../../../../src/core/errors.ts';
import { fingerprintOf } from '../../../../../src/main/frame/files/fingerprint.ts';
import { inspectRecording, openRecording } from '../../../../../src/main/frame/files/open-recording.ts';
import { scratchFolder } from '../../../../support/data.ts';
import {
  edfBytes,
  list,
  samplesOf,
  sawtooth,
  series,
  vhdrText,
  vmrkText,
  warningsOf,
} from '../../../../support/odd-files.ts';

function writeSet(folder, name = 'odd') {
  writeFileSync(folder.file(`${name}.vhdr`), vhdrText());
  writeFileSync(folder.file(`${name}.eeg`), Int16Array.from(series(1000, sawtooth)));
  writeFileSync(folder.file(`${name}.vmrk`), vmrkText('Stimulus,S 1,251,1,0'));
}

function look(path: string) {
  const file = openRecording({ path });
  const seen = {
    format: file.format,
    path: file.source.path,
    events: file.annotations().length,
    warnings: warningsOf(file),
  };
  file.close();
  return seen;
}

test('the format is told by content, whatever the name', () => {
  using folder = scratchFolder();
  for (const name of ['A.EDF', 'b.rec', 'c.eeg', 'd']) {
    writeFileSync(folder.file(name), edfBytes({ version: name === 'd' ? 'odd' : '0' }));
    expect(look(folder.file(name)).format).toBe('EDF');
  }
});

test('any file of a BrainVision set opens it, even when the header has another name', () => {
  using folder = scratchFolder();
  writeSet(folder);
  renameSync(folder.file('odd.vhdr'), folder.file('Other.VHDR'));
  for (const name of ['Other.VHDR', 'odd.eeg', 'odd.vmrk']) {
    expect(look(folder.file(name))).toEqual({
      format: 'BrainVision',
      path: folder.file('Other.VHDR'),
      events: 1,
      warnings: '',
    });
  }
});

test('a renamed set falls back on its own name and says so, and markers may be missing', () => {
  using folder = scratchFolder();
  writeSet(folder, 'renamed');
  expect(look(folder.file('renamed.vhdr'))).toMatchObject({
    events: 1,
    warnings: expect.stringMatching(/names odd.eeg, which is missing, so renamed.eeg/),
  });
  rmSync(folder.file('renamed.vmrk'));
  expect(look(folder.file('renamed.vhdr'))).toMatchObject({
    events: 0,
    warnings: expect.stringMatching(/marker file odd.vmrk is missing/),
  });
  rmSync(folder.file('renamed.eeg'));
  expect(() => look(folder.file('renamed.vhdr'))).toThrow(
    /renamed.vhdr: its data file, odd.eeg, is not in the same folder/,
  );
});

test.each([
  ['empty.edf', '', /empty.edf: the file is empty/],
  ['letter.edf', 'Dear colleague,\n'.repeat(40), /letter.edf: this is not an EEG recording/],
  ['timing.txt', '0       30      1\n'.repeat(40), /timing.txt: this is not an EEG recording/],
  ['cut.edf', edfBytes().subarray(0, 400), /cut.edf: the file is cut short inside its header/],
  ['header.edf', edfBytes({ records: 0 }), /header.edf: the file holds no data/],
  [
    'scoring.edf',
    edfBytes({ seconds: 0, signals: [{ text: () => list('+0', 'W') }] }),
    /scoring.edf: .*import this file as events/,
  ],
  ['lone.eeg', 'some samples', /lone.eeg: there is no BrainVision header/],
])('%s is refused with its name and the cause', (name, content, message) => {
  using folder = scratchFolder();
  writeFileSync(folder.file(name), content);
  expect(() => look(folder.file(name))).toThrow(InputError);
  expect(() => look(folder.file(name))).toThrow(message);
});

test('a missing file and a folder are named', () => {
  using folder = scratchFolder();
  mkdirSync(folder.file('folder.edf'));
  expect(() => look(folder.file('gone.edf'))).toThrow(/gone.edf: there is no such file/);
  expect(() => look(folder.file('folder.edf'))).toThrow(/folder.edf: it is a folder/);
});

test.each([
  ['shrinks', (path) => truncateSync(path, 600), /became shorter/],
  ['vanishes', (path) => rmSync(path), /deleted or replaced/],
])('a file that %s while open gives a named error', (_, harm, message) => {
  using folder = scratchFolder();
  writeFileSync(folder.file('a.edf'), edfBytes());
  const file = inspectRecording({ path: folder.file('a.edf') });
  harm(folder.file('a.edf'));
  expect(() => file.read([0], 200, 10)).toThrow(message);
  file.close();
});

// Windows would fill the hole with 5 GB of zeros.
test.skipIf(process.platform === 'win32')('a file over 4 GB reads correctly at its end', () => {
  using folder = scratchFolder();
  const [records, samples] = [125_000, 20_000];
  const small = edfBytes({ records: 1, declared: records, signals: [{ samples }] });
  const descriptor = openSync(folder.file('big.edf'), 'w');
  writeSync(descriptor, small.subarray(0, 512));
  writeSync(descriptor, small, 512, 2 * samples, 512 + (records - 1) * 2 * samples);
  closeSync(descriptor);
  const file = openRecording({ path: folder.file('big.edf') });
  expect(samplesOf(file, 0, records * samples - 2, 3)).toEqual([
    sawtooth(samples - 2),
    sawtooth(samples - 1),
    NaN,
  ]);
  file.close();
});

test('a fingerprint follows the content, the BrainVision data file included', () => {
  using folder = scratchFolder();
  writeFileSync(folder.file('a.edf'), edfBytes());
  copyFileSync(folder.file('a.edf'), folder.file('moved.edf'));
  writeFileSync(
    folder.file('b.edf'),
    edfBytes({ signals: [{ value: (i) => (i === 299 ? 0 : sawtooth(i)) }] }),
  );
  expect(fingerprintOf(folder.file('moved.edf'))).toBe(fingerprintOf(folder.file('a.edf')));
  expect(fingerprintOf(folder.file('b.edf'))).not.toBe(fingerprintOf(folder.file('a.edf')));

  writeSet(folder);
  const before = fingerprintOf(folder.file('odd.vhdr'));
  expect(fingerprintOf(folder.file('odd.eeg'))).toBe(before);
  writeFileSync(folder.file('odd.eeg'), new Int16Array(1000));
  expect(fingerprintOf(folder.file('odd.vhdr'))).not.toBe(before);
});
