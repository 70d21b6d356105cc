import { mkdirSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { resampled } from '../../../../../src/core/eeg/derived.ts';
import { lennoxGastautEeg } from '../../../../../src/core/simulate/lennox-gastaut.ts';
import { starterReference } from '../../../../../src/main/frame/files/reference-files.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { studyEntry } from '../../../../../src/main/methods/cohorts/study-entry.ts';
import { cohortRunsApi, cohortsApi, followUpApi } from '../../../../../src/shared/cohorts/api.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { blindApi, markupsApi, ratingApi } from '../../../../../src/shared/cohorts/rating-api.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { READER_SETTING, settingsApi } from '../../../../../src/shared/api/session.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';

const START = '2031-07-19T03:41:27';

/** Two sites whose files differ in rate and labels, each with a name that must not get out. */
function writeSites(folder: string) {
  mkdirSync(folder);
  for (const [seed, rateHz] of [
    [1, 200],
    [2, 256],
  ]) {
    const recording = resampled(lennoxGastautEeg({ seconds: 60, seed, gpfaPerMinute: 5 }).recording, rateHz);
    const channels = recording.channels.map((channel) => ({
      ...channel,
      label: seed === 1 ? `EEG ${channel.label}-REF` : channel.label,
    }));
    const patient = { name: `Secret Name${seed}`, code: `SECRET-${seed}`, sex: 'F', birthDate: '2020-02-02' };
    writeEdf(`${folder}/secret-${seed}.edf`, { ...recording, channels }, { patient, startTime: START });
  }
}

const withoutSamples = (view) => ({
  ...view,
  clip: {
    page: {
      ...view.clip.page,
      traces: view.clip.page.traces.map((trace) => ({ ...trace, centre: 0, samples: trace.samples.length })),
    },
    event: { ...view.clip.event, duration: 0 },
  },
});

test('nothing sent to the rating screen identifies an event, and rating resumes after a restart', async () => {
  await using app = await testApplication({ seconds: 10 });
  writeSites(app.folder.file('secret-site'));
  const { cohortId } = await app.call(cohortsApi.create, { name: 'Sleep' });
  await app.call(cohortsApi.add, { cohortId, from: { paths: [app.folder.file('secret-site')] } });
  const [{ members }] = await app.call(cohortsApi.list);
  await app.call(cohortsApi.update, {
    cohortId,
    members: members.map((member, index) => ({ ...member, group: ['control', 'LGS'][index] })),
  });
  await app.call(cohortRunsApi.start, {
    cohortId,
    analysis: 'bursts',
    parameters: { clusters: 3, shuffles: 100 },
  });
  await app.call(ratingApi.begin, { cohortId, raters: ['A', 'B'], perCluster: 2 });

  app.pushes.length = 0;
  const [round] = await app.call(ratingApi.rounds, { cohortId });
  const place = (rater: number, turn: number) => ({ roundId: round.id, rater, turn });
  const turns = [...Array(round.events).keys()];
  const views = await Promise.all(
    turns.map((turn) => app.call(blindApi.view, { ...place(0, turn), montage: 'LB-18.1' })),
  );
  // Whatever field might be added, it cannot tell events apart if it is the same for all of them.
  for (const view of views) expect(withoutSamples(view)).toEqual(withoutSamples(views[0]));
  expect(views[0].clip.event.onset - views[0].clip.page.onset).toBe(2);
  expect(views[0].clip.page.duration).toBe(15);
  expect(JSON.stringify(withoutSamples(views[0]))).not.toMatch(/control|LGS|cluster/i);

  const answer = { subjectType: 'LGS', eventType: 'GPFA' };
  const replies = [await app.call(blindApi.answer, { ...place(0, 0), ...answer })];
  renameSync(app.folder.file('secret-site'), app.folder.file('moved'));
  replies.push(await app.call(blindApi.view, { ...place(0, 0), montage: 'Cz' }));
  expect(replies[1]).toEqual({ clip: null, answer });
  expect(
    JSON.stringify([round, views.map(withoutSamples), replies, app.pushes]).replaceAll(round.id, ''),
  ).not.toMatch(/secret|2031|03:41:27|2020|-REF|\.edf/i);
  await expect(app.call(ratingApi.results, { roundId: round.id })).rejects.toThrow('stay hidden');

  await app.restart();
  expect((await app.call(ratingApi.rounds, { cohortId }))[0].raters[0]).toMatchObject({ rated: 1, next: 1 });
  for (const rater of [0, 1])
    for (const turn of turns) await app.call(blindApi.answer, { ...place(rater, turn), ...answer });
  const { accuracy, key } = await app.call(ratingApi.results, { roundId: round.id });
  expect(accuracy[0].byGroup).toEqual([0, 1]);
  expect(key.rows).toHaveLength(2 * round.events);
  await expect(app.call(blindApi.answer, { ...place(0, 0), ...answer })).rejects.toThrow('has finished');
});

test("a study joins a cohort with its age and without its patient's name", async () => {
  await using app = await testApplication({
    seconds: 10,
    patient: { name: 'Secret Name', code: 'X1', sex: 'F', birthDate: '2004-03-06' },
  });
  const { cohortId } = await app.call(cohortsApi.create, { name: 'Clinic' });
  const request = { cohortId, from: { recordingIds: [app.recordingId] } };
  expect([
    (await app.call(cohortsApi.add, request)).added,
    (await app.call(cohortsApi.add, request)).added,
  ]).toEqual([1, 0]);
  expect((await app.call(cohortsApi.list))[0].members).toEqual([
    {
      name: 'routine',
      origin: { recordingId: app.recordingId },
      group: '',
      covariates: { age: '19', sex: 'F' },
    },
  ]);
});

test('follow-up orders recordings by date, parts confirmed from unreviewed, and tells none from not measured', async () => {
  await using app = await testApplication({ seconds: 60 });
  const earlier = app.folder.file('earlier.edf');
  writeEdf(earlier, lennoxGastautEeg({ seconds: 30, seed: 1 }).recording, {
    startTime: '2023-01-01T10:00:00',
  });
  const { id } = await app.call(studiesApi.openFile, { path: earlier, studyId: app.studyId });
  const spike = (onset, status) => ({ onset, duration: 0, label: 'spike', status });
  await app.call(eventsApi.edit, {
    recordingId: app.recordingId,
    description: 'Mark',
    add: [
      spike(1, 'marked'),
      spike(2, 'accepted'),
      spike(3, 'proposed'),
      spike(4, 'rejected'),
      ...['wicket spikes', 'no spikes'].map((label) => ({ onset: 9, duration: 0, label })),
    ],
  });
  await app.call(eventsApi.edit, {
    recordingId: id,
    description: 'Mark',
    add: [{ onset: 5, duration: 1.5, label: 'GPFA' }],
  });
  expect(await app.call(followUpApi.of, { studyId: app.studyId })).toMatchObject([
    { name: 'earlier', spikesPerHour: null, gpfaSecondsPerHour: { confirmed: 180, unreviewed: 0 } },
    {
      name: 'routine',
      spikesPerHour: { confirmed: 120, unreviewed: 60 },
      gpfaSecondsPerHour: null,
      alpha: null,
    },
  ]);

  await app.call(eventsApi.edit, {
    recordingId: app.recordingId,
    description: 'Mark',
    add: [{ onset: 20, duration: 30, label: 'seizure' }, spike(25, 'marked')],
  });
  expect((await app.call(followUpApi.of, { studyId: app.studyId }))[1]).toMatchObject({
    searchedSeconds: 30,
    spikesPerHour: { confirmed: 240, unreviewed: 120 },
  });
});

test('follow-up gives no posterior rhythm from EEG that has since been marked as sleep', async () => {
  await using app = await testApplication({ seconds: 30 });
  const { recordingId, studyId } = app;
  const closed = { onset: 0, duration: 30, label: 'eyes closed' };
  const input = { events: [closed], reference: starterReference() };
  await app.call(runsApi.start, { recordingId, analysis: 'alpha', parameters: {}, input });
  expect((await app.call(followUpApi.of, { studyId }))[0].dominantHz.left).toBeGreaterThan(8);
  await app.call(eventsApi.edit, { recordingId, description: 'Mark', add: [{ ...closed, label: 'sleep' }] });
  expect(await app.call(followUpApi.of, { studyId })).toMatchObject([{ dominantHz: null, alpha: null }]);
});

test('a member’s mark of artefact on one electrode stays on that electrode', async () => {
  await using app = await testApplication({ seconds: 2 });
  const { recordingId } = app;
  const add = [{ onset: 0, duration: 2, label: 'artefact', channels: ['T7'] }];
  await app.call(studiesApi.visit, { recordingId });
  await app.call(eventsApi.edit, { recordingId, description: 'Mark', add });
  const library = new Library(app.folder.file('library'), { readOnly: true });
  const entry = studyEntry(recordingId, '', { library, recordings: new RecordingFiles(library) });
  library.close();
  expect(entry.events).toEqual(add);
});

test("two readers' marks in one recording are compared", async () => {
  await using app = await testApplication({ seconds: 10 });
  const { recordingId } = app;
  for (const [reader, onsets] of [
    ['A', [1, 3]],
    ['B', [1.1, 6]],
  ]) {
    await app.call(settingsApi.set, { owner: '', key: READER_SETTING, value: reader });
    await app.call(eventsApi.edit, {
      recordingId,
      description: 'Mark',
      add: onsets.map((onset) => ({ onset, duration: 0, label: 'spike' })),
    });
  }
  const [first, second] = (await app.call(markupsApi.authors, { recordingId })).map((author) => ({
    recordingId,
    author,
  }));
  expect(
    (await app.call(markupsApi.compare, { first, second, toleranceSeconds: 0.2 })).agreementRate.spike,
  ).toBe(1 / 3);
});

test('proposed spikes are rated blind too, drawn evenly from high, middle and low scores', async () => {
  await using app = await testApplication({ seconds: 150 });
  const { cohortId } = await app.call(cohortsApi.create, { name: 'Spikes' });
  await app.call(cohortsApi.add, { cohortId, from: { recordingIds: [app.recordingId] } });
  const [{ members }] = await app.call(cohortsApi.list);
  await app.call(cohortsApi.update, { cohortId, members: [{ ...members[0], group: 'focal' }] });
  const request = { cohortId, raters: ['A', 'B'], analysis: 'spikes', perCluster: 2 };
  await expect(app.call(ratingApi.begin, request)).rejects.toThrow('Compare spikes first');
  await app.call(cohortRunsApi.start, { cohortId, analysis: 'spikes', parameters: {} });
  await app.call(ratingApi.begin, request);

  const [{ id: roundId, events }] = await app.call(ratingApi.rounds, { cohortId });
  const { clip } = await app.call(blindApi.view, { roundId, rater: 0, turn: 0, montage: 'average' });
  expect([events, clip.event.onset - clip.page.onset]).toEqual([6, 2]);
  for (let turn = 0; turn < 2 * events; turn++) {
    const answer = { subjectType: 'focal', eventType: 'discharge' };
    await app.call(blindApi.answer, { roundId, rater: turn % 2, turn: turn >> 1, ...answer });
  }
  const { clusters, key } = await app.call(ratingApi.results, { roundId });
  expect(clusters.map(({ answers }) => answers)).toEqual([4, 4, 4]);
  const [, , , , onset] = key.rows.find((row) => row.includes('highest third'));
  expect(app.truth.some((event) => /spike/.test(event.label) && Math.abs(event.onset - onset) < 0.1)).toBe(
    true,
  );
});
