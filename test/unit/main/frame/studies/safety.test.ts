import { spawnSync } from 'node:child_process';
import {
  chmodSync,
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
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { inlineContext } from '../../../../../src/core/analysis.ts';
import { InputError } from '../../../../../src/core/errors.ts';
import packJob from '../../../../../src/main/frame/archive/pack-archive.job.ts';
import { explain } from '../../../../../src/main/frame/failures.ts';
import analyseJob from '../../../../../src/main/frame/jobs/analyse.job.ts';
import { Database } from '../../../../../src/main/frame/studies/database.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { LIBRARY, PICKER_FOLDER_SETTING, settingsApi } from '../../../../../src/shared/api/session.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';
import { cli, cliJson, LAUNCHER } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { makeFullStudy, SIMULATED_PATIENT, writeSmallRecording } from '../../../../support/full-study.ts';

const isWindows = process.platform === 'win32';
const NOBODY = 65_534;
const spikes = (count: number) =>
  Array.from({ length: count }, (_, onset) => ({ onset, duration: 0, label: 'spike' }));

/** A closed library with one recording and three marks. */
function smallLibrary() {
  const scratch = scratchFolder();
  const [folder, path] = [scratch.file('library'), scratch.file('simulated.edf')];
  writeSmallRecording(path);
  const library = new Library(folder);
  const { id } = new RecordingFiles(library).link(describeFile(path));
  library.events.edit(id, { description: 'Mark', add: spikes(3) });
  library.close();
  const marks = () => {
    const opened = new Library(folder);
    const { length } = opened.events.all(id);
    opened.close();
    return length;
  };
  const launch = () => cli('--browser', '--no-open', '--data-dir', folder);
  return { ...scratch, folder, path, id, marks, launch, database: join(folder, 'studies.sqlite') };
}

function failureOf(work: () => unknown) {
  try {
    return work();
  } catch (error) {
    return explain(error);
  }
}

const refusal = (message: RegExp) => ({ kind: 'input', message: expect.stringMatching(message) });
const exit2 = (message: RegExp) => ({ status: 2, stderr: expect.stringMatching(message) });

/** Permissions mean nothing to the superuser, so a suite that runs as root steps down for the while. */
async function whileReadOnly(folder: string, work: () => unknown) {
  const isRoot = process.geteuid!() === 0;
  const paths = [folder, ...readdirSync(folder).map((name) => join(folder, name))];
  chmodSync(join(folder, '..'), 0o755);
  for (const path of paths) chmodSync(path, 0o555);
  if (isRoot) process.seteuid!(NOBODY);
  try {
    await work();
  } finally {
    if (isRoot) process.seteuid!(0);
    for (const path of paths) chmodSync(path, 0o755);
  }
}

test('on a full disk an edit is refused whole, and works once there is room', () => {
  using small = smallLibrary();
  const library = new Library(small.folder);
  const addMany = () => library.events.edit(small.id, { description: 'Import', add: spikes(2000) });
  // SQLite then reports exactly what it does when the disk has no more to give.
  library.database.get('PRAGMA max_page_count = 1');
  expect(failureOf(addMany)).toEqual(refusal(/the disk is full.*Nothing was changed/));
  expect(library.events.list(small.id)).toMatchObject({ events: { length: 3 }, history: { undo: 'Mark' } });
  library.database.get('PRAGMA max_page_count = 1000000');
  addMany();
  library.close();
  expect(small.marks()).toBe(2003);
});

test.skipIf(isWindows)('a backup that runs out of room leaves the earlier one and no scraps', () => {
  using small = smallLibrary();
  const out = small.file('backups', 'library.interictal-backup');
  cliJson('backup', '--out', out, '--data-dir', small.folder);
  const earlier = readFileSync(out);
  // The system refuses to let any file grow past the limit, which is in blocks of 512 bytes.
  for (const blocks of [100, earlier.length / 512]) {
    const command = [
      process.execPath,
      LAUNCHER,
      'backup',
      '--with-recordings',
      '--out',
      out,
      '--data-dir',
      small.folder,
    ];
    const result = spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...command], {
      encoding: 'utf8',
    });
    expect(result).toMatchObject(exit2(/Cannot write .*library\.interictal-backup: .*(full|too large)/));
    expect(readdirSync(small.file('backups'))).toEqual(['library.interictal-backup']);
    expect(readFileSync(out).equals(earlier)).toBe(true);
  }
});

test.skipIf(isWindows)(
  'a read-only folder is refused by name, as a library and as a destination',
  async () => {
    using small = smallLibrary();
    const before = readFileSync(small.database);
    await whileReadOnly(small.folder, async () => {
      expect(failureOf(() => new Library(small.folder))).toEqual(
        refusal(/library.* cannot be opened: .*read-only/),
      );
      expect(failureOf(() => new Library(join(small.folder, 'new')))).toEqual(
        refusal(/new: permission is denied/),
      );
      const request = {
        folder: small.file('other'),
        path: join(small.folder, 'copy'),
        studyId: null,
        withRecordings: false,
      };
      await expect(packJob.run(request, inlineContext())).rejects.toThrow(
        /Cannot write .*copy: permission is denied/,
      );
    });
    expect(readFileSync(small.database).equals(before)).toBe(true);
    expect(small.marks()).toBe(3);
  },
);

test.skipIf(isWindows).each([
  ['is deleted', (path: string) => rmSync(path), /routine\.edf.*deleted/],
  ['is cut short', (path: string) => truncateSync(path, 50_000), /routine\.edf.*shorter/],
])('a recording that %s during an analysis is named, and its study lives on', async (_, harm, message) => {
  await using app = await testApplication({ seconds: 150 });
  const { call, recordingId, path } = app;
  await call(eventsApi.edit, { recordingId, description: 'Mark', add: spikes(3) });
  const original = readFileSync(path);
  let reports = 0;
  const context = inlineContext(1, () => reports++ === 0 && harm(path));
  const parameters = {
    method: 'cc',
    state: 'any',
    epochs: 'all',
    artefactSd: 7.5,
    leastSeconds: 20,
    permutations: 100,
  };
  const analysis = analyseJob.run(
    { analysis: 'network', source: { path }, parameters, input: { events: [] } },
    context,
  );
  await expect(analysis).rejects.toThrow(InputError);
  await expect(analysis).rejects.toThrow(message);
  expect(await call(studiesApi.fileState, { recordingId })).not.toBe('present');
  writeFileSync(app.folder.file('found.edf'), original);
  expect(await call(studiesApi.relink, { recordingId, path: app.folder.file('found.edf') })).toEqual({
    linked: true,
  });
  expect((await call(eventsApi.list, { recordingId })).events).toHaveLength(3);
});

test.each([
  ['a spoilt header', (bytes: Buffer) => bytes.fill(7, 0, 100)],
  ['a spoilt page', (bytes: Buffer) => bytes.fill(7, 3 * 4096, 4 * 4096)],
  ['its end missing', (bytes: Buffer) => bytes.subarray(0, 5 * 4096)],
])('a database with %s is left as it is, spoils no backup, and is mended by one', (_, spoil) => {
  using small = smallLibrary();
  const backup = ['backup', '--out', small.file('backup'), '--data-dir', small.folder];
  cliJson(...backup);
  const damaged = spoil(readFileSync(small.database));
  writeFileSync(small.database, damaged);
  expect(small.launch()).toMatchObject(exit2(/studies\.sqlite is damaged.*Restore a backup/));
  expect(cli(...backup)).toMatchObject(exit2(/damaged/));
  const { replaced } = cliJson('restore', small.file('backup'), '--replace', '--data-dir', small.folder);
  expect(readFileSync(join(replaced, 'studies.sqlite')).equals(damaged)).toBe(true);
  expect(small.marks()).toBe(3);
});

test('a newer database is refused and untouched', () => {
  using small = smallLibrary();
  new Sqlite(small.database).exec('PRAGMA user_version = 999').close();
  const before = readFileSync(small.database);
  expect(small.launch()).toMatchObject(exit2(/written by a newer Interictal/));
  expect(readFileSync(small.database).equals(before)).toBe(true);
});

test('a migration keeps a copy first, and one that fails changes nothing', () => {
  using folder = scratchFolder();
  const path = folder.file('studies.sqlite');
  const first = "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('kept')";
  const second = 'ALTER TABLE notes ADD author TEXT';
  const notesIn = (file: string, migrations: string[]) => {
    const database = new Database(file, { migrations });
    const notes = database.all('SELECT * FROM notes');
    database.close();
    return notes;
  };
  notesIn(path, [first]);
  expect(() => notesIn(path, [first, `${second}; DROP TABLE absent`])).toThrow(/absent/);
  expect(notesIn(path, [first])).toEqual([{ text: 'kept' }]);
  expect(notesIn(path, [first, second])).toEqual([{ text: 'kept', author: null }]);
  expect(notesIn(`${path}.version-1`, [first])).toEqual([{ text: 'kept' }]);
});

test('a second instance is turned away, and the first carries on', () => {
  using small = smallLibrary();
  const library = new Library(small.folder);
  expect(small.launch()).toMatchObject(exit2(/open in another Interictal/));
  cliJson('backup', '--out', small.file('backup'), '--data-dir', small.folder);
  const restore = cli('restore', small.file('backup'), '--replace', '--data-dir', small.folder);
  expect(restore).toMatchObject(exit2(/open in another Interictal/));
  expect(cli('add', small.file('new.edf'), '--data-dir', small.folder)).toMatchObject(
    exit2(/Nothing was added.*watched folder/),
  );
  library.events.edit(small.id, { description: 'Mark', add: spikes(1) });
  library.close();
  expect(small.marks()).toBe(4);
});

test.each([0, 1, 2, 3, 4])('a restore cut short after %i moves is finished at the next start', (done) => {
  using old = smallLibrary();
  using backup = smallLibrary();
  for (const small of [old, backup]) mkdirSync(join(small.folder, 'studies', small.id), { recursive: true });
  mkdirSync(join(backup.folder, 'replaced'));
  const restoring = join(old.folder, 'restoring');
  renameSync(backup.folder, restoring);
  const moves = ['studies', 'studies.sqlite'].flatMap((name) => [
    [join(old.folder, name), join(restoring, 'replaced', name)],
    [join(restoring, name), join(old.folder, name)],
  ]);
  for (const [from, to] of moves.slice(0, done)) renameSync(from, to);

  const library = new Library(old.folder);
  expect(library.events.all(backup.id)).toHaveLength(3);
  library.close();
  const kept = join(
    old.folder,
    readdirSync(old.folder).find((name) => name.startsWith('replaced-'))!,
  );
  expect([old.folder, kept].map((folder) => readdirSync(join(folder, 'studies')))).toEqual([
    [backup.id],
    [old.id],
  ]);
  expect([restoring, join(kept, 'studies.sqlite')].map(existsSync)).toEqual([false, true]);
});

test('the log holds no patient details, and a deleted study leaves none in the library', async () => {
  await using app = await testApplication({ seconds: 10 });
  const path = app.folder.file('Quillfeather SIM-90417.edf');
  writeSmallRecording(path);
  const { studyId, recordingId } = await makeFullStudy(app.call, path);
  const label = 'Mrs Quillfeather (SIM-90417, born 1990-06-01) turns';
  await app.call(eventsApi.edit, {
    recordingId,
    description: `Mark ${label}`,
    add: [{ onset: 1, duration: 0, label }],
  });
  await app.call(eventsApi.undo, { recordingId });
  await app.call(libraryApi.pack, { path: app.folder.file('Quillfeather'), studyId, withRecordings: true });
  await app.call(settingsApi.set, { owner: LIBRARY, key: PICKER_FOLDER_SETTING, value: 'Quillfeather' });
  await app.call(studiesApi.remove, { studyId });

  const actions = (await app.call(libraryApi.auditLog, { studyId })).map(({ action }) => action);
  expect(actions.slice(0, 3)).toEqual([
    'Delete the study',
    'Export the study, with recordings',
    'Undo: Mark Mrs X (X, born X) turns',
  ]);
  // Another process reads the files, since closing one here would drop this process's locks on it.
  const search = `for (const name of fs.readdirSync('.', { recursive: true }))
    if (fs.statSync(name).isFile() && name !== 'writer.lock') process.stdout.write(fs.readFileSync(name))`;
  const everything = spawnSync(process.execPath, ['-e', search], {
    cwd: app.folder.file('library'),
    encoding: 'latin1',
    maxBuffer: 2 ** 26,
  }).stdout;
  expect(everything).toContain('Delete the study');
  for (const detail of ['Quillfeather', SIMULATED_PATIENT.code, SIMULATED_PATIENT.birthDate]) {
    expect(everything.includes(detail), detail).toBe(false);
  }
});

test('the log refuses changes', () => {
  using small = smallLibrary();
  const database = new Database(small.database);
  for (const sql of ['DELETE FROM auditLog', "UPDATE auditLog SET author = 'someone else'"]) {
    expect(() => database.run(sql)).toThrow(/append-only/);
  }
  database.close();
});
