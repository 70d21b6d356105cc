import { expect, test } from 'vitest';
import { restlessHead, simulatedBold } from '../../../../../src/core/simulate/bold.ts';
import { headImage } from '../../../../../src/core/simulate/brain.ts';
import { distance } from '../../../../../src/core/space/affine.ts';
import { positionMm } from '../../../../../src/core/space/grid.ts';
import { argMax } from '../../../../../src/core/stats/descriptive.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { fmriApi } from '../../../../../src/shared/fmri/api.ts';
import { testApplication } from '../../../../support/application.ts';
import { COARSE_GRID, LEFT_PATCH_MM, writeRun } from '../../../../support/fmri.ts';

const RUNS = [
  { onset: 10, duration: 18 },
  { onset: 50, duration: 8 },
  { onset: 80, duration: 22 },
];

test('accepted runs are a condition with their durations, which fits better than their onsets alone', async () => {
  await using app = await testApplication({ seconds: 140 });
  const { call, studyId, recordingId, folder } = app;
  const add = (events, origin: string) =>
    call(eventsApi.edit, { recordingId, description: 'Add', origin, add: events });
  await add(
    Array.from({ length: 60 }, (_, volume) => ({ onset: 2 * volume, duration: 0, label: 'R128' })),
    'file',
  );
  await add(
    RUNS.map((run) => ({ ...run, label: 'LPD', status: 'accepted' })),
    'analysis',
  );
  await add(
    RUNS.map(({ onset }) => ({ onset, duration: 0, label: 'onset' })),
    'reader',
  );
  // The patch answers to every discharge of a run, one a second.
  const onsets = RUNS.flatMap(({ onset, duration }) =>
    Array.from({ length: duration }, (_, at) => onset + at),
  );
  const volumes = simulatedBold({
    head: headImage(COARSE_GRID, 'bold'),
    trSeconds: 2,
    sliceSeconds: Array.from({ length: COARSE_GRID.shape[2] }, () => 0.875),
    motion: restlessHead(60, 1),
    patches: [{ centreMm: LEFT_PATCH_MM, percent: 2, onsets }],
    seed: 1,
  });
  await call(fmriApi.addImages, {
    studyId,
    kind: 'bold',
    paths: [writeRun(folder.file('bold.nii'), [...volumes])],
  });
  const peakOf = async (condition: string) => {
    const known = (await call(fmriApi.overview, { studyId })).models.map(({ id }) => id);
    await call(fmriApi.fit, { studyId, conditions: [condition], parameters: {} });
    const { id } = (await call(fmriApi.overview, { studyId })).models.find((one) => !known.includes(one.id));
    const { fit } = await call(fmriApi.model, { studyId, id });
    const [{ t }] = fit.conditions;
    return { t: t[argMax(t)], awayMm: distance(positionMm(fit.grid, fit.voxels[argMax(t)]), LEFT_PATCH_MM) };
  };

  expect((await call(fmriApi.overview, { studyId })).eventSets).toContainEqual(
    expect.objectContaining({ name: 'LPD', isUsual: true }),
  );
  const [withDurations, without] = [await peakOf('LPD'), await peakOf('onset')];
  expect(withDurations.awayMm).toBeLessThan(8);
  expect(withDurations.t).toBeGreaterThan(2 * without.t);
});
