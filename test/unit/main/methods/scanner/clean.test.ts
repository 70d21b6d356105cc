import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { inlineContext } from '../../../../../src/core/analysis.ts';
import { CancelledError } from '../../../../../src/core/errors.ts';
import { cleanParameters } from '../../../../../src/core/scanner/parameters.ts';
import { hasGradientArtefact } from '../../../../../src/core/scanner/volumes/find-scanning.ts';
import { startApplication } from '../../../../../src/main/entry/application.ts';
import { openRecording } from '../../../../../src/main/frame/files/open-recording.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import cleanJob from '../../../../../src/main/methods/scanner/clean.job.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { fmriApi } from '../../../../../src/shared/fmri/api.ts';
import { scannerApi } from '../../../../../src/shared/scanner/api.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { unwrap } from '../../../../../src/shared/outcome.ts';
import { failing } from '../../../../support/system-errors.ts';
import { testApplication } from '../../../../support/application.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { hasData, scratchFolder } from '../../../../support/data.ts';
import { COARSE_GRID, smallRun, writeRun } from '../../../../support/fmri.ts';
import { scalpInScanner } from '../../../../support/scanner-scalp.ts';
import { largestDifference } from '../../../../support/numbers.ts';
import { beatScore, residualUv, writeScannerFile } from '../../../../support/scanner.ts';

const inputs = scratchFolder();
afterAll(() => inputs[Symbol.dispose]());
const path = inputs.file('raw.vhdr');
const { truth, volumes, beats } = writeScannerFile(path);

test('the command writes a copy on the same time line, whatever the number of threads', () => {
  using folder = scratchFolder();
  const [result] = ['1', '2'].map((threads) =>
    cliJson('clean', path, '--out', folder.file(`${threads}.edf`), '--threads', threads),
  );
  expect(largestDifference(result.volumes, volumes)).toBeLessThan(0.001);
  expect(beatScore(result.beats, beats, 0.01).f1).toBe(1);
  expect(result.quality.afterUv).toBeLessThan(result.quality.beforeUv / 3);
  expect(readFileSync(folder.file('1.edf')).equals(readFileSync(folder.file('2.edf')))).toBe(true);

  const copy = openRecording({ path: folder.file('1.edf') });
  const count = (wanted: string) => copy.annotations().filter(({ label }) => label === wanted).length;
  expect(copy).toMatchObject({ durationSeconds: 60, startTime: '2025-01-02T03:04:05', simulated: true });
  expect(['volume', 'heartbeat', 'eyes closed'].map(count)).toEqual([volumes.length, beats.length, 1]);
  expect(residualUv(copy, truth, { onset: 1, duration: 58 })).toBeLessThan(6);
  expect(hasGradientArtefact(copy, copy.annotations())).toBe(false);
  copy.close();
});

test('a command says that uncleaned EEG needs cleaning, and gives no finding', () => {
  expect(cli('patterns', path)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/raw\.vhdr: .*gradient artefact.*interictal clean/),
  });
});

test('the command refuses a name that is not EDF, and a rate out of range', () => {
  expect(cli('clean', path, '--out', inputs.file('raw.eeg'))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/raw\.eeg.*\.edf/),
  });
  expect(cli('clean', path, '--out', inputs.file('x.edf'), '--rate', '5')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--rate'),
  });
});

test.for([0.3, 0.95])('cancelling at %f of the way leaves no file', async (share) => {
  using folder = scratchFolder();
  const context = inlineContext(1, (fraction) => {
    if (fraction > share) throw new CancelledError();
  });
  const request = {
    source: { path },
    outputPath: folder.file('copy.edf'),
    parameters: cleanParameters.parse({}),
  };
  await expect(cleanJob.run(request, context)).rejects.toThrow(CancelledError);
  expect(readdirSync(folder.path)).toEqual([]);
});

test("in a study, cleaning again replaces the copy and keeps the reader's beats and bad channels", async () => {
  await using app = await testApplication({ seconds: 10 });
  const { id: recordingId } = await app.call(studiesApi.openFile, { path, studyId: app.studyId });
  const noticed = [recordingId, app.recordingId].map((id) =>
    app.call(scannerApi.hasArtefact, { recordingId: id }),
  );
  expect(await Promise.all(noticed)).toEqual([true, false]);
  await app.call(studiesApi.correct, { recordingId, corrections: { channels: { 1: { bad: true } } } });
  const labelled = async (wanted: string) =>
    (await app.call(eventsApi.list, { recordingId })).events.filter(({ label }) => label === wanted);

  const search = (id: string) =>
    app.call(runsApi.start, {
      recordingId: id,
      analysis: 'artefacts',
      parameters: {},
      input: { events: [] },
    });
  await expect(search(recordingId)).rejects.toThrow(/gradient artefact.*Clean it first/);

  const first = await app.call(scannerApi.clean, { recordingId });
  await expect(search(recordingId)).rejects.toThrow(/Change to its cleaned copy/);
  expect(await search(first.id)).toMatchObject({ recordingId: first.id });
  expect(first.parentId).toBe(recordingId);
  expect(first.header.channels.map(({ bad }) => bad)).toEqual([false, true, false, false, false]);
  await app.call(eventsApi.edit, {
    recordingId,
    description: 'Remove',
    remove: [(await labelled('heartbeat'))[5].id],
  });

  const second = await app.call(scannerApi.clean, { recordingId: first.id });
  const { result, parameters } = await app.call(runsApi.latest, { recordingId: second.id, name: 'clean' });
  expect(parameters).toMatchObject({ pulse: true, motionLoops: false });
  expect([second.id, result.beats.source, result.beats.times.length]).toEqual([
    first.id,
    'reader',
    beats.length - 1,
  ]);
  expect(await labelled('volume')).toHaveLength(volumes.length);
  expect(readdirSync(dirname(second.path))).toHaveLength(1);

  await app.call(scannerApi.clean, { recordingId, findBeatsAgain: true });
  expect(await labelled('heartbeat')).toHaveLength(beats.length);
});

test("cleaning again spares the copy after ICA, and an old copy that lies outside the study's folder", async () => {
  using folder = scratchFolder();
  const library = new Library(folder.file('library'));
  const files = new RecordingFiles(library);
  const { id: parentId, studyId } = files.link(describeFile(path));
  const copies = [
    [join(library.studyFolder(studyId), 'ica.edf'), 'raw, after ICA'],
    [folder.file('outside.edf'), 'raw, cleaned'],
  ].map(([file, name]) => {
    writeEdf(file, truth);
    return files.link(describeFile(file), { studyId, parentId, name });
  });
  library.close();
  const contents = () => copies.map((copy) => readFileSync(copy.path, 'base64'));
  const before = contents();

  const application = startApplication(library.folder, { kind: 'browser', push() {}, reveal() {} });
  const request = { recordingId: parentId, parameters: { pulse: false } };
  const cleaned = await application
    .call(scannerApi.clean.name, request)
    .then(unwrap)
    .finally(() => application.close());
  expect(cleaned.id).toBe(copies[1].id);
  expect(cleaned.path).not.toBe(copies[1].path);
  expect(contents()).toEqual(before);
});

test('cleaning again keeps the new copy while another program holds the old one, which goes later', async () => {
  await using app = await testApplication({ seconds: 1 });
  const { id: recordingId } = await app.call(studiesApi.openFile, { path });
  const clean = () => app.call(scannerApi.clean, { recordingId, parameters: { pulse: false } });
  const old = await clean();
  {
    using _lock = failing('rmSync', 'EBUSY', (file) => file === old.path);
    expect(await app.call(studiesApi.fileState, { recordingId: (await clean()).id })).toBe('present');
  }
  await app.restart();
  expect(readdirSync(dirname(old.path))).toHaveLength(1);
});

test.skipIf(!hasData)(
  'without markers the BOLD run gives the TR, in a study and on the command line',
  async () => {
    await using app = await testApplication({ seconds: 10 });
    const { call, studyId, folder } = app;
    const unmarked = folder.file('scalp.edf');
    writeEdf(unmarked, scalpInScanner().recording, {});
    const bold = writeRun(folder.file('bold.nii'), smallRun({ volumes: 7 }), COARSE_GRID, 1.95);
    const { id: recordingId } = await call(studiesApi.openFile, { path: unmarked, studyId });
    await call(fmriApi.addImages, { studyId, kind: 'bold', paths: [bold] });
    await call(scannerApi.clean, { recordingId, parameters: { pulse: false } });
    const [run] = (await call(fmriApi.overview, { studyId })).runs;
    expect(run).toMatchObject({ problem: null, alignment: { startSeconds: expect.closeTo(6.35, 1) } });
    const flags = ['--bold', bold, '--no-pulse', '--gradient-method', 'allen', '--threads', '1'];
    const { runs, applied } = cliJson('clean', unmarked, '--out', folder.file('out.edf'), ...flags);
    expect([runs[0].trSeconds, applied.gradientMethod]).toEqual([expect.closeTo(1.95, 3), 'allen']);
  },
);
