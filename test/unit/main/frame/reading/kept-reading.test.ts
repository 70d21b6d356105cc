import { expect, test } from 'vitest';
import { totalSeconds } from '../../../../../src/core/eeg/events.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { UPKEEP_KEY } from '../../../../../src/shared/study.ts';
import { testApplication } from '../../../../support/application.ts';

test('the reading is worked out once, outdates no report, follows marks, and is renewed when the recording is corrected', async () => {
  await using app = await testApplication({ seconds: 30 });
  const { recordingId } = app;
  const request = { recordingId, analysis: 'spindles', parameters: {}, input: { events: [] } };
  const searched = async () => totalSeconds((await app.call(runsApi.compute, request)).searched);
  const keptId = async () =>
    (await app.call(runsApi.latest, { recordingId, name: 'artefacts', key: UPKEEP_KEY })).id;

  const digest = async () =>
    (await app.call(reportApi.preview, { studyId: app.studyId, anonymised: false })).digest;
  const before = await digest();
  expect(await searched()).toBeCloseTo(30, 0);
  expect(await digest()).toBe(before);
  const first = await keptId();
  const add = [{ onset: 5, duration: 12, label: 'seizure' }];
  await app.call(eventsApi.edit, { recordingId, description: 'Mark', add });
  expect(await searched()).toBeCloseTo(18, 0);
  expect(await keptId()).toBe(first);

  await app.call(studiesApi.correct, { recordingId, corrections: { invert: true } });
  await searched();
  expect(await keptId()).not.toBe(first);
});
