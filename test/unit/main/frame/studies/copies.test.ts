import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startApplication } from '../../../../../src/main/entry/application.ts';
import { routineEeg } from '../../../../../src/core/simulate/routine.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { unwrap } from '../../../../../src/shared/outcome.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { pdfPages } from '../../../../support/pdf.ts';

/** A recording with one copy in its study's folder, and one that was relinked to a file outside. */
function studyWithCopies() {
  const folder = scratchFolder();
  writeEdf(folder.file('routine.edf'), routineEeg({ seconds: 30, seed: 1 }).recording, {});
  const library = new Library(folder.file('library'));
  const files = new RecordingFiles(library);
  const original = files.link(describeFile(folder.file('routine.edf')));
  const { id: parentId, studyId } = original;
  const [kept, outside] = [
    [join(library.studyFolder(studyId), 'copy.edf'), 'routine, cleaned'],
    [folder.file('outside.edf'), 'routine, after ICA'],
  ].map(([path, name]) => {
    copyFileSync(original.path, path);
    return files.link(describeFile(path), { studyId, parentId, name });
  });
  library.close();
  const application = startApplication(library.folder, { kind: 'browser', push() {}, reveal() {} });
  return {
    original,
    kept,
    outside,
    call: async (endpoint, input) => unwrap(await application.call(endpoint.name, input)),
    [Symbol.asyncDispose]: () => application.close().then(folder[Symbol.dispose]),
  };
}

test("removing a recording deletes its copies in the study's folder, and no other file", async () => {
  await using study = studyWithCopies();
  const { original, kept, outside, call } = study;
  await call(studiesApi.removeRecording, { recordingId: original.id });
  expect([original, kept, outside].map(({ path }) => existsSync(path))).toEqual([true, false, true]);
});

test('the report says which version of a recording each finding is of', async () => {
  await using study = studyWithCopies();
  const { original, kept, outside, call } = study;
  for (const { id } of [original, kept, outside])
    await call(runsApi.start, {
      recordingId: id,
      analysis: 'spindles',
      parameters: {},
      input: { events: [] },
    });
  const { bytes } = await call(reportApi.preview, { studyId: original.studyId, anonymised: true });
  expect((await pdfPages(bytes)).join(' ')).toMatch(
    /Sleep spindles – original.*Sleep spindles – cleaned.*Sleep spindles – after ICA/,
  );
});

test("a copy is out of date once its original's polarity is reversed, but not for a bad channel", async () => {
  await using study = studyWithCopies();
  const { original, call } = study;
  const warningsAfter = async (corrections) => {
    await call(studiesApi.correct, { recordingId: original.id, corrections });
    return (await call(reportApi.preview, { studyId: original.studyId, anonymised: false })).warnings;
  };
  expect(await warningsAfter({ channels: { 0: { bad: true } } })).toEqual([]);
  expect((await warningsAfter({ invert: true }))[0]).toMatch(/^routine, cleaned: This copy was made before/);
});
