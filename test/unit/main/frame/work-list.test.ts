import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { writeBrainVision, writeEdf } from '../../../../src/main/frame/files/write-recording.ts';
import { Disk } from '../../../../src/main/frame/jobs/disk.ts';
import { Library } from '../../../../src/main/frame/studies/library.ts';
import { RecordingFiles } from '../../../../src/main/frame/studies/recording-files.ts';
import {
  FolderWatch,
  STILL_MS,
  WATCHED_FOLDER_SETTING,
} from '../../../../src/main/frame/work-list/folder-watch.ts';
import { joinStudies } from '../../../../src/main/frame/work-list/join-studies.ts';
import { eventsApi } from '../../../../src/shared/api/events.ts';
import { settingsApi } from '../../../../src/shared/api/session.ts';
import { studiesApi } from '../../../../src/shared/api/studies.ts';
import { workListApi } from '../../../../src/shared/api/work-list.ts';
import { inOrder, nextStudy, USUAL_ORDER } from '../../../../src/shared/first-pass/work-order.ts';
import { areSame } from '../../../../src/shared/other-patient.ts';
import { testApplication } from '../../../support/application.ts';
import { scratchFolder } from '../../../support/data.ts';
import { failing } from '../../../support/system-errors.ts';

const PATIENT = { name: 'Test Alpha', code: 'H-1042', birthDate: '1980-02-03', sex: 'F' };

function write(path, seed, patient = undefined) {
  writeEdf(path, routineEeg({ seconds: 12, seed }).recording, { patient, startTime: '2024-03-05T09:14:00' });
  return path;
}

test('a folder is added past its broken file and closed folder, and adding it again adds nothing', async () => {
  await using app = await testApplication({ seconds: 12 });
  mkdirSync(app.folder.file('in/closed'), { recursive: true });
  writeFileSync(app.folder.file('in/a.edf'), 'not a recording');
  write(app.folder.file('in/b.edf'), 2);
  write(app.folder.file('in/ward/2024/03/05/c.edf'), 3);
  write(app.folder.file('in/$RECYCLE.BIN/d.edf'), 4);
  const closed = app.folder.file('in/closed');
  using _refusal = failing('readdirSync', 'EACCES', (path) => path === closed);
  const paths = [app.folder.file('in')];
  const failed = [
    { file: closed, reason: `Cannot read ${closed}: permission is denied.` },
    { file: app.folder.file('in/a.edf'), reason: expect.stringContaining('a.edf') },
  ];
  expect(await app.call(workListApi.add, { paths })).toEqual({ added: 2, known: 0, failed });
  expect(await app.call(workListApi.add, { paths })).toEqual({ added: 0, known: 2, failed });
  expect(await app.call(workListApi.refused)).toEqual(failed);

  await app.call(studiesApi.visit, { recordingId: app.recordingId }, 'Reader One');
  const listed = await app.call(workListApi.list);
  expect(
    listed.map(({ status, reader, recordings }) => [status, reader, recordings[0].durationSeconds]),
  ).toEqual([
    ['reading', 'Reader One', 12],
    ['new', '', 12],
    ['new', '', 12],
  ]);
});

test("a known patient's second recording is offered, and joins with its events only when asked", async () => {
  await using app = await testApplication({ seconds: 12, patient: PATIENT });
  const open = (name, seed) =>
    app.call(studiesApi.openFile, { path: write(app.folder.file(name), seed, PATIENT) });
  const second = await open('second.edf', 2);
  const offers = async () =>
    JSON.parse(await app.call(workListApi.listAsJson)).map(({ samePatientAs }) => samePatientAs?.id);
  expect(await offers()).toEqual([undefined, app.studyId]);

  const add = [{ onset: 3, duration: 0, label: 'spike' }];
  await app.call(eventsApi.edit, { recordingId: second.id, description: 'Mark', add });
  await app.call(workListApi.answerOffer, { studyId: second.studyId, joins: true });
  const [joined, ...others] = await app.call(workListApi.list);
  expect(JSON.parse(await app.call(workListApi.listAsJson))).toEqual([joined, ...others]);
  expect([joined.recordings.map(({ id }) => id), others]).toEqual([[app.recordingId, second.id], []]);
  expect(joined.findings).toMatchObject([{ kind: 'discharges', confirmed: 1 }]);

  const third = await open('third.edf', 3);
  const answer = (joins) => app.call(workListApi.answerOffer, { studyId: third.studyId, joins });
  for (const value of [
    { notes: { sleep: 'Drowsiness only.' } },
    { edits: [{ id: 'slowing', isAccepted: true }] },
  ]) {
    await app.call(settingsApi.set, { owner: third.studyId, key: 'report', value });
    await expect(answer(true)).rejects.toThrow('a report of its own');
  }
  await answer(false);
  expect(await offers()).toEqual([undefined, undefined]);
});

test('a summary that another release made is due again', () => {
  using folder = scratchFolder();
  const library = new Library(folder.file('library'));
  using _library = { [Symbol.dispose]: () => library.close() };
  const { studies, workList, database } = library;
  const studyId = studies.create(PATIENT, false);
  const summary = { findings: [], isAsSigned: false };
  workList.keepSummary(studyId, summary);
  expect(workList.unsummarised()).toEqual([]);
  database.run('UPDATE workList SET summary = ?', JSON.stringify(summary));
  expect(workList.unsummarised()).toEqual([studyId]);
});

test('a recording that lies in its study’s folder is joined with all of its files', async () => {
  using folder = scratchFolder();
  const library = new Library(folder.file('library'));
  using _library = { [Symbol.dispose]: () => library.close() };
  const [studyId, intoId] = [1, 2].map(() => library.studies.create(PATIENT, false));
  const path = `${library.studyFolder(studyId)}/source-1/a.vhdr`;
  writeBrainVision(path, routineEeg({ seconds: 2, seed: 1 }).recording);
  const files = new RecordingFiles(library);
  const { id } = await files.add(path, { studyId });
  joinStudies(library, studyId, intoId);
  expect([library.studies.recording(id).studyId, await files.state(id)]).toEqual([intoId, 'present']);
});

test.each([
  [{ name: 'ALPHA, Test' }, true],
  [{ code: 'EEG-77' }, true],
  [{ name: '', birthDate: '' }, true],
  [{ birthDate: '1981-02-03' }, false],
  [{ name: 'Other Beta' }, false],
  [{ code: '', birthDate: '' }, false],
])('a patient who differs in %j is taken for the same: %s', (change, isSame) => {
  expect(areSame(PATIENT, { ...PATIENT, ...change })).toBe(isSame);
});

test('anonymised files are not taken for one patient', () => {
  const nobody = { name: 'Anonymous', code: '0000', birthDate: '1900-01-01', sex: '' };
  expect(areSame(nobody, nobody)).toBe(false);
});

test('possible seizures come first, and the next study is never signed or another reader’s', () => {
  const study = (id, status, kind = undefined, reader = '') => ({
    id,
    status,
    reader,
    createdAt: '2024-01-01T00:00:00Z',
    findings: kind ? [{ kind, proposed: 1, confirmed: 0 }] : [],
    recordings: [{ openedAt: '2024-01-01T00:00:00Z' }],
  });
  const ordered = inOrder(
    [
      study('signed', 'signed', 'seizure'),
      study('mine', 'reading', undefined, 'A'),
      study('plain', 'ready'),
      study('spikes', 'ready', 'discharges'),
      study('theirs', 'reading', 'seizure', 'B'),
      study('seizure', 'ready', 'seizure'),
    ],
    USUAL_ORDER,
  );
  expect(ordered.map(({ id }) => id)).toEqual(['seizure', 'theirs', 'spikes', 'plain', 'mine', 'signed']);
  expect(nextStudy(ordered, 'A', 'seizure').id).toBe('spikes');
  const opened = ordered.filter(({ status }) => status !== 'ready');
  expect([nextStudy(opened, 'A').id, nextStudy(opened, 'A', 'mine')]).toEqual(['mine', undefined]);
});

test('the watched folder adds a recording once, when it has finished copying', async () => {
  using folder = scratchFolder();
  mkdirSync(folder.file('in'));
  const bytes = readFileSync(write(folder.file('whole.edf'), 1));
  const library = new Library(folder.file('library'));
  library.settings.set('', WATCHED_FOLDER_SETTING, folder.file('in'));
  const services = {
    library,
    recordings: new RecordingFiles(library),
    refusedFiles: new Map(),
    changed() {},
  };
  const watch = new FolderWatch(services, () => new Disk());
  let now = 0;
  const lengthsAfter = async (stillMs) => {
    await watch.look(now);
    await watch.look((now += stillMs));
    return library.studies
      .list()
      .flatMap(({ recordings }) => recordings.map(({ header }) => header.durationSeconds));
  };
  try {
    const half = bytes.length >> 1;
    writeFileSync(folder.file('in/a.edf'), bytes.subarray(0, half));
    writeFileSync(folder.file('in/broken.edf'), 'not a recording');
    expect(await lengthsAfter(STILL_MS.whole)).toEqual([]);
    expect(services.refusedFiles.size).toBe(0);

    // A copy that stalls for long is taken as it is, and replaced when it goes on.
    expect(await lengthsAfter(STILL_MS.doubtful)).toEqual([5]);
    expect([...services.refusedFiles.keys()]).toEqual([folder.file('in/broken.edf')]);
    appendFileSync(folder.file('in/a.edf'), bytes.subarray(half));
    expect(await lengthsAfter(STILL_MS.whole - 1)).toEqual([5]);
    expect(await lengthsAfter(1)).toEqual([12]);

    const [{ id }] = library.studies.list()[0].recordings;
    library.events.edit(id, { description: 'Mark', add: [{ onset: 3, duration: 0, label: 'spike' }] });
    write(folder.file('in/a.edf'), 2);
    await lengthsAfter(STILL_MS.whole);
    expect(library.events.all(id)).toHaveLength(1);

    library.deleteStudy(library.studies.list()[0].id);
    expect(await lengthsAfter(STILL_MS.doubtful)).toEqual([]);
  } finally {
    await watch.close();
    library.close();
  }
});
