import { renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { edfBytes } from '../../../../support/odd-files.ts';
import {
  curryFiles,
  eeglabFiles,
  mffFiles,
  nihonKohdenFiles,
  persystFiles,
  writeFiles,
} from '../../../../support/vendor-files.ts';

test("other systems' recordings are relinked when moved, and travel whole in a bundle", async () => {
  await using app = await testApplication({ seconds: 10 });
  const sets = [mffFiles(), nihonKohdenFiles(), persystFiles(), curryFiles(), eeglabFiles()];
  for (const files of sets) writeFiles(app.folder.file('before'), files);
  const names = sets.map((files) => Object.keys(files).at(-1));
  const added = [];
  for (const name of names)
    added.push(
      await app.call(studiesApi.openFile, { path: app.folder.file('before', name), studyId: app.studyId }),
    );
  expect(added.map(({ name }) => name)).toEqual(names.map(() => 'odd'));

  renameSync(app.folder.file('before'), app.folder.file('after'));
  for (const [index, { id }] of added.entries()) {
    expect(await app.call(studiesApi.fileState, { recordingId: id })).toBe('missing');
    await app.call(studiesApi.relink, {
      recordingId: id,
      path: app.folder.file('after', names[index]),
      acceptChange: false,
    });
  }
  const path = app.folder.file('all.interictal-study');
  await app.call(libraryApi.pack, { path, studyId: app.studyId, withRecordings: true });
  rmSync(app.folder.file('after'), { recursive: true });

  await using other = await testApplication({ seconds: 11 });
  await other.call(libraryApi.importBundle, { path });
  const { recordings } = (await other.call(studiesApi.list)).find((study) => study.recordings.length > 1);
  for (const { header, fingerprint } of added) {
    const copy = recordings.find((recording) => recording.fingerprint === fingerprint);
    expect(describeFile(copy.path)).toMatchObject({ header, fingerprint });
  }
});

test('contacts that an earlier release stored as scalp electrodes are recognised', () => {
  using folder = scratchFolder();
  writeFiles(folder.path, {
    'depth.edf': edfBytes({ signals: ['O1', 'O2', 'O3', 'O4'].map((label) => ({ label })) }),
  });
  const file = describeFile(folder.file('depth.edf'));
  const old = file.header.channels.map((channel) => ({ ...channel, contact: undefined, electrode: 'O1' }));
  const library = new Library(folder.file('library'));
  const files = new RecordingFiles(library);
  const { id } = files.link({ ...file, header: { ...file.header, channels: old } });
  files.rejudgeLabels(id);
  expect(library.studies.recording(id).header.channels).toEqual(file.header.channels);
  library.close();
});
