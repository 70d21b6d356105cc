import { describe, expect, test } from 'vitest';
import { makeChannel } from '../../../../src/core/eeg/memory-recording.ts';
import { LANDMARKS } from '../../../../src/core/formats/electrode-files.ts';
import { focusPositionMm } from '../../../../src/core/simulate/bold.ts';
import { centredGrid, headImage } from '../../../../src/core/simulate/brain.ts';
import { TWO_FOCI } from '../../../../src/core/simulate/discharges.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { placeElectrodes } from '../../../../src/core/source/electrode-places.ts';
import { STANDARD_LANDMARKS } from '../../../../src/core/source/head-frame.ts';
import { landmarkProblem } from '../../../../src/core/source/landmarks.ts';
import { patientHead } from '../../../../src/core/source/patient-head.ts';
import { findScalp } from '../../../../src/core/source/scalp.ts';
import { distance, rigid, transform } from '../../../../src/core/space/affine.ts';
import { nearest, resample } from '../../../../src/core/space/resample.ts';
import { median } from '../../../../src/core/stats/descriptive.ts';
import { hasData } from '../../../support/data.ts';
import { headIn, mne, publicImage, sourceAt, storedAs } from '../../../support/sources.ts';

test("a source lands on the simulated focus, however the head lies and the T1's file is ordered", async () => {
  const toHead = rigid([5, -8, 6, 0.12, -0.05, 0.08]);
  const t1 = headImage(centredGrid([76, 92, 72], [2.4, 2.4, 2.4]), 't1', toHead);
  const { recording, events } = routineEeg({
    seconds: 90,
    seed: 3,
    rateHz: 128,
    foci: [TWO_FOCI[0]],
    spikesPerMinute: 16,
  });
  const onsets = events.filter(({ label }) => label === TWO_FOCI[0].label).map(({ onset }) => onset);
  for (const stored of [storedAs(t1, [0, 1, 2], [0]), storedAs(t1, [1, 2, 0], [1, 2])]) {
    const { fit, result } = await sourceAt(recording, onsets, { imaged: headIn(stored) });
    expect(fit).toMatchObject({ side: 'left', lobe: 'temporal' });
    expect(
      distance(transform(toHead, transform(result.toT1, fit.positionMm)), focusPositionMm(TWO_FOCI[0])),
    ).toBeLessThan(20);
  }
});

test('swapped ears, and a nasion behind them, are refused', () => {
  const { nasion, leftEar, rightEar } = STANDARD_LANDMARKS;
  expect(landmarkProblem(STANDARD_LANDMARKS)).toBeNull();
  expect(landmarkProblem({ nasion, leftEar: rightEar, rightEar: leftEar })).toMatch(/left ear .* right/);
  expect(landmarkProblem({ nasion: [0, -110, -20], leftEar, rightEar })).toMatch(/do not lie/);
  expect(landmarkProblem({ nasion, leftEar, rightEar: leftEar })).toMatch(/do not lie/);
});

test('an empty image has no scalp', () => {
  const grid = centredGrid([20, 20, 20], [4, 4, 4]);
  expect(() => findScalp({ grid, values: new Float32Array(8000) }, 'a.nii')).toThrow(
    /a\.nii: it shows no head/,
  );
});

describe.skipIf(!hasData)('on the ICBM152 template', () => {
  test('the landmarks and the electrodes land near their published places', async () => {
    const head = headIn(await publicImage('atlas/T1w'));
    for (const name of LANDMARKS)
      expect(distance(head.landmarks[name], STANDARD_LANDMARKS[name])).toBeLessThan(15);
    const { placesMm } = patientHead(
      placeElectrodes(
        mne.names.map((name) => makeChannel(name, 100)),
        null,
      ),
      { ...head, landmarks: STANDARD_LANDMARKS },
    );
    expect(median(placesMm.map((mm, slot) => distance(mm, mne.placesMm[slot] as never)))).toBeLessThan(8);
  });

  test('a brain without its skull is refused', async () => {
    const [{ grid, values }, mask] = [await publicImage('atlas/T1w'), await publicImage('atlas/mask')];
    const brain = {
      grid,
      values: resample(mask, grid, nearest).map((inside, voxel) => inside * values[voxel]),
    };
    expect(() => findScalp(brain, 'brain.nii')).toThrow(/skull and scalp seem to have been removed/);
  });
});
