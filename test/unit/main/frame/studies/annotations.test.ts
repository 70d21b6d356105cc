import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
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
