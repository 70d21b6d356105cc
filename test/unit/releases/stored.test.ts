import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { startApplication } from '../../../src/main/entry/application.ts';
import { unwrap } from '../../../src/shared/outcome.ts';
import { VERSION } from '../../../src/shared/product.ts';
import { cli, cliJson } from '../../support/cli.ts';
import { scratchFolder } from '../../support/data.ts';
import { pdfPages } from '../../support/pdf.ts';
import { CORRECTIONS, IMPRESSIONS } from '../../support/releases/fill-library.ts';
import { fixtureJson, fixturePath, RELEASES } from '../../support/releases/fixtures.ts';

const ANALYSES = {
  routine: [
    'sort',
    'overview',
    'alpha',
    'network',
    'network-survey',
    'network-discharges',
    'network-control',
  ],
  'sleep-1': ['gpfa', 'bursts', 'spindles'],
  'scanner, cleaned': ['clean'],
};

function openLibrary(folder: string) {
  const application = startApplication(folder, { kind: 'browser', push() {}, reveal() {} });
  return {
    call: async (name: string, input?) => unwrap(await application.call(name, input)),
    [Symbol.asyncDispose]: () => application.close(),
  };
}

async function expectWholeStudy(call, release: string, pdfPath: string) {
  const contents = fixtureJson(release, 'contents.json');
  const [{ id: studyId, recordings }] = await call('studies.list');
  expect(recordings.map(({ name }) => name)).toEqual(Object.keys(contents.events));
  expect(recordings[0].corrections).toEqual(CORRECTIONS);
  for (const { id: recordingId, name } of recordings) {
    const { events } = await call('events.list', { recordingId });
    const kinds = Map.groupBy(events, ({ label, status }) => `${label}, ${status}`);
    expect(Object.fromEntries([...kinds].map(([kind, all]) => [kind, all.length]))).toEqual(
      contents.events[name],
    );
    for (const analysis of ANALYSES[name] ?? [])
      expect((await call('runs.latest', { recordingId, name: analysis })).result).toBeTruthy();
  }
  expect(await call('studies.fileState', { recordingId: recordings.at(-1).id })).toBe('present');
  expect((await call('fmri.overview', { studyId })).models).toMatchObject([{ isOutdated: false }]);

  const digestOfPdf = () => createHash('sha256').update(readFileSync(pdfPath)).digest('hex');
  for (const version of [1, 2]) {
    await call('report.exportSigned', { studyId, version, path: pdfPath });
    expect(digestOfPdf()).toBe(contents.signed[version - 1]);
  }
  // Only a version that is still current is exported in place of a draft.
  await call('report.export', { studyId, anonymised: false, path: pdfPath });
  expect(digestOfPdf()).toBe(contents.signed[1]);
  return studyId;
}

async function expectLaboratoryItems(call) {
  expect(await call('templates.list')).toMatchObject([{ name: 'Simulated focus' }]);
  expect((await call('references.list')).at(-1).reference).toMatchObject({
    name: 'Simulated reference',
    subjects: 2,
  });
  const [{ id: cohortId, members }] = await call('cohorts.list');
  expect(members).toHaveLength(4);
  expect((await call('cohortRuns.latest', { cohortId, analysis: 'bursts' })).members).toEqual(members);
  const [round] = await call('rating.rounds', { cohortId });
  expect((await call('rating.results', { roundId: round.id })).key.rows).toHaveLength(2 * round.events);
}

test('this version has its fixtures', () => {
  expect(RELEASES.map((name) => name.split('-')[0])).toContain(VERSION);
});

describe.each(RELEASES)('what release %s stored', (release) => {
  test('its library opens whole in another place, with its signed report still current', async () => {
    using folder = scratchFolder();
    cpSync(fixturePath(release, 'library'), folder.file('library'), { recursive: true });
    await using library = openLibrary(folder.file('library'));
    await expectWholeStudy(library.call, release, folder.file('report.pdf'));
    await expectLaboratoryItems(library.call);
  });

  test('a study leaves its library before any window has updated that, anonymised with all its EEG results', () => {
    using folder = scratchFolder();
    cpSync(fixturePath(release, 'library'), folder.file('library'), { recursive: true });
    const place = ['--data-dir', folder.file('library')];
    const [{ id }] = cliJson('studies', ...place).studies;
    const { status, stderr } = cli(
      'backup',
      '--study',
      id,
      '--anonymise',
      '--out',
      folder.file('bundle'),
      ...place,
    );
    expect(status).toBe(0);
    expect(stderr).not.toMatch(/results quote/);
  });

  test('its backup is restored whole', async () => {
    using folder = scratchFolder();
    cliJson(
      'restore',
      fixturePath(release, 'simulated.interictal-backup'),
      '--data-dir',
      folder.file('library'),
    );
    await using library = openLibrary(folder.file('library'));
    await expectWholeStudy(library.call, release, folder.file('report.pdf'));
    await expectLaboratoryItems(library.call);
  });

  const withAtlas = fixturePath(release, 'atlas.interictal-backup');
  test.runIf(existsSync(withAtlas))('its backup of an atlas is restored', () => {
    using folder = scratchFolder();
    cliJson('restore', withAtlas, '--data-dir', folder.file('library'));
    expect(readFileSync(folder.file('library/atlas/Made up/names.tsv'), 'utf8')).toBe('1\tinsula\n');
  });

  test('its bundle imports whole, and a new report is drawn from its results', async () => {
    using folder = scratchFolder();
    cliJson(
      'restore',
      fixturePath(release, 'simulated.interictal-study'),
      '--data-dir',
      folder.file('library'),
    );
    await using library = openLibrary(folder.file('library'));
    const studyId = await expectWholeStudy(library.call, release, folder.file('report.pdf'));

    const { report } = await library.call('settings.all', { owner: studyId });
    await library.call('settings.set', {
      owner: studyId,
      key: 'report',
      value: { ...report, history: 'None.' },
    });
    const { bytes, signature } = await library.call('report.preview', { studyId, anonymised: false });
    const text = (await pdfPages(bytes)).join(' ');
    expect(signature).toBeNull();
    expect(text).toContain(IMPRESSIONS[1]);
    expect(text).not.toMatch(/Not given:|undefined|NaN/);
    for (const topic of [/temporal/, /GPFA/, /spindle/i, /alpha/i, /network/i, /BOLD/, /gradient/i])
      expect(text).toMatch(topic);
  });

  test('its template and reference files import', async () => {
    using folder = scratchFolder();
    await using library = openLibrary(folder.path);
    await library.call('templates.import', { path: fixturePath(release, 'template.json') });
    await library.call('references.import', { path: fixturePath(release, 'reference.json') });
    expect(await library.call('templates.list')).toMatchObject([{ name: 'Simulated focus', label: 'spike' }]);
    expect((await library.call('references.list')).at(-1).reference.subjects).toBe(2);
  });
});
