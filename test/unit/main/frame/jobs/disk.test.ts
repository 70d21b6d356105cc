import { copyFileSync, existsSync, readdirSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { DEFAULT_VIEW } from '../../../../../src/core/review/page.ts';
import { exchangeApi } from '../../../../../src/shared/api/exchange.ts';
import { filesApi } from '../../../../../src/shared/api/files.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { pagesApi } from '../../../../../src/shared/api/pages.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { writeSmallRecording } from '../../../../support/full-study.ts';
import { callerOf, onShare } from '../../../../support/server.ts';
import { failing } from '../../../../support/system-errors.ts';
import { startServer } from '../../../../support/window.ts';

const pageOf = (recordingId: string) => ({
  recordingId,
  view: DEFAULT_VIEW,
  span: { onset: 0, duration: 10 },
});

test('the main thread never touches a share, whose silence or loss holds up nothing else', async () => {
  using folder = scratchFolder();
  const [shared, local] = [folder.file('share', 'a.edf'), folder.file('b.edf')];
  writeSmallRecording(shared);
  copyFileSync(shared, local);
  const server = await startServer(
    folder.file('library'),
    undefined,
    undefined,
    onShare(folder.file('share')),
  );
  onTestFinished(() => server.stop('SIGKILL'));
  const call = callerOf(server.url);
  const { id: recordingId, studyId } = await call(studiesApi.openFile, { path: shared });
  await call(studiesApi.visit, { recordingId });
  await call(studiesApi.correct, { recordingId, corrections: { invert: true } });
  await call(runsApi.start, { recordingId, analysis: 'overview', parameters: {}, input: null });
  await call(exchangeApi.channels, { recordingId });
  await call(exchangeApi.writeEvents, { recordingId, path: folder.file('share', 'events.tsv'), events: [] });
  await call(filesApi.list, { path: folder.file('share', '.') });
  await call(libraryApi.recordingBytes, { studyId });
  const page = await call(pagesApi.read, pageOf(recordingId));

  writeFileSync(folder.file('share.down'), '');
  await expect(call(pagesApi.read, pageOf(recordingId))).rejects.toThrow(
    /a\.edf has moved or is out of reach/,
  );
  expect(await call(studiesApi.fileState, { recordingId })).toBe('missing');
  rmSync(folder.file('share.down'));
  expect(await call(pagesApi.read, pageOf(recordingId))).toEqual(page);

  writeFileSync(folder.file('share.silent'), '');
  const waiting = call(pagesApi.read, pageOf(recordingId));
  expect(await call(studiesApi.list)).toHaveLength(1);
  expect(await call(exchangeApi.holdsOnlyEvents, { path: local })).toBe(false);
  rmSync(folder.file('share.silent'));
  expect(await waiting).toEqual(page);
  expect(existsSync(folder.file('share.main'))).toBe(false);
});

test('a handle that died while its share was away is replaced unnoticed, and a failure is announced', async () => {
  await using app = await testApplication({ seconds: 10 });
  const read = () => app.call(pagesApi.read, pageOf(app.recordingId));
  const page = await read();
  let failures = 1;
  using _dead = failing('fstatSync', 'EIO', () => failures-- > 0);
  expect(await read()).toEqual(page);
  [failures, app.pushes.length] = [Infinity, 0];
  await expect(read()).rejects.toThrow(/network drive failed/);
  expect(app.pushes).toEqual([{ type: 'changed', topics: ['studies'] }]);
});

test.runIf(process.platform === 'linux')(
  'a file that was paged through is let go before an export replaces it',
  async () => {
    await using app = await testApplication({ seconds: 10 });
    const path = app.folder.file('earlier export.edf');
    writeSmallRecording(path);
    await app.call(pagesApi.read, pageOf((await app.call(studiesApi.openFile, { path })).id));
    const isHeld = () =>
      readdirSync('/proc/self/fd').some(
        (fd) => existsSync(`/proc/self/fd/${fd}`) && readlinkSync(`/proc/self/fd/${fd}`).startsWith(path),
      );
    expect(isHeld()).toBe(true);
    await app.call(exchangeApi.exportRecording, {
      recordingId: app.recordingId,
      path,
      events: [],
      anonymise: false,
      fillGaps: false,
    });
    expect(isHeld()).toBe(false);
  },
);
