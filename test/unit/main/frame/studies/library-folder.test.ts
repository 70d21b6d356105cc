import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { studyReport } from '../../../../../src/main/frame/report/study-report.ts';
import { defaultDataFolder } from '../../../../../src/main/frame/studies/data-folder.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { checkRecords } from '../../../../../src/main/frame/studies/seals.ts';
import { CohortStore } from '../../../../../src/main/methods/cohorts/cohort-store.ts';
import { RatingStore } from '../../../../../src/main/methods/cohorts/rating-store.ts';
import { cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { writeSmallRecording } from '../../../../support/full-study.ts';
import { fixturePath, RELEASES } from '../../../../support/releases/fixtures.ts';
import { failing } from '../../../../support/system-errors.ts';

const NAME = 'Quillfeather';

/** A study whose recording lies in its own folder. */
function addStudy(library: Library) {
  const studyId = library.studies.create({ name: NAME, code: '', birthDate: '', sex: '' }, true);
  const path = join(library.studyFolder(studyId), `${NAME}.edf`);
  writeSmallRecording(path);
  return new RecordingFiles(library).link(describeFile(path), { studyId });
}

/** Another process reads them, since closing one here would drop this process's locks on it. */
function databaseFilesHold(folder: string, text: string) {
  const search = `for (const name of fs.readdirSync('.'))
    if (name.startsWith('studies.sqlite') && fs.readFileSync(name).includes(process.argv[1])) console.log(name)`;
  return spawnSync(process.execPath, ['-e', search, text], { cwd: folder, encoding: 'utf8' }).stdout.trim();
}

test('on Windows a new library is local, and one in the roaming profile is still found', () => {
  using folder = scratchFolder();
  const environment = { LOCALAPPDATA: folder.file('Local'), APPDATA: folder.file('Roaming') };
  const [local, roaming] = ['Local', 'Roaming'].map((name) => folder.file(name, 'Interictal', 'Library'));
  expect(defaultDataFolder('win32', environment)).toBe(local);
  new Library(roaming).close();
  expect(defaultDataFolder('win32', environment)).toBe(roaming);
});

test('a library that is renamed keeps its own files, for a backup made before it is next opened too', async () => {
  using folder = scratchFolder();
  const before = new Library(folder.file('before'));
  const { id } = addStudy(before);
  before.close();
  renameSync(before.folder, folder.file('after'));
  cliJson('backup', '--out', folder.file('backup'), '--data-dir', folder.file('after'));
  cliJson('restore', folder.file('backup'), '--data-dir', folder.file('restored'));
  for (const [name, readOnly] of [
    ['after', true],
    ['after', false],
    ['restored', false],
  ]) {
    const library = new Library(folder.file(name), { readOnly });
    expect(library.studies.recording(id).path.startsWith(folder.file(name))).toBe(true);
    expect(await new RecordingFiles(library).state(id)).toBe('present');
    library.close();
  }
});

test.skipIf(process.platform === 'win32')(
  'in a folder that everyone could read, our files are private',
  () => {
    using folder = scratchFolder();
    mkdirSync(folder.file('own'));
    writeFileSync(folder.file('notes.txt'), '');
    for (const path of [folder.path, folder.file('own')]) chmodSync(path, 0o755);
    const libraries = [folder.path, folder.file('own')].map((path) => new Library(path));
    const [, { studyId }] = libraries.map(addStudy);
    cliJson('backup', '--study', studyId, '--out', folder.file('bundle'), '--data-dir', libraries[1].folder);
    const open = readdirSync(folder.path).filter((name) => statSync(folder.file(name)).mode & 0o077);
    for (const library of libraries) library.close();
    expect(open).toEqual(['notes.txt']);
    expect(statSync(folder.path).mode & 0o777).toBe(0o755);
  },
);

test('the files of a deleted study go when their lock does, after a restart too', () => {
  using folder = scratchFolder();
  const library = new Library(folder.path);
  const [first, second] = [addStudy(library), addStudy(library)];
  let locked = [first.studyId, second.studyId];
  using _lock = failing('rmSync', 'EBUSY', (path) => locked.some((id) => path.includes(id)));
  vi.useFakeTimers();
  expect([first, second].map(({ studyId }) => library.deleteStudy(studyId))).toEqual([false, false]);
  locked = [second.studyId];
  vi.runOnlyPendingTimers();
  library.close();
  vi.useRealTimers();
  expect([first, second].map(({ path }) => existsSync(path))).toEqual([false, true]);
  locked = [];
  new Library(folder.path).close();
  expect(readdirSync(folder.file('studies'))).toEqual([]);
});

test("a deleted patient's name leaves the cohorts, and the write-ahead log once a backup has stopped reading it", () => {
  using folder = scratchFolder();
  const library = new Library(folder.path);
  const { id: recordingId, studyId } = addStudy(library);
  const members = [
    { name: NAME, origin: { recordingId }, group: 'a', covariates: {} },
    { name: 'Other', origin: { path: 'other.edf' }, group: 'b', covariates: {} },
  ];
  const [cohorts, ratings] = [new CohortStore(library), new RatingStore(library)];
  cohorts.save({ id: 'cohort', name: 'Cohort', simulated: true, members });
  cohorts.saveRun('cohort', { members, result: { analysis: 'bursts', subjects: [{ name: NAME }] } });
  ratings.begin('cohort', { members, groups: [], items: [], raters: [] });
  const backup = new Sqlite(library.database.path, { readonly: true });
  backup.exec('BEGIN; SELECT * FROM studies');
  vi.useFakeTimers();
  library.deleteStudy(studyId);
  expect(databaseFilesHold(folder.path, NAME)).toContain('-wal');
  backup.close();
  vi.runOnlyPendingTimers();
  vi.useRealTimers();
  expect(databaseFilesHold(folder.path, NAME)).toBe('');
  expect(cohorts.get('cohort').members).toEqual([members[1]]);
  expect(ratings.list('cohort')[0].members.map(({ name }) => name)).toEqual(['Deleted', 'Other']);
  library.close();
});

test("a released library's records are sealed as they stand, and a deletion reaches the copy from before", async () => {
  using folder = scratchFolder();
  cpSync(fixturePath(RELEASES[0], 'library'), folder.path, { recursive: true });
  const library = new Library(folder.path);
  const [{ id, patient }] = library.studies.list();
  expect(checkRecords(library.database)).toEqual({
    faults: [],
    lastDigest: expect.stringMatching(/^\w{64}$/),
  });
  // No anonymised copy was kept then, and one that is set now must not pass for the signed version.
  expect((await studyReport(library, id, true)).request).toMatchObject({
    signature: null,
    notices: [expect.stringMatching(/set afresh/)],
  });
  expect(databaseFilesHold(folder.path, patient.name)).toContain('version-2');
  library.deleteStudy(id);
  expect(databaseFilesHold(folder.path, patient.name)).toBe('');
  expect(existsSync(folder.file('studies.sqlite.version-2'))).toBe(true);
  library.close();
});
