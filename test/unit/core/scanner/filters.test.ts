import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rms } from '../../../../src/core/scanner/volumes/probe.ts';
import { INTERPOLATOR } from '../../../../src/core/scanner/filters.ts';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { type Recording, sampleRange } from '../../../../src/core/eeg/recording.ts';
import lowPassTask from '../../../../src/core/scanner/low-pass.task.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { openRecording } from '../../../../src/main/frame/files/open-recording.ts';
import { writeBrainVision } from '../../../../src/main/frame/files/write-recording.ts';
import { scratchFolder } from '../../../support/data.ts';
import { largestDifference } from '../../../support/numbers.ts';

const CHANNELS = routineEeg({ seconds: 1, seed: 1 }).recording.channels;

const sine = (length: number, cyclesPerSample: number, first = 0) =>
  Float32Array.from({ length }, (_, i) => Math.sin(2 * Math.PI * cyclesPerSample * (first + i)));

function lowPassed(recording: Recording, segment = recording.segments[0]) {
  return lowPassTask.run({ ...sampleRange(segment, 250), rateHz: 250, segment }, recording);
}

test.for([5000, 2048, 500])(
  'from %i Hz the low-pass keeps 70 Hz, halves 90 Hz, and lets nothing alias',
  (rateHz) => {
    const channels = [{ ...CHANNELS[0], rateHz }];
    const gainAt = (hz: number) =>
      Math.SQRT2 *
      rms(lowPassed(memoryRecording(channels, [sine(2 * rateHz, hz / rateHz)]))[0].subarray(125, 375));
    expect(gainAt(10)).toBeCloseTo(1, 3);
    expect(gainAt(70)).toBeGreaterThan(0.99);
    expect(gainAt(90)).toBeCloseTo(0.5, 2);
    // Those from 385 to 615 Hz fold into the EEG at the first of the two steps.
    for (const hz of [131, 243, 391, 432, 470, 557, 757].filter((one) => one < rateHz / 2))
      expect(20 * Math.log10(gainAt(hz))).toBeLessThan(-85);
  },
);

test('a wave at 0.4 of the sampling rate is read between samples to a thousandth', () => {
  const read = INTERPOLATOR.read(sine(400, 0.4), { position: 100.37, step: 1, count: 200 });
  expect(largestDifference(read, sine(200, 0.4, 100.37))).toBeLessThan(0.001);
});

test('16-bit frames filtered as they lie give what their channels give, to the ends of every segment', () => {
  using folder = scratchFolder();
  const path = folder.file('frames.vhdr');
  const channels = CHANNELS.slice(0, 11).map((channel) => ({ ...channel, rateHz: 5000 }));
  const signals = channels.map((_, index) =>
    sine(120_003, 0.0007 * (index + 1)).map((uv) => 900 * uv + 50 * index),
  );
  writeBrainVision(path, memoryRecording(channels, signals), { stepUv: 0.5 });
  appendFileSync(folder.file('frames.vmrk'), 'Mk2=New Segment,,5008,1,0\r\nMk3=New Segment,,5101,1,0\r\n');
  using file = openRecording({ path, corrections: { channels: { 9: { invert: true } } } });
  expect([file.segments.length, typeof file.readDecimated]).toEqual([3, 'function']);
  for (const segment of file.segments) {
    const expected = lowPassed({ ...file, readDecimated: undefined }, segment);
    lowPassed(file, segment).forEach((signal, channel) =>
      expect(largestDifference(signal, expected[channel])).toBeLessThan(0.002),
    );
  }
});
