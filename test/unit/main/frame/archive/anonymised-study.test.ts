import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEFAULT_VIEW } from '../../../../../src/core/review/page.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { pagesApi } from '../../../../../src/shared/api/pages.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { settingsApi } from '../../../../../src/shared/api/session.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { inputFingerprint } from '../../../../../src/shared/study.ts';
import { testApplication } from '../../../../support/application.ts';

test('an anonymised bundle names no one in any byte, and imports with its EEG, events, results and text', async () => {
  const patient = { name: 'Zoe Quillfeather', code: 'H7734901', birthDate: '1961-04-17', sex: 'F' };
  const annotations = [{ onset: 1, duration: 0, label: 'Nurse Abernethy in' }];
  await using app = await testApplication({ seconds: 20, patient, annotations });
  const { call, folder, studyId, recordingId } = app;
  await call(studiesApi.visit, { recordingId });
  await call(studiesApi.correct, {
    recordingId,
    corrections: { invert: true, channels: { 2: { bad: true } } },
  });
  const add = [{ onset: 5, duration: 0, label: 'spike', comment: 'DOB 17 04 61' }];
  await call(eventsApi.edit, { recordingId, description: 'Mark for Abernethy', add }, 'Dr Thistlewood');
  await call(runsApi.start, { recordingId, analysis: 'overview', parameters: {}, input: null });
  const value = {
    referrer: 'Dr Okafor',
    impression: 'ZoeQuillfeather (MRN7734901) has spikes. Tell Okafor.',
  };
  await call(settingsApi.set, { owner: studyId, key: 'report', value });
  await call(settingsApi.set, { owner: recordingId, key: 'note', value: `Seen in ${app.path}` });
  await call(settingsApi.set, { owner: recordingId, key: 'filter', value: 'Only “Nurse Abernethy in” (1)' });

  const path = folder.file('bundle');
  for (const withRecordings of [false, true]) {
    await call(libraryApi.pack, { path, studyId, withRecordings, anonymised: true });
    expect(
      readFileSync(path, 'latin1').match(
        /Quillfeather|7734901|1961-04|APR-1961|17 04 61|2024-03|MAR-2024|05\.03\.24|Abernethy|Thistlewood|Okafor|routine|interictal-\w{6}[\\/]/gi,
      ),
    ).toBeNull();
  }
  const copyId = await call(libraryApi.importBundle, { path });
  const [copy] = (await call(studiesApi.list)).find(({ id }) => id === copyId).recordings;
  expect((await call(eventsApi.list, { recordingId: copy.id })).events).toMatchObject([
    { onset: 1, label: 'X X in' },
    { onset: 5, label: 'spike', author: 'Reader 1' },
  ]);
  expect((await call(settingsApi.all, { owner: copyId })).report.impression).toBe(
    '[removed] (MRN[removed]) has spikes. Tell [removed].',
  );
  expect((await call(runsApi.latest, { recordingId: copy.id, name: 'overview' })).fingerprint).toBe(
    inputFingerprint(copy),
  );
  expect(copy.header.channels[2].bad).toBe(true);
  const [before, after] = await Promise.all(
    [recordingId, copy.id].map((id) =>
      call(pagesApi.read, { recordingId: id, view: DEFAULT_VIEW, span: { onset: 4, duration: 2 } }),
    ),
  );
  expect(
    Math.max(...after.traces[0].samples.map((uv, i) => Math.abs(uv - before.traces[0].samples[i]))),
  ).toBeLessThan(0.05);
  expect((await call(libraryApi.checkRecords)).faults).toEqual([]);
});
