import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { distance, rigid } from '../../../../../src/core/space/affine.ts';
import { positionMm, voxelAt } from '../../../../../src/core/space/grid.ts';
import { encodeNifti } from '../../../../../src/core/formats/nifti/write.ts';
import { centredGrid, headImage } from '../../../../../src/core/simulate/brain.ts';
import { argMax } from '../../../../../src/core/stats/descriptive.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { fmriApi } from '../../../../../src/shared/fmri/api.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { settingsApi } from '../../../../../src/shared/api/session.ts';
import { eventSetsOf, kindOfSet } from '../../../../../src/shared/fmri/event-sets.ts';
import { FIRST_READING, READING_SETTING } from '../../../../../src/shared/fmri/model.ts';
import { testApplication } from '../../../../support/application.ts';
import { LEFT_PATCH_MM, ONSETS, readImage, smallRun, writeRun } from '../../../../support/fmri.ts';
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
    add: at('spike', [...ONSETS.map((onset) => onset + 10), 135]),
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
    ['spike, rejected', false, 2],
    ['spike, all detections', false, 2],
    ['spike, marks and detections', false, 8],
    ['spike, false positives (no mark near)', false, 2],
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
    value: {
      ...FIRST_READING,
      zone: [{ name: 'zone.nii', spheres, kind: 'spike', placedBy: 'mask', isAfterMap: true }],
    },
  });
  await fit('spike, marks and detections');

  await call(fmriApi.export, {
    studyId,
    id: entry.id,
    folder: folder.file('maps'),
    rule: FIRST_READING.rule,
  });
  const onT1 = await readImage(folder.file('maps', 'spike_F_clusters_t1.nii.gz'));
  expect(onT1.grid.shape).toEqual(anatomy.grid.shape);
  expect(onT1.values[voxelAt(onT1.grid, [-51, 11, 4])]).toBe(Math.max(...model.fit.conditions[0].f));

  await call(fmriApi.conference, { studyId, path: folder.file('conference.pdf') });
  const pages = await pdfPages(new Uint8Array(readFileSync(folder.file('conference.pdf'))));
  expect(pages).toHaveLength(1);
  expect(pages[0]).toMatch(/Spike: increase, left .*p 0\.00.*Class C\./s);

  await call(eventsApi.edit, { recordingId, description: 'Mark', add: at('spike', [120]) });
  const text = (await pdfPages((await call(reportApi.preview, { studyId, anonymised: false })).bytes)).join(
    ' ',
  );
  const said = text.replace(/\s+/g, ' ');
  expect(said).toMatch(
    /changed after the following maps.*“spike” \(8 of 9 events; 1 outside the analysed runs\): increase, left .* Class C\./,
  );
  expect(said).toContain('Zone: a mask from a file, after the map was seen.');
  expect(said).toContain('aligned with the EEG by hand, with 3 volumes marked before the first image');
  expect(said).toMatch(/Align the T1 with the BOLD images: yes.*Allow for the pulse: no/);
  expect(said).toMatch(/Overlap.*spike, marked or found \(8 events, class C\) 1 1 1 0/);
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

test('marks and detections count an event once, and only a detection with no mark near is a false positive', () => {
  const events = [
    ...at('GPFA', [10, 50], { origin: 'reader', status: 'marked' }),
    ...at('GPFA true positive', [10.2], { origin: 'analysis', status: 'rejected' }),
    ...at('GPFA false positive', [30], { origin: 'analysis', status: 'proposed' }),
    ...at('GPFA false positive', [70], { origin: 'analysis', status: 'rejected' }),
  ];
  const sets = eventSetsOf(events).filter(({ isRetired }) => !isRetired);
  const onsets = Object.fromEntries(
    sets.map(({ name, holds }) => [name, events.filter(holds).map(({ onset }) => onset)]),
  );
  expect(onsets).toMatchObject({
    'GPFA, marks and detections': [10, 50, 30],
    'GPFA, false positives (no mark near)': [30, 70],
    'GPFA true positive, rejected': [10.2],
  });
  expect(new Set(sets.map(({ name }) => kindOfSet(name)))).toEqual(new Set(['GPFA']));
});
