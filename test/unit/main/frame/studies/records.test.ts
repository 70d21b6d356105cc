import { readFileSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { systemAccount } from '../../../../../src/main/frame/studies/reader.ts';
import { checkRecords } from '../../../../../src/main/frame/studies/seals.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { settingsApi } from '../../../../../src/shared/api/session.ts';
import { testApplication } from '../../../../support/application.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { pdfPages } from '../../../../support/pdf.ts';

function tamper(path: string, sql: string) {
  new Sqlite(path)
    .exec(`DROP TRIGGER IF EXISTS auditLogKeepsRows; DROP TRIGGER IF EXISTS auditLogKeepsValues; ${sql}`)
    .close();
}

test.each([
  ['', []],
  ["UPDATE auditLog SET author = 'Another' WHERE id = 1", [/1 changed or added entry/]],
  ['DELETE FROM auditLog WHERE id = 1', [/lost 1 entry/]],
  ["INSERT INTO auditLog VALUES (NULL, NULL, 'noon', 'Another', 'Mark')", [/1 changed or added entry/]],
  ['DELETE FROM auditLog WHERE id = 1; DELETE FROM seals WHERE id = 1', [/chain .* is broken/]],
  ['DELETE FROM auditLog WHERE id = 2; DELETE FROM seals WHERE id = 3', [/chain .* is broken/]],
  ["UPDATE signedReports SET pdf = x'00'", [/version 1 .* not as it was signed/]],
  ["UPDATE signedReports SET signedBy = 'Another'", [/version 1 .* not as it was signed/]],
  ['DELETE FROM signedReports', [/version 1 .* removed/]],
])('the check finds what %j did', (sql, faults) => {
  using folder = scratchFolder();
  const library = new Library(folder.path);
  const studyId = library.studies.create({ name: '', code: '', birthDate: '', sex: '' }, true);
  const signature = { version: 1, signedBy: 'Reader A', signedAt: new Date().toISOString() };
  library.reports.keepSigned(studyId, signature, '', { bytes: Uint8Array.of(1), pages: 1, warnings: [] });
  tamper(library.database.path, sql);
  expect(checkRecords(library.database).faults).toEqual(faults.map((fault) => expect.stringMatching(fault)));
  library.deleteStudy(studyId);
  if (!sql) expect(checkRecords(library.database).faults).toEqual([]);
  library.close();
});

test('an anonymised copy says what was signed, and a changed PDF is withheld, here and after a journey', async () => {
  await using app = await testApplication({ patient: { name: 'Quillfeather' } });
  const { call, studyId, recordingId, folder } = app;
  const add = [5, 20].map((onset) => ({ onset, duration: 0, label: 'spike' }));
  await call(eventsApi.edit, { recordingId, description: 'Mark', add });
  const value = {
    impression: 'Quillfeather has spikes, as Dr Okafor thought.',
    referrer: 'Dr Okafor, Neurology',
  };
  await call(settingsApi.set, { owner: studyId, key: 'report', value });
  const preview = (anonymised = false) => call(reportApi.preview, { studyId, anonymised });
  const { digest, warnings } = await preview();
  await call(reportApi.sign, { studyId, signedBy: 'Reader A', digest, warnings });
  const path = folder.file('out');
  const copy = (await preview(true)).bytes;
  expect((await pdfPages(copy.slice())).join(' ')).toMatch(
    /\[removed\] has spikes, as Dr \[removed\].*copy of signed version 1/,
  );

  // Set afresh without its recording, it would lose its figures.
  rmSync(app.path);
  await call(reportApi.export, { studyId, anonymised: true, path });
  expect(readFileSync(path).equals(copy)).toBe(true);
  const travel = async () => {
    const packed = await call(libraryApi.pack, {
      path: folder.file('bundle'),
      studyId,
      withRecordings: false,
    });
    return { ...packed, studyId: await call(libraryApi.importBundle, { path: folder.file('bundle') }) };
  };
  await call(reportApi.exportSigned, {
    studyId: (await travel()).studyId,
    version: 1,
    path,
    anonymised: true,
  });
  expect(readFileSync(path).equals(copy)).toBe(true);
  expect((await call(libraryApi.checkRecords)).faults).toEqual([]);

  tamper(folder.file('library', 'studies.sqlite'), "UPDATE signedReports SET pdf = x'00'");
  const changed = /changed in the database since it was signed/;
  await expect(call(reportApi.export, { studyId, anonymised: false, path })).rejects.toThrow(changed);
  expect(await preview()).toMatchObject({
    signature: null,
    warnings: expect.arrayContaining([expect.stringMatching(changed)]),
  });
  const imported = await travel();
  expect(imported.warnings).toHaveLength(2);
  await expect(call(reportApi.exportSigned, { studyId: imported.studyId, version: 1, path })).rejects.toThrow(
    changed,
  );
  const backup = await call(libraryApi.pack, {
    path: folder.file('backup'),
    studyId: null,
    withRecordings: false,
  });
  expect(backup.warnings).toHaveLength(3);
});

test("each reader undoes only their own steps, under their own name, and never another's later work", async () => {
  await using app = await testApplication({ seconds: 10 });
  const { recordingId } = app;
  const [a, b] = ['Reader A', ''].map(
    (reader) =>
      (endpoint, input = {}) =>
        app.call(endpoint, { recordingId, description: 'Mark', ...input }, reader),
  );
  const mark = (by, ...onsets) =>
    by(eventsApi.edit, { add: onsets.map((onset) => ({ onset, duration: 0, label: 'spike' })) });
  const onsets = async () => (await a(eventsApi.list)).events.map(({ onset }) => onset);
  const { put } = await mark(a, 1, 2);
  expect((await b(eventsApi.list)).history.undo).toBeNull();
  await mark(b, 3);
  await b(eventsApi.edit, { update: [{ id: put[1].id, onset: 2.5 }] });
  await a(eventsApi.undo);
  expect(await onsets()).toEqual([2.5, 3]);
  expect(await a(libraryApi.auditLog, { studyId: null, limit: 2 })).toMatchObject([
    { action: 'Undo: Mark', author: 'Reader A' },
    { author: systemAccount() },
  ]);
  await mark(b, 4);
  await a(eventsApi.redo);
  expect(await onsets()).toEqual([1, 2.5, 3, 4]);

  await b(eventsApi.edit, { remove: [put[0].id] });
  await expect(a(eventsApi.undo)).rejects.toThrow(/Another reader has changed those events/);
  expect((await a(eventsApi.list)).history.undo).toBeNull();
});
