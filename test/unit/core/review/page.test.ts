import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { keepExtremes } from '../../../../src/core/review/decimate.ts';
import { DEFAULT_FILTERS } from '../../../../src/core/review/display-filters.ts';
import { humHz } from '../../../../src/core/review/mains.ts';
import { extremesIn, frequencyIn, nearestPeak, valueAt } from '../../../../src/core/review/measure.ts';
import { readPage } from '../../../../src/core/review/page.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { largestDifference } from '../../../support/numbers.ts';
import { eegOf, NO_FILTERS, sine, spike } from '../../../support/review.ts';

const traceOf = (page, label) => page.traces.find((trace) => trace.label === label);
const RAW = { montage: 'LB-18.1', filters: NO_FILTERS };

test('a negative spike at F7 reverses phase between its two leads', () => {
  const page = readPage(
    eegOf((name, t) => (name === 'F7' ? -70 * spike(t - 5) : 0)),
    { onset: 0, duration: 10 },
    RAW,
  );
  expect(['Fp1-F7', 'F7-T7', 'T7-P7'].map((label) => valueAt(traceOf(page, label), 5))).toEqual([70, -70, 0]);
});

test.each([
  [1, DEFAULT_FILTERS, Math.SQRT1_2],
  [70, DEFAULT_FILTERS, Math.SQRT1_2],
  [11, DEFAULT_FILTERS, 1],
  [50, { ...NO_FILTERS, notchHz: 50 }, 0],
])('a %d Hz wave keeps the share that its filter states', (hz, filters, share) => {
  const recording = eegOf((name, t) => (name === 'Fp1' ? 100 * sine(hz, t) : 0));
  const [trace] = readPage(recording, { onset: 10, duration: 10 }, { montage: 'LB-18.1', filters }).traces;
  expect(Math.abs(Math.max(...trace.samples) - 100 * share)).toBeLessThan(0.6);
});

test('two pages join without a seam', () => {
  const random = new Random(1);
  const recording = eegOf((_, t) => 20 * random.normal() + 300 * random.next() * sine(0.2, t));
  const [first, second, both] = [
    [5, 10],
    [15, 10],
    [5, 20],
  ].map(([onset, duration]) => readPage(recording, { onset, duration }).traces[0].samples);
  expect(largestDifference([...first.subarray(0, -1), ...second], both)).toBeLessThan(0.01);
});

test('a step across a gap leaves no trace on either side', () => {
  const segments = [
    { onset: 0, duration: 10 },
    { onset: 11, duration: 19 },
  ];
  const page = readPage(
    eegOf((name, t) => (name === 'Fp1' && t > 10.5 ? 5000 : 0), { segments }),
    { onset: 5, duration: 10 },
  );
  expect(page.gaps).toEqual([{ onset: 10, duration: 1 }]);
  expect([9.99, 10.5, 11].map((t) => Math.abs(Math.round(valueAt(page.traces[0], t))))).toEqual([0, NaN, 0]);
});

test('the common average leaves out bad channels and the ECG', () => {
  const channels = [
    ...['F3', 'F4', 'P3', 'P4'].map((name) => makeChannel(name, 100)),
    makeChannel('Cz', 100, { bad: true }),
    makeChannel('ECG', 200, { kind: 'ecg' }),
  ];
  const signals = [40, 0, 0, 0, 9000, 9000].map((uv, index) =>
    new Float32Array(channels[index].rateHz * 4).fill(uv),
  );
  const page = readPage(
    memoryRecording(channels, signals),
    { onset: 0, duration: 2 },
    { ...RAW, montage: 'average' },
  );
  expect(valueAt(traceOf(page, 'F3-Avg'), 1)).toBe(30);
  expect(page.traces.at(-1)).toMatchObject({ label: 'ECG', rateHz: 200 });
});

test('a spike one sample wide survives on a page of 5 kHz', () => {
  const recording = eegOf((name, t) => (name === 'Fp1' && t === 3.0002 ? -90 : 0), {
    seconds: 10,
    rateHz: 5000,
  });
  const [trace] = readPage(recording, { onset: 0, duration: 10 }, RAW).traces;
  expect(trace.samples.length).toBeLessThanOrEqual(8194);
  expect(extremesIn(trace, { onset: 2.995, duration: 0.01 })).toEqual({ low: -90, high: 0 });
});

test('thinning keeps the least and greatest of any signal', () => {
  const signals = fc.float32Array({ minLength: 1, noNaN: true, min: -1e4, max: 1e4 });
  const property = fc.property(signals, fc.integer({ min: 1, max: 9 }), (signal, size) => {
    const kept = keepExtremes(signal, size);
    return Math.min(...kept) === Math.min(...signal) && Math.max(...kept) === Math.max(...signal);
  });
  fc.assert(property, { seed: 1 });
});

test('a mark snaps to a spike that rides on a larger slow wave', () => {
  const recording = eegOf((name, t) => (name === 'T8' ? 60 * spike(t - 5) + 150 * sine(1, t - 0.1) : 0));
  expect(nearestPeak(readPage(recording, { onset: 0, duration: 10 }, RAW).traces, 5.04)).toBe(5);
});

test('the caliper counts the waves of a rhythm, and takes a single wave by its length', () => {
  const recording = eegOf((name, t) =>
    name === 'Fp1' ? 40 * sine(8, t) + 4 * sine(35, t) + 15 * sine(0.5, t) : 0,
  );
  const [trace] = readPage(recording, { onset: 0, duration: 10 }, RAW).traces;
  expect(frequencyIn(trace, { onset: 1.02, duration: 2.3 })).toBeCloseTo(8, 1);
  expect(frequencyIn(trace, { onset: 1, duration: 0.125 })).toBe(8);
});

test('mains hum is noticed, but not when notched, on one electrode, or mimicked by muscle or a scanner', () => {
  const random = new Random(1);
  const humOf = (uvAt, filters = DEFAULT_FILTERS) =>
    humHz(readPage(eegOf(uvAt, { seconds: 10 }), { onset: 2, duration: 6 }, { ...RAW, filters }));
  const hum = (hz, where) => (name, t) => (where.test(name) ? 10 * sine(hz, t) : 0);
  expect(humOf(hum(50.1, /^[CT]/))).toBe(50);
  expect(humOf(hum(60, /^[CT]/))).toBe(60);
  expect(humOf(hum(60, /^[CT]/), { ...DEFAULT_FILTERS, notchHz: 60 })).toBeUndefined();
  expect(humOf(hum(60, /C3/))).toBeUndefined();
  expect(humOf((name, t) => hum(45, /^[CT]/)(name, t) + hum(60, /^[CT]/)(name, t))).toBeUndefined();
  expect(humOf(() => random.below(400))).toBeUndefined();
});
