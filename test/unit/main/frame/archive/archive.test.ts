import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inlineContext } from '../../../../../src/core/analysis.ts';
import { CancelledError } from '../../../../../src/core/errors.ts';
import { routineEeg } from '../../../../../src/core/simulate/routine.ts';
import { importBundle } from '../../../../../src/main/frame/archive/adopt.ts';
import packJob from '../../../../../src/main/frame/archive/pack-archive.job.ts';
import { tarEntries, tarHeader } from '../../../../../src/main/frame/archive/tar.ts';
import unpackJob from '../../../../../src/main/frame/archive/unpack-archive.job.ts';
import { writeAtomically } from '../../../../../src/main/frame/files/atomic.ts';
import { withFile } from '../../../../../src/main/frame/files/file-source.ts';
import { writeBrainVision } from '../../../../../src/main/frame/files/write-recording.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { STUDY_TABLES } from '../../../../../src/main/frame/studies/study-rows.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { makeFullStudy, writeSmallRecording } from '../../../../support/full-study.ts';

/** Tables that belong to no one study, and travel only in a backup. */
const LIBRARY_TABLES = [
  'leftovers',
  'shelf',
  'cohorts',
  'cohortRuns',
  'ratingRounds',
  'ratings',
  'workList',
  'firstPasses',
  'watchedFiles',
];

const take = (library: Library, path: string, context = inlineContext()) =>
  importBundle(library, path, (request) => unpackJob.run(request, context));

/** Two libraries. The first has a BrainVision source, a cleaned copy, a folder of volumes and a derived file. */
function twoLibraries() {
  const scratch = scratchFolder();
  const [here, there] = ['here', 'there'].map((name) => new Library(scratch.file(name)));
  const source = scratch.file('sources', 'Ünï code.vhdr');
  writeBrainVision(source, routineEeg({ seconds: 5, seed: 1 }).recording);
  const files = new RecordingFiles(here);
  const { id, studyId } = files.link(describeFile(source));
  const [cleaned, map] = ['cleaned.edf', 'map.nii'].map((name) => join(here.studyFolder(studyId), name));
  writeSmallRecording(cleaned);
  files.link(describeFile(cleaned), { studyId, parentId: id });
  writeFileSync(map, 'a map');
  const volumes = scratch.file('sources', 'volumes');
  mkdirSync(volumes);
  for (const name of ['1.hdr', '1.img', '2.hdr', '2.img']) writeFileSync(join(volumes, name), name);
  const motionFile = scratch.file('sources', 'motion.txt');
  writeFileSync(motionFile, 'six columns');
  const run = here.attachments.add({
    studyId,
    kind: 'bold',
    path: volumes,
    fingerprint: '',
    details: { of: id, settings: { motionFile } },
  });
  here.settings.set(studyId, 'nested', {
    [run.id]: [{ map, values: Float32Array.of(1.5), key: `${id} spikes` }],
  });
  const bundle = scratch.file('out', 'study.interictal-study');
  return {
    scratch,
    here,
    there,
    studyId,
    bundle,
    pack: (withRecordings: boolean, context = inlineContext(), path = bundle) =>
      packJob.run({ folder: here.folder, path, studyId, withRecordings }, context),
    states: (study: string) =>
      Promise.all(
        there.studies.get(study).recordings.map((each) => new RecordingFiles(there).state(each.id)),
      ),
    [Symbol.dispose]() {
      for (const library of [here, there]) library.close();
      scratch[Symbol.dispose]();
    },
  };
}

test('every table travels with its study or is known to belong to the library', () => {
  using two = twoLibraries();
  const tables = two.here.database.all<{ name: string }>(
    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
  );
  expect(tables.map(({ name }) => name).sort()).toEqual(
    [...Object.keys(STUDY_TABLES), ...LIBRARY_TABLES].sort(),
  );
});

test('a bundle with recordings needs nothing from where it came, and its ids and paths still agree', async () => {
  using two = twoLibraries();
  await two.pack(true);
  rmSync(two.scratch.file('sources'), { recursive: true });
  rmSync(two.here.studyFolder(two.studyId), { recursive: true });
  const studyId = await take(two.there, two.bundle);

  expect(await two.states(studyId)).toEqual(['present', 'present']);
  const [original, copy] = two.there.studies.get(studyId).recordings;
  const [run] = two.there.attachments.list(studyId, 'bold');
  expect([copy.parentId, run.details.of]).toEqual([original.id, original.id]);
  expect(readFileSync(run.details.settings.motionFile, 'utf8')).toBe('six columns');
  expect(readdirSync(run.path).sort()).toEqual(['1.hdr', '1.img', '2.hdr', '2.img']);
  const map = join(two.there.studyFolder(studyId), 'map.nii');
  expect(two.there.settings.get(studyId, 'nested')).toEqual({
    [run.id]: [{ map, values: Float32Array.of(1.5), key: `${original.id} spikes` }],
  });
  expect(readFileSync(map, 'utf8')).toBe('a map');
});

test('a bundle without recordings holds no signals, and keeps their paths for relinking', async () => {
  using two = twoLibraries();
  await two.pack(false);
  const studyId = await take(two.there, two.bundle);
  expect(readdirSync(two.there.studyFolder(studyId))).toEqual(['map.nii']);
  expect(await two.states(studyId)).toEqual(['present', 'present']);
  rmSync(two.scratch.file('sources'), { recursive: true });
  expect(await two.states(studyId)).toEqual(['missing', 'present']);
  expect((await two.pack(true)).missing).toHaveLength(3);
});

test('a recording that was removed from an imported study travels in no bundle', async () => {
  using two = twoLibraries();
  await two.pack(true);
  const studyId = await take(two.there, two.bundle);
  two.there.deleteRecording(two.there.studies.get(studyId).recordings[0].id);
  for (const withRecordings of [false, true]) {
    await packJob.run(
      { folder: two.there.folder, path: two.bundle, studyId, withRecordings },
      inlineContext(),
    );
    expect(readFileSync(two.bundle).includes('Ünï code.eeg')).toBe(false);
  }
});

test('a study imported beside itself is whole, still signed, and holds nothing of other studies', async () => {
  await using app = await testApplication({ seconds: 10, patient: { name: 'Otherperson' } });
  const { call, folder } = app;
  writeSmallRecording(folder.file('simulated.edf'));
  const { studyId, recordingId } = await makeFullStudy(call, folder.file('simulated.edf'));
  const history = await call(libraryApi.auditLog, { studyId });
  await call(libraryApi.pack, { path: folder.file('bundle'), studyId, withRecordings: true });
  expect(readFileSync(folder.file('bundle')).includes('Otherperson')).toBe(false);
  const copyId = await call(libraryApi.importBundle, { path: folder.file('bundle') });

  const copy = (await call(studiesApi.list)).find(({ id }) => id === copyId).recordings[0].id;
  const marksOf = async (id) =>
    (await call(eventsApi.list, { recordingId: id })).events.map((event) => ({ ...event, runId: null }));
  const marks = await marksOf(recordingId);
  expect(await marksOf(copy)).toEqual(marks);
  expect((await call(reportApi.preview, { studyId: copyId, anonymised: false })).signature).toMatchObject({
    version: 1,
  });
  const [imported, ...earlier] = await call(libraryApi.auditLog, { studyId: copyId });
  expect(imported.action).toBe('Import the study from a bundle');
  expect(earlier).toEqual(history.map((entry) => ({ ...entry, studyId: copyId })));
  await call(eventsApi.redo, { recordingId: copy });
  await call(eventsApi.edit, {
    recordingId: copy,
    description: 'Mark',
    add: [{ onset: 29, duration: 0, label: 'spike' }],
  });
  expect((await marksOf(copy)).map(({ id }) => id)).toEqual([1, 2, 4]);
  expect(await marksOf(recordingId)).toEqual(marks);
});

test('a restore brings back the library as it was, and sets the newer one aside', async () => {
  await using app = await testApplication({ seconds: 10 });
  const { call, folder, recordingId, studyId } = app;
  const mark = (onset) =>
    call(eventsApi.edit, { recordingId, description: 'Mark', add: [{ onset, duration: 0, label: 'spike' }] });
  await mark(1);
  const path = folder.file('backup');
  const atlas = folder.file('library', 'atlas');
  writeAtomically(join(atlas, 'First', 'names.tsv'), '1\tinsula');
  const { label } = await call(libraryApi.pack, { path, studyId: null, withRecordings: true });
  expect(label.formatVersion).toBe(2);
  await mark(2);
  renameSync(join(atlas, 'First'), join(atlas, 'Second'));
  await expect(call(libraryApi.importBundle, { path })).rejects.toThrow(/Use Restore/);
  rmSync(app.path);

  const kept = new Library(await call(libraryApi.restore, { path }));
  expect(kept.events.all(recordingId)).toHaveLength(2);
  kept.close();
  expect([atlas, join(kept.folder, 'atlas')].map((home) => readdirSync(home))).toEqual([
    ['First'],
    ['Second'],
  ]);
  expect(readFileSync(join(atlas, 'First', 'names.tsv'), 'utf8')).toBe('1\tinsula');
  await mark(3);
  await app.restart();
  expect((await call(eventsApi.list, { recordingId })).events.map(({ onset }) => onset)).toEqual([1, 3]);
  expect(await call(studiesApi.fileState, { recordingId })).toBe('present');
  expect(await call(libraryApi.auditLog, { studyId: null, limit: 2 })).toMatchObject([
    { action: 'Mark', studyId },
    { action: expect.stringMatching(/^Restore the backup of /), studyId: null },
  ]);
});

test('a damaged, cut, newer or foreign file is refused and leaves nothing behind', async () => {
  using two = twoLibraries();
  await two.pack(true);
  const whole = readFileSync(two.bundle);
  const edited = (from: string, to: string) =>
    Buffer.from(whole.toString('latin1').replace(from, to), 'latin1');
  const cases = [
    [edited('a map', 'a mop'), /damaged or was cut short/],
    [edited('SQLite format', 'SQLite formit'), /damaged or was cut short/],
    [whole.subarray(0, whole.length / 2), /damaged or was cut short/],
    [edited('"map.nii"', '"../m.ni"'), /damaged/],
    [edited('"formatVersion": 1', '"formatVersion": 9'), /newer Interictal/],
    [Buffer.from('onset\tduration\n'.repeat(99)), /not an Interictal study bundle/],
    [Buffer.alloc(0), /not an Interictal study bundle/],
  ] as const;
  for (const [bytes, message] of cases) {
    writeFileSync(two.bundle, bytes);
    await expect(async () => take(two.there, two.bundle)).rejects.toThrow(message);
  }
  expect(two.there.studies.list()).toEqual([]);
  expect(readdirSync(join(two.there.folder, 'incoming'))).toEqual([]);
  expect(existsSync(join(two.there.folder, 'studies'))).toBe(false);
});

test('cancelling leaves no file, and a recording or the library is never written over', async () => {
  using two = twoLibraries();
  const cancelling = inlineContext(1, (share) => {
    if (share > 0.9) throw new CancelledError();
  });
  await expect(two.pack(true, cancelling)).rejects.toThrow(CancelledError);
  expect(readdirSync(two.scratch.file('out'))).toEqual([]);
  await expect(two.pack(true, inlineContext(), two.scratch.file('sources', 'Ünï code.eeg'))).rejects.toThrow(
    /never overwritten/,
  );
  await expect(two.pack(true, inlineContext(), two.here.database.path)).rejects.toThrow(/inside the library/);
});

test.skipIf(process.platform === 'win32')(
  "the system's tar reads an archive, and an entry past 8 GiB",
  async () => {
    using two = twoLibraries();
    const list = (path: string) => spawnSync('tar', ['-tvf', path], { encoding: 'utf8' });
    await two.pack(false);
    expect(list(two.bundle)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/interictal\.json\n.*studies\.sqlite\n.*files\/0\n.*contents\.json\n$/),
    });
    // A sparse file, which takes no room.
    const size = 9 * 2 ** 30;
    writeFileSync(two.bundle, tarHeader('files/0', size));
    truncateSync(two.bundle, size + 3 * 512);
    expect(list(two.bundle).stdout).toContain(String(size));
    expect(withFile(two.bundle, (source) => [...tarEntries(source)])).toEqual([
      { name: 'files/0', position: 512, size },
    ]);
  },
);
