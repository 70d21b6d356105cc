import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { resampled } from '../../../../src/core/eeg/derived.ts';
import { STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { argMax, mean, median } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import {
  aeegOver,
  asymmetryIndex,
  asymmetryOver,
  heartRateOver,
  powerOver,
  rhythmicityOver,
  suppressionOver,
} from '../../../../src/core/trends/measures.ts';
import { ECG_RATE_HZ, heartRatesAt } from '../../../../src/core/trends/heart-rate.ts';
import { trendsOfOverview } from '../../../../src/core/trends/from-overview.ts';
import overview from '../../../../src/core/trends/overview.analysis.ts';
import { meansOver } from '../../../../src/core/trends/pooling.ts';
import { hourlyRateOver } from '../../../../src/core/trends/rates.ts';
import trends from '../../../../src/core/trends/trends.analysis.ts';
import { SCALES, STEP_HZ } from '../../../../src/core/trends/trends.ts';
import { openRecording } from '../../../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import { largestDifference } from '../../../support/numbers.ts';
import { eegOf, sine } from '../../../support/review.ts';

const run = (recording, analysis = trends) =>
  analysis.run({ recording, parameters: {}, input: undefined }, inlineContext());
const over = (onset, duration, count = 1) => ({ onset, duration, count });
function noisy(uvAt, options, noiseUv = 0.2) {
  const random = new Random(5);
  return eegOf((name, t) => noiseUv * random.normal() + uvAt(name, t), { rateHz: 128, ...options });
}
const isLeft = (name) => /[1357]$/.test(name);

test('a left rhythm is put on the left, at its time and frequency, and a gap is left blank', async () => {
  const segments = [
    { onset: 0, duration: 100 },
    { onset: 121.3, duration: 28.7 },
  ];
  const recording = eegOf((name, t) => (name === 'T7' && t >= 50 ? 80 * sine(6, t) : 0), {
    seconds: 150,
    segments,
  });
  const result = await run(recording);
  const [left, right] = result.sides;
  const spectrum = powerOver(result, left, over(60, 2));
  expect([left.side, (argMax(spectrum) + 1) * STEP_HZ]).toEqual(['left', 6]);
  expect(Math.max(...powerOver(result, right, over(60, 2)))).toBeLessThan(0.002);
  const measured = [98, 100, 120, 122, 148].map((at) => powerOver(result, left, over(at, 2))[0] > 0);
  expect(measured).toEqual([true, false, false, true, true]);

  const coarse = await run(recording, overview);
  const { amplitudeUv } = coarse.panels[0];
  // Two of the eight left leads carry the rhythm.
  expect(amplitudeUv[30]).toBeCloseTo(80 / Math.SQRT2 / 2, 2);
  expect([amplitudeUv[10], coarse.panels[1].amplitudeUv[30]]).toEqual([0, 0]);
  expect(amplitudeUv[55]).toBeNaN();
  const steadyColumn = (power) => power.subarray(30 * coarse.bins, 31 * coarse.bins);
  expect(steadyColumn(trendsOfOverview(coarse).sides[0].power)).toEqual(steadyColumn(left.power));
});

test.each([
  [10, 50, 250],
  [2, 50 * 0.2 ** 0.6, 200],
  [5, 50 * 0.5 ** 0.6, 500],
  [15, 50 * 1.5 ** 0.6, 256],
])('the aEEG of 50 µV from peak to peak at %d Hz is %d µV', async (hz, uv, rateHz) => {
  const { sides } = await run(noisy((name, t) => (name === 'C3' ? 25 * sine(hz, t) : 0), { rateHz }));
  const { lowerUv, upperUv } = aeegOver(sides[0], over(8, 15));
  expect(sides.map(({ aeegLead }) => aeegLead)).toEqual(['C3-P3', 'C4-P4']);
  expect(largestDifference([lowerUv[0] / uv, upperUv[0] / uv], [1, 1])).toBeLessThan(0.04);
  expect(aeegOver(sides[1], over(8, 15)).upperUv[0]).toBeLessThan(1);
});

test('sweat, muscle and mains do not reach the aEEG', async () => {
  const outside = (t) => 100 * (sine(0.5, t) + sine(25, t) + sine(50, t));
  const { sides } = await run(noisy((name, t) => (name === 'C3' ? outside(t) : 0), {}));
  expect(aeegOver(sides[0], over(8, 15)).upperUv[0]).toBeLessThan(1);
});

test('the margins of the aEEG of burst-suppression are the heights of the lulls and of the bursts', async () => {
  const height = (t) => (t % 10 < 3 ? 100 : 4);
  const recording = noisy(
    (name, t) => (name === 'C3' ? (height(t) / 2) * sine(10, t) : 0),
    { seconds: 60 },
    0.05,
  );
  const { lowerUv, upperUv } = aeegOver((await run(recording)).sides[0], over(0, 60));
  expect(largestDifference([lowerUv[0] / 4, upperUv[0] / 100], [1, 1])).toBeLessThan(0.04);
});

test.each([
  [0, 10],
  [0.2, 10.3],
  [0.5, 5.15],
  [0.7, 10],
  [0.9, 20.6],
  [1, 10],
])('a planted suppression share of %d, in cycles of %d s, is found', async (share, cycle) => {
  const burst = (at, t) => 30 * (sine(5 + at / 3, t) + sine(11 - at / 4, t));
  const recording = noisy(
    (name, t) => ((t / cycle) % 1 < share ? 0 : burst(STANDARD_19.indexOf(name), t)),
    { seconds: 104 },
    1,
  );
  const [found] = suppressionOver(await run(recording), over(0, cycle * Math.floor(104 / cycle)));
  expect(Math.abs(found - share)).toBeLessThan(0.02);
});

test('an unplugged headbox is not suppression', async () => {
  const random = new Random(1);
  const recording = eegOf((_, t) => (t < 40 ? 20 * random.normal() : 0), { seconds: 140, rateHz: 128 });
  expect(suppressionOver(await run(recording), over(70, 60))[0]).toBeNaN();
});

test('half the amplitude on the left is an asymmetry of 0.6, and a bad electrode makes none', async () => {
  const random = new Random(2);
  const halved = eegOf((name) => (isLeft(name) ? 10 : 20) * random.normal(), { seconds: 60, rateHz: 128 });
  expect(asymmetryIndex(asymmetryOver(await run(halved), over(0, 60)))[0]).toBeCloseTo(0.6, 1);

  const even = noisy((name, t) => (name.startsWith('O') ? 60 * sine(10, t) : 0), { seconds: 60 }, 10);
  const channels = even.channels.map((channel) => ({ ...channel, bad: channel.label === 'O1' }));
  const result = await run({ ...even, channels });
  expect(result.sides[1].leads.join()).not.toContain('O2');
  expect(asymmetryIndex(asymmetryOver(result, over(0, 60)))[0]).toBeCloseTo(0, 1);
});

test('a rhythm in one lead is rhythmic at its frequency, and noise is not', async () => {
  const recording = noisy((name, t) => (name === 'T8' && t > 30 ? 40 * sine(4, t) : 0), { seconds: 60 }, 10);
  const [left, right] = (await run(recording)).sides;
  const during = rhythmicityOver(right, over(40, 10));
  expect((argMax(during) + 1) * STEP_HZ).toBe(4);
  expect(Math.max(...during)).toBeGreaterThan(0.85);
  expect(Math.max(...rhythmicityOver(left, over(0, 60)))).toBeLessThan(0.2);
});

test('channels without a side give one panel, and no asymmetry or heart rate', async () => {
  const samples = Float32Array.from({ length: 1000 }, (_, i) => 30 * sine(10, i / 100));
  const result = await run(memoryRecording([makeChannel('Cz', 100)], [samples]));
  expect(result).toMatchObject({ sides: [{ side: 'midline' }], isPaired: false, heartRate: { length: 0 } });
});

test('means are the same at any zoom as when every row is added', () => {
  const random = new Random(4);
  const bytes = Uint8Array.from({ length: 5000 }, () => Math.max(0, 100 + 60 * random.normal()));
  const { values } = SCALES.share;
  for (const rows of [1, 7, 16, 333]) {
    const plain = Array.from({ length: 10 }, (_, step) =>
      mean([...bytes.subarray(5 + step * rows, 5 + (step + 1) * rows)].filter(Boolean).map((b) => values[b])),
    );
    const pooled = meansOver({ bytes, seconds: 2 }, values, over(10, 20 * rows, 10));
    expect([...pooled]).toEqual(plain.map((value) => (value >= 0 ? expect.closeTo(value, 4) : NaN)));
  }
});

test('a rate is counted over the time that was recorded', () => {
  const events = [10, 20, 700].map((onset) => ({ onset, duration: 0 }));
  expect([...hourlyRateOver(events, [{ onset: 0, duration: 900 }], over(0, 1800, 3))]).toEqual([12, 12, NaN]);
});

test.skipIf(!hasData)(
  "the heart rate follows MIT-BIH's reference beats, and is withheld with the lead off",
  async () => {
    const file = openRecording({ path: dataPath('ecg/mitdb_100.vhdr'), corrections: {} });
    const { rateHz } = file.channels[0];
    const [ecg] = file.read([0], 0, 700 * rateHz);
    file.close();
    const random = new Random(1);
    const noise = ecg.map(() => 20 * random.normal());
    ecg.set(noise.subarray(0, 60 * rateHz), 300 * rateHz);
    const channels = [makeChannel('Cz', rateHz), { ...makeChannel('ECG', rateHz), kind: 'ecg' }];
    const rates = heartRateOver(await run(memoryRecording(channels, [noise, ecg])), over(0, 700, 350));
    const beats = readFileSync(dataPath('ecg/mitdb_100_events.tsv'), 'utf8').split('\n').map(parseFloat);
    const errors = [...rates].flatMap((rate, epoch) => {
      const near = beats.filter((time) => Math.abs(time - (2 * epoch + 0.6)) < 4.4);
      return epoch >= 148 && epoch < 182
        ? []
        : Math.abs(rate - (60 * (near.length - 1)) / (near.at(-1) - near[0]));
    });
    expect(median(errors)).toBeLessThan(0.5);
    expect(Math.max(...errors)).toBeLessThan(4);
    expect(rates.subarray(152, 178).every(Number.isNaN)).toBe(true);
  },
);

test.skipIf(!hasData)('the heart rate follows a doubling, and no rate is made of muscle or of EEG', () => {
  const open = (path) => {
    const file = openRecording({ path: dataPath(path), corrections: {} });
    const [samples] = resampled(file, ECG_RATE_HZ).read([0], 0, 60 * ECG_RATE_HZ);
    file.close();
    return samples;
  };
  const random = new Random(2);
  const ecg = open('ecg/mitdb_100.vhdr');
  // Every 0.4 s from 40 s on, the beat that lies at 1.03 s.
  const period = Math.round(0.4 * ECG_RATE_HZ);
  const fast = ecg.map((uv, i) => (i < 40 * ECG_RATE_HZ ? uv : ecg[110 + (i % period)]));
  expect(heartRatesAt(fast, [50])[0]).toBeCloseTo((60 * ECG_RATE_HZ) / period, 0);
  const moments = [44, 48, 52, 56];
  const muscle = ecg.map((uv, i) => (i < 40 * ECG_RATE_HZ ? uv : 800 * random.normal()));
  expect(heartRatesAt(muscle, moments).filter(Number.isFinite)).toEqual([]);
  expect(
    heartRatesAt(
      open('healthy/' + readdirSync(dataPath('healthy')).find((name) => name.endsWith('.edf'))),
      moments,
    ).filter(Number.isFinite),
  ).toEqual([]);
});
