import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeChannel } from '../../../../../src/core/eeg/memory-recording.ts';
import { WorkingCopy } from '../../../../../src/core/scanner/working-copy.ts';
import { scratchStoreBeside } from '../../../../../src/main/methods/scanner/scratch-store.ts';
import { scratchFolder } from '../../../../support/data.ts';

test.each([
  { seconds: 60, onDisk: 0 },
  { seconds: 7200, onDisk: 1 },
])('a working copy of $seconds s gives back what was written, and leaves no file', ({ seconds, onDisk }) => {
  using folder = scratchFolder();
  const store = scratchStoreBeside(folder.file('cleaned.edf'));
  const channels = Array.from({ length: 20 }, (_, index) => makeChannel(`E${index}`, 5000));
  const segments = [{ onset: 0, duration: seconds }];
  const copy = new WorkingCopy({ channels, durationSeconds: seconds, segments }, 250, store);
  const last = copy.length - 2;
  copy.write(1, last, Float32Array.of(1, 2, 3));
  expect(copy.read([1, 2], last - 1, 4).map((values) => [...values])).toEqual([
    [0, 1, 2, NaN],
    [0, 0, 0, NaN],
  ]);
  expect([...copy.read([2], 0, 1)[0], ...store.read(copy.length + last, 1)]).toEqual([0, onDisk]);
  expect(readdirSync(folder.path)).toEqual([]);
  store.close();
});
