import { describe, expect, test } from 'vitest';
import { electrodePosition, radiansBetween, STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { classMean } from '../../../../src/core/spikes/class-means.analysis.ts';
import { layoutOf } from '../../../../src/core/spikes/eeg.ts';
import { describeDischarge } from '../../../../src/core/spikes/sorting/description.ts';
import { targetRow } from '../../../../src/core/spikes/template.ts';
import { mean } from '../../../../src/core/stats/descriptive.ts';
import { openRecording } from '../../../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import { asBipolar, joined } from '../../../support/planted-spikes.ts';

const bell = (at: number, centre: number, width: number) => Math.exp(-0.5 * ((at - centre) / width) ** 2);
const SHAPES = {
  spike: (t) => bell(t, 0, 0.011) + 0.3 * bell(t, 0.2, 0.06),
  'sharp wave': (t) => bell(t, 0, 0.03) + 0.3 * bell(t, 0.25, 0.06),
  polyspike: (t) => bell(t, 0, 0.01) + 0.8 * bell(t, -0.06, 0.01) + 0.8 * bell(t, 0.06, 0.01),
  'spike-and-wave': (t) => bell(t, 0, 0.011) + bell(t, 0.18, 0.06),
};

/** A mean in the average reference, from bells over the given electrodes. */
function meanOf(sources: Record<string, number>, spread: number, shape: string, sign = -1) {
  const field = STANDARD_19.map((name) =>
    mean(
      Object.entries(sources).map(
        ([centre, size]) =>
          size * bell(radiansBetween(electrodePosition(name), electrodePosition(centre)), 0, spread),
      ),
    ),
  );
  const waveforms = field.map((size) =>
    Float32Array.from(
      { length: 250 },
      (_, at) => sign * (size - mean(field)) * SHAPES[shape](at / 250 - 0.3),
    ),
  );
  return { names: [...STANDARD_19], rateHz: 250, waveforms, target: targetRow(waveforms, 250), count: 1 };
}

test.each(Object.keys(SHAPES))('a %s is named so, whichever way it points', (shape) => {
  for (const sign of [-1, 1])
    expect(describeDischarge(meanOf({ T7: 100 }, 0.5, shape, sign)).name).toBe(`left temporal ${shape}`);
});

test.each([
  [{ F3: 100, F4: 110 }, 0.7, 'generalised spike', 'generalised'],
  [{ T7: 100, T8: 90 }, 0.4, 'bilateral temporal spike', 'bilateral'],
  [{ T7: 55, T8: 100 }, 0.4, 'bilateral temporal spike, larger on the right', 'right'],
  [{ Cz: 100 }, 0.5, 'midline central spike', 'midline'],
  [{ O2: 100 }, 0.4, 'right occipital spike', 'right'],
  [{ F3: 100 }, 0.6, 'left frontal spike', 'left'],
])('the field of %j is a %s', (sources, spread, name, side) => {
  expect(describeDischarge(meanOf(sources, spread, 'spike'))).toMatchObject({ name, side });
});

test('one or a few focal spikes are not made generalised by the alpha rhythm around them', () => {
  const { recording, events } = routineEeg({ seconds: 120, seed: 1 });
  const marks = events
    .filter(({ label }) => label === 'right frontal spike')
    .map(({ onset }) => ({ onset, duration: 0 }));
  for (const some of [...marks.map((mark) => [mark]), marks.slice(0, 3)])
    expect(describeDischarge(classMean(recording, layoutOf(recording).layout, some)).side).toBe('right');
});

test('contacts without a place on the scalp get no side', () => {
  const names = STANDARD_19.map((_, index) => `Hip${index + 1}`);
  expect(describeDischarge({ ...meanOf({ T7: 100 }, 0.5, 'spike'), names })).toMatchObject({
    name: 'spike at Hip8',
    side: null,
  });
});

// The times are model-labelled; the sides agree with the experts' votes on these clips.
describe.skipIf(!hasData).each([
  [
    'epilepsy/GPD_sample1.vhdr',
    [2.12, 4.38, 6.0, 8.74, 11.46, 12.66, 14.29, 16.88, 18.1, 19.71],
    'generalised sharp wave',
    'generalised',
  ],
  [
    'epilepsy/LPD_sample1.vhdr',
    [0.28, 1.52, 2.71, 3.87, 5.29, 6.54, 8.99, 11.53, 12.65, 13.96],
    'right parietal sharp wave',
    'right',
  ],
  [
    'epilepsy/LPD_sample3.edf',
    [4.29, 6.69, 7.96, 15.6, 29.0, 36.98, 37.97, 39.01],
    'left parietal sharp wave',
    'left',
  ],
  [
    'epilepsy/SZ_sample1.vhdr',
    [30.47, 31.13, 31.5, 31.84, 32.18, 32.52, 32.88, 33.22, 33.55, 33.91],
    'generalised spike-and-wave',
    'generalised',
  ],
  [
    'epilepsy/SZ_sample3.edf',
    [0.84, 1.05, 1.33, 2.5, 2.81, 3.44, 3.76, 4.08, 4.41, 5.07],
    'generalised spike-and-wave',
    'generalised',
  ],
  [
    'epilepsy/absence.edf',
    [2.84, 3.2, 3.59, 3.93, 4.3, 4.68, 5.06, 5.41],
    'generalised spike-and-wave',
    'generalised',
  ],
  ['formats/ifcn6/sampleInput.edf', [508.39, 533.78, 2.8], 'right anterior temporal spike', 'right'],
])('the discharges of %s', (file, onsets, name, side) => {
  test(`are a ${name}, on the same side in a bipolar montage`, () => {
    const recording = joined([openRecording({ path: dataPath(file) })]);
    const events = onsets.map((onset) => ({ onset, duration: 0 }));
    const [referential, bipolar] = [recording, asBipolar(recording)].map((version) =>
      describeDischarge(classMean(version, layoutOf(version).layout, events)),
    );
    expect(referential).toMatchObject({ name, side });
    expect(bipolar.side).toBe(side);
  });
});
