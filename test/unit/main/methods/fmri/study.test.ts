import { renameSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { distance, rigid } from '../../../../../src/core/space/affine.ts';
import { positionMm } from '../../../../../src/core/space/grid.ts';
import { encodeNifti } from '../../../../../src/core/formats/nifti/write.ts';
import { centredGrid, headImage } from '../../../../../src/core/simulate/brain.ts';
import { argMax } from '../../../../../src/core/stats/descriptive.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { fmriApi } from '../../../../../src/shared/fmri/api.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { settingsApi } from '../../../../../src/shared/api/session.ts';
import { eventSetsOf } from '../../../../../src/shared/fmri/event-sets.ts';
import { FIRST_READING, READING_SETTING } from '../../../../../src/shared/fmri/model.ts';
import { testApplication } from '../../../../support/application.ts';
import { LEFT_PATCH_MM, ONSETS, smallRun, writeRun } from '../../../../support/fmri.ts';
import { pdfPages } from '../../../../support/pdf.ts';

const at = (label: string, onsets: number[], more = {}) =>
  onsets.map((onset) => ({ onset, duration: 0, label, ...more }));

test('a study goes from markers that do not fit to a map, a zone and a report', async () => {
  await using app = await testApplication({ seconds: 140 });
  const { call, studyId, recordingId, folder } = app;
  // Three dummy scans are marked before the first image, which is at 10 s.
  const markers = at(
    'R128',
    Array.from({ length: 63 }, (_, volume) => 4 + 2 * volume),
  );
  await call(eventsApi.edit, { recordingId, description: 'Import', origin: 'file', add: markers });
  const overview = () => call(fmriApi.overview, { studyId });
  const fit = (...conditions: string[]) => call(fmriApi.fit, { studyId, conditions, parameters: {} });
  await call(fmriApi.addImages, {
    studyId,
    kind: 'bold',
    paths: [writeRun(folder.file('smith.nii'), smallRun({ percent: 15 }))],
  });
  const anatomy = headImage(centredGrid([50, 60, 46], [3.5, 3.5, 3.5]), 't1', rigid([10, 0, 0, 0, 0, 0]));
  writeFileSync(folder.file('t1.nii'), encodeNifti(anatomy.grid, anatomy.values));
  await call(fmriApi.addImages, { studyId, kind: 't1', paths: [folder.file('t1.nii')] });
  await call(eventsApi.edit, {
    recordingId,
    description: 'Mark',
    add: at(
      'spike',
      ONSETS.map((onset) => onset + 10),
    ),
  });
  await call(eventsApi.edit, {
    recordingId,
    description: 'Detect',
    origin: 'analysis',
    add: at('spike', [45, 70], { status: 'rejected' }),
  });
  await expect(fit('spike')).rejects.toThrow('smith.nii has 60 volumes and the EEG marks 63');

  const [{ id, settings }] = (await overview()).runs;
  await call(fmriApi.setRun, { studyId, id, settings: { ...settings, leadVolumes: 3, dropVolumes: 2 } });
  expect(
    (await overview()).eventSets.map(({ name, isUsual, onsets }) => [name, isUsual, onsets[0].length]),
  ).toEqual([
    ['spike', true, 8],
    ['spike, marked by eye', false, 8],
    ['spike, false positives', false, 2],
    ['spike, all detections', false, 2],
  ]);
  await fit('spike');
  const [entry] = (await overview()).models;
  const model = await call(fmriApi.model, { studyId, id: entry.id });
  expect(entry.isOutdated).toBe(false);
  expect(model.runs[0].scans).toBe(58);
  expect(model.moments[0].startSeconds).toBe(14);
  expect(
    distance(positionMm(model.fit.grid, model.fit.voxels[argMax(model.fit.conditions[0].t)]), LEFT_PATCH_MM),
  ).toBeLessThan(4);

  // The head lies 10 mm further left in the T1, and so does a mask drawn on it.
  const mask = Uint8Array.from(anatomy.values, (_, voxel) =>
    Number(distance(positionMm(anatomy.grid, voxel), [-51, 11, 4]) < 4),
  );
  writeFileSync(folder.file('zone.nii'), encodeNifti(anatomy.grid, mask));
  const spheres = await call(fmriApi.readZone, { studyId, id: entry.id, path: folder.file('zone.nii') });
  expect(Math.max(...spheres.map(({ centreMm }) => distance(centreMm, LEFT_PATCH_MM)))).toBeLessThan(7);
  await call(settingsApi.set, {
    owner: studyId,
    key: READING_SETTING,
    value: { ...FIRST_READING, zone: [{ name: 'zone.nii', spheres }] },
  });

  await call(eventsApi.edit, { recordingId, description: 'Mark', add: at('spike', [120]) });
  const text = (await pdfPages((await call(reportApi.preview, { studyId, anonymised: false })).bytes)).join(
    ' ',
  );
  expect(text).toMatch(
    /changed after the following maps.*“spike” \(8 events\): 1 cluster\. Class C\..*Left increase/s,
  );
  expect(text).toMatch(/Smoothing:\s+8\s+mm/);
  expect(text).not.toContain('smith');

  renameSync(folder.file('smith.nii'), folder.file('moved.nii'));
  await expect(fit('spike')).rejects.toThrow('smith.nii is no longer in');
  await call(fmriApi.relink, { studyId, id, path: folder.file('moved.nii') });
  expect((await overview()).runs[0]).toMatchObject({ fileProblem: null, settings: { leadVolumes: 3 } });
});

test("a finding whose label speaks of the scanner is a condition, and the scanner's markers are not", () => {
  const events = ['spike during fMRI', 'Response/R128', 'volume', 'heartbeat'].flatMap((label) =>
    at(label, [1], { origin: 'reader', status: 'accepted' }),
  );
  expect(eventSetsOf(events)).toMatchObject([{ name: 'spike during fMRI', isUsual: true }]);
});

test('another table of confounds puts the maps out of date, and the same one moved does not', async () => {
  await using app = await testApplication({ seconds: 140 });
  const { call, studyId, recordingId, folder } = app;
  await call(eventsApi.edit, { recordingId, description: 'Mark', add: at('spike', ONSETS) });
  await call(fmriApi.addImages, {
    studyId,
    kind: 'bold',
    paths: [writeRun(folder.file('run.nii'), smallRun())],
  });
  const [{ id, settings }] = (await call(fmriApi.overview, { studyId })).runs;
  const isOutdatedBy = async (name: string, step: number) => {
    const confoundsFile = folder.file(name);
    writeFileSync(
      confoundsFile,
      Array.from({ length: 60 }, (_, volume) => Math.sin(step * volume)).join('\n'),
    );
    await call(fmriApi.setRun, { studyId, id, settings: { ...settings, startSeconds: 0, confoundsFile } });
    return (await call(fmriApi.overview, { studyId })).models[0]?.isOutdated;
  };
  await isOutdatedBy('first.txt', 1);
  await call(fmriApi.fit, { studyId, conditions: ['spike'], parameters: { realign: false } });
  expect([await isOutdatedBy('moved.txt', 1), await isOutdatedBy('other.txt', 2)]).toEqual([false, true]);
});
