import { expect, test } from 'vitest';
import { STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { picked } from '../../../../src/core/eeg/derived.ts';
import fMap from '../../../../src/core/review/f-map.analysis.ts';
import { mappableEeg, meanField } from '../../../../src/core/review/field.ts';
import { bandMaps, traceSpectra } from '../../../../src/core/review/selection-spectra.ts';
import { signFlipTest } from '../../../../src/core/review/sign-flips.ts';
import { sum, argMax } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import reference from '../../../reference/sign-flips.json';
import { largestDifference } from '../../../support/numbers.ts';
import { eegOf, NO_FILTERS, sine, spike } from '../../../support/review.ts';

const run = (analysis, recording, input) =>
  analysis.run({ recording, parameters: analysis.parameters.parse({}), input }, inlineContext());
const everyTwoSeconds = (duration) =>
  Array.from({ length: 14 }, (_, index) => ({ onset: 2 + 2 * index, duration }));
function noisy(uvAt) {
  const random = new Random(3);
  return eegOf((name, t) => 15 * random.normal() + uvAt(name, t));
}
// The field sums to zero, so that the common average moves none of it to other electrodes.
const SPIKES_AT_T8 = noisy((name, t) => ({ T8: -60, Cz: 60 }[name] ?? 0) * spike(((t + 1) % 2) - 1));

test("F and its corrected p match SciPy's t under every pattern of signs", () => {
  const { f, p } = signFlipTest(
    reference.differences.map((row) => Float64Array.from(row)),
    5000,
    new Random(1),
  );
  expect(largestDifference(f, reference.f)).toBeLessThan(1e-9);
  expect(largestDifference(p, reference.p)).toBeLessThan(1e-9);
});

test('the F-map of spikes marks their two poles, and that of other moments marks none', async () => {
  const map = await run(fMap, SPIKES_AT_T8, { label: 'spike', events: everyTwoSeconds(0) });
  expect(map).toMatchObject({ measure: 'voltage', count: 14, significant: ['Cz', 'T8'] });
  const events = everyTwoSeconds(0).map(({ onset }) => ({ onset: onset + 1, duration: 0 }));
  expect((await run(fMap, SPIKES_AT_T8, { label: 'none', events })).significant).toEqual([]);
});

test('the F-map of bursts compares power, whatever their phase', async () => {
  const recording = noisy((name, t) => (name === 'F3' && t % 2 < 0.6 ? 50 * sine(15.3, t) : 0));
  const map = await run(fMap, recording, { label: 'burst', events: everyTwoSeconds(0.6) });
  expect(map).toMatchObject({ measure: 'power', significant: ['F3'] });
});

test('too few events or electrodes are refused with the number needed', async () => {
  await expect(
    run(fMap, SPIKES_AT_T8, { label: 'spike', events: everyTwoSeconds(0).slice(0, 5) }),
  ).rejects.toThrow(/needs 6 events.*has 5/);
  expect(() => mappableEeg(picked(SPIKES_AT_T8, [0, 1, 2]))).toThrow(/needs 4 good electrodes.*has 3/);
});

test('the mean field of spikes is most negative at their electrode', () => {
  const { electrodes, values, count } = meanField(SPIKES_AT_T8, everyTwoSeconds(0));
  expect([electrodes[argMax(values.map((value) => -value))], count]).toEqual(['T8', 14]);
});

test('a rhythm beside stronger delta is named too, but not the slope of delta alone', () => {
  const peaksWith = (alphaUv: number) => {
    const drift = (t: number) =>
      sum(Array.from({ length: 80 }, (_, k) => (120 / (k + 2)) * sine(k / 2 + 1, t + k * k)));
    const trace = picked(
      eegOf((name, t) => (name === STANDARD_19[0] ? drift(t) + alphaUv * sine(10.25, t) : 0)),
      [0],
    );
    return traceSpectra(trace, { onset: 5, duration: 10 });
  };
  expect(peaksWith(0).fasterPeakHz).toBeNull();
  expect(peaksWith(45).peakHz).toBeLessThan(2);
  expect(Math.abs(peaksWith(45).fasterPeakHz - 10.25)).toBeLessThanOrEqual(0.25);
});

test('a 10 Hz rhythm of 40 µV peaks at 10 Hz and holds 800 µV² of alpha', () => {
  const sign = { O1: 1, O2: -1 };
  const recording = eegOf((name, t) => (sign[name] ?? 1e-3) * 40 * sine(10, t));
  const span = { onset: 5, duration: 6 };
  const eeg = mappableEeg(recording, NO_FILTERS);
  const at = eeg.channels.findIndex(({ label }) => label === 'O1');
  const spectra = traceSpectra(picked(eeg, [at]), span);
  expect([spectra.peakHz, spectra.columns.length]).toEqual([10, 64]);
  expect(
    largestDifference(
      bandMaps(eeg, span).map(({ powerUv2 }) => powerUv2[at]),
      [0, 0, 800, 0],
    ),
  ).toBeLessThan(2);
});
