import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blocksOf } from '../../../../src/core/eeg/blocks.ts';
import { averageReferenced, bandPassed, resampled } from '../../../../src/core/eeg/derived.ts';
import { intersectSpans, subtractSpans, mergeSpans, totalSeconds } from '../../../../src/core/eeg/events.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { scalpEeg } from '../../../../src/core/eeg/scalp.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { largestDifference } from '../../../support/numbers.ts';

const random = new Random(1);
const noise = (length = 256 * 120) => Float32Array.from({ length }, () => 30 * random.normal());
const channels = (...labels) => labels.map((label) => makeChannel(label, 256));

test('a window of a filtered, resampled recording equals the same stretch of the whole', () => {
  const recording = bandPassed(resampled(memoryRecording(channels('C3'), [noise()]), 200), 4, {
    lowHz: 0.5,
    highHz: 55,
  });
  const [whole] = recording.read([0], 0, 24_000);
  fc.assert(
    fc.property(fc.nat(23_000), fc.integer({ min: 1, max: 1000 }), (start, count) => {
      const [window] = recording.read([0], start, count);
      expect(largestDifference(window, whole.subarray(start, start + count))).toBeLessThan(1e-3);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a step across a gap does not ring into either side, and the gap reads as NaN', () => {
  const step = new Float32Array(2560).fill(1000, 1280);
  const segments = [
    { onset: 0, duration: 4 },
    { onset: 6, duration: 4 },
  ];
  const recording = bandPassed(resampled(memoryRecording(channels('C3'), [step], segments), 100), 2, {
    lowHz: 1,
  });
  const [values] = recording.read([0], 0, 1000);
  expect(values.subarray(400, 600).every(Number.isNaN)).toBe(true);
  expect(
    largestDifference([...values.subarray(0, 400), ...values.subarray(600)], new Float32Array(800)),
  ).toBeLessThan(1e-3);
});

test('the average reference leaves out ears, ECG, repeats, and bad and flat channels', () => {
  const list = [
    ...channels('C3', 'C4', 'A1', 'C3', 'Pz'),
    makeChannel('O1', 256, { bad: true }),
    makeChannel('ECG', 256, { kind: 'ecg' }),
  ];
  const signals = list.map((channel) => (channel.label === 'Pz' ? new Float32Array(2560) : noise(2560)));
  const recording = averageReferenced(scalpEeg(memoryRecording(list, signals)));
  expect(recording.channels.map((channel) => channel.label)).toEqual(['C3', 'C4']);
  const expected = signals[0].map((value, i) => (value - signals[1][i]) / 2);
  expect(largestDifference(recording.read([0], 0, 2560)[0], expected)).toBeLessThan(1e-4);
});

test('blocks cover each sample once and keep their margins inside the span', () => {
  expect(blocksOf([{ onset: 1, duration: 2.5 }], 10, 2, 0.3)).toEqual([
    { start: 10, end: 30, readStart: 10, readEnd: 33 },
    { start: 30, end: 35, readStart: 27, readEnd: 35 },
  ]);
});

test('what is cut from spans and what is left add up to the whole', () => {
  const spans = fc.array(fc.record({ onset: fc.nat(60), duration: fc.nat(12) }));
  fc.assert(
    fc.property(spans, spans, (a, b) => {
      expect(totalSeconds(subtractSpans(a, b)) + totalSeconds(intersectSpans(a, b))).toBe(
        totalSeconds(mergeSpans(a)),
      );
      expect(
        intersectSpans(
          subtractSpans(a, b),
          b.filter((span) => span.duration > 0),
        ),
      ).toEqual([]);
    }),
    { seed: 1 },
  );
});
