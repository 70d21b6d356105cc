import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { settingsApi } from '../../../../../src/shared/api/session.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { workListApi } from '../../../../../src/shared/api/work-list.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { testApplication } from '../../../../support/application.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { writeScannerFile } from '../../../../support/scanner.ts';

const passEnds = (app, state = 'done') =>
  vi.waitFor(
    async () =>
      expect((await app.call(workListApi.firstPass, { recordingId: app.recordingId })).state).toBe(state),
    { timeout: 100_000, interval: 200 },
  );
const statusOf = async (app) => (await app.call(workListApi.list))[0].status;

test('a pass survives a restart, leaves the reader’s work and Undo alone, and never outdates a signed report', async () => {
  await using app = await testApplication({ seconds: 150 });
  const { recordingId, studyId } = app;
  expect(await app.call(workListApi.firstPass, { recordingId })).toBeNull();
  const spikes = app.truth.filter(({ label }) => /spike/.test(label));
  const add = [{ onset: spikes[0].onset, duration: 0, label: 'spike', status: 'rejected' }];
  await app.call(eventsApi.edit, { recordingId, description: 'My own', add });
  const request = {
    recordingId,
    analysis: 'patterns',
    parameters: { sensitivity: 'low' },
    input: { events: [] },
  };
  const own = await app.call(runsApi.start, request);
  const before = await app.call(eventsApi.list, { recordingId });

  await app.call(workListApi.requestFirstPass, { studyId });
  await app.restart();
  expect(await statusOf(app)).toBe('new');
  await passEnds(app);
  expect(await statusOf(app)).toBe('ready');
  const latest = (name) => app.call(runsApi.latest, { recordingId, name });
  expect((await latest('patterns')).id).toBe(own.id);
  for (const name of ['gpfa', 'slowing', 'alpha']) expect(await latest(name)).not.toBeNull();
  const { events, history } = await app.call(eventsApi.list, { recordingId });
  const at = ({ onset }) =>
    events.filter((event) => Math.abs(event.onset - onset) < 0.1).map(({ status }) => status);
  expect(at(spikes[0])).toEqual(['rejected']);
  expect(spikes.filter((spike) => at(spike).includes('proposed')).length).toBeGreaterThan(spikes.length / 2);
  expect(history).toEqual(before.history);

  const write = (impression) =>
    app.call(settingsApi.set, { owner: studyId, key: 'report', value: { impression } });
  await app.call(studiesApi.visit, { recordingId });
  await write('As read.');
  const { digest, warnings } = await app.call(reportApi.preview, { studyId, anonymised: false });
  await app.call(workListApi.requestFirstPass, { studyId });
  await app.call(reportApi.sign, { studyId, signedBy: 'Reader A', digest, warnings });
  await app.restart();
  await passEnds(app, 'stopped');
  expect(await app.call(workListApi.list)).toMatchObject([{ status: 'signed', reader: 'Reader A' }]);
  await expect(app.call(workListApi.requestFirstPass, { studyId })).rejects.toThrow('is signed');
  await write('On second thoughts.');
  expect(await statusOf(app)).toBe('reading');
});

test('`add` cleans scanner EEG before it searches, and goes on past a broken file', () => {
  using folder = scratchFolder();
  mkdirSync(folder.file('in'));
  writeFileSync(folder.file('in/a.edf'), 'not a recording');
  writeScannerFile(folder.file('in/b.vhdr'));
  const library = ['--data-dir', folder.file('library')];
  const { studies, failed } = cliJson('add', folder.file('in'), ...library, '--threads', '1');
  expect(failed).toEqual([{ file: folder.file('in/a.edf'), reason: expect.stringContaining('a.edf') }]);
  expect(studies).toMatchObject([
    { status: 'ready', files: [folder.file('in/b.vhdr'), expect.stringContaining('cleaned')] },
  ]);
  expect(cliJson('studies', ...library).studies).toEqual(studies);
  expect(cli('add', folder.file('in/a.edf'), ...library).status).toBe(2);
  expect(cli('studies', ...library).stdout).toContain('does not rule one out');

  const kept = new Library(folder.file('library'), { readOnly: true });
  const [, copy] = kept.studies.get(studies[0].id).recordings;
  const searched = kept.runs.current(studies[0].id, 'spikes').map(({ recordingId }) => recordingId);
  kept.close();
  expect(searched).toEqual([copy.id]);
});

test('the study that was opened goes first, a correction queues it again, and switching off empties the queue', async () => {
  await using app = await testApplication({ seconds: 5 });
  const library = new Library(app.folder.file('other'));
  try {
    const { firstPasses, workList } = library;
    const files = new RecordingFiles(library);
    firstPasses.turn(true);
    const file = await files.describe(app.path);
    const [first, second] = [files.link(file), files.link(file)];
    expect(firstPasses.next().recordingId).toBe(first.id);
    workList.noteOpened(second.studyId, 'Reader A');
    expect(firstPasses.next().recordingId).toBe(second.id);

    for (const { id } of [first, second]) firstPasses.finish(id, 'done');
    await files.correct(first.id, { invert: true });
    expect(firstPasses.next().recordingId).toBe(first.id);
    firstPasses.turn(false);
    files.link(file);
    expect(firstPasses.next()).toBeUndefined();
  } finally {
    library.close();
  }
});
