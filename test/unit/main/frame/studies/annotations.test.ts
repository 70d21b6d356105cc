import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';
import { edfBytes, list, stamp } from '../../../../support/odd-files.ts';

const labelsIn = async ({ call }, recordingId: string) =>
  (await call(eventsApi.list, { recordingId })).events.map(({ onset, label }) => [onset, label]);

test("a short file's annotations are there as soon as it is shown, and only once", async () => {
  await using app = await testApplication({ annotations: [{ onset: 4, duration: 0, label: 'HV' }] });
  const { recordingId } = app;
  await app.call(studiesApi.visit, { recordingId });
  await app.call(studiesApi.visit, { recordingId });
  expect(await labelsIn(app, recordingId)).toEqual([[4, 'HV']]);
});

test("a long file's annotations follow from a job", async () => {
  await using app = await testApplication();
  const path = app.folder.file('long.edf');
  const text = (record: number) => stamp(record) + (record === 3200 ? list('+3200.5', 'seizure') : '');
  writeFileSync(path, edfBytes({ records: 3300, signals: [{ samples: 5000 }, { text }] }));
  const { id: recordingId } = await app.call(studiesApi.openFile, { path });
  await app.call(studiesApi.visit, { recordingId });
  expect(await labelsIn(app, recordingId)).toEqual([]);
  await expect.poll(() => labelsIn(app, recordingId), { timeout: 60_000 }).toEqual([[3200.5, 'seizure']]);
});

test('a file that has grown brings its later annotations when it is accepted, and none twice', async () => {
  await using app = await testApplication({ seconds: 2 });
  const path = app.folder.file('growing.edf');
  const notes = { 1: list('+1.5', 'HV'), 2: list('+2.5', 'spike'), 7: list('+7.5', 'seizure') };
  const text = (record: number) => stamp(record) + (notes[record] ?? '');
  const grow = (records) => writeFileSync(path, edfBytes({ records, signals: [{ samples: 100 }, { text }] }));
  grow(4);
  const { id: recordingId } = await app.call(studiesApi.openFile, { path });
  await app.call(studiesApi.visit, { recordingId });
  const [, { id }] = (await app.call(eventsApi.list, { recordingId })).events;
  await app.call(eventsApi.edit, {
    recordingId,
    description: 'Relabel',
    update: [{ id, label: 'sharp wave' }],
  });
  grow(10);
  await app.call(studiesApi.relink, { recordingId, path, acceptChange: true });
  expect(await labelsIn(app, recordingId)).toEqual([
    [1.5, 'HV'],
    [2.5, 'sharp wave'],
    [7.5, 'seizure'],
  ]);
});

test('a report holds the marks of a file that no one has opened', async () => {
  await using app = await testApplication({
    seconds: 5,
    annotations: [{ onset: 1, duration: 0, label: 'seizure' }],
  });
  const { findings } = await app.call(reportApi.preview, { studyId: app.studyId, anonymised: false });
  expect(findings.filter(({ kind }) => kind === 'seizure')).toMatchObject([{ state: 'confirmed' }]);
});
