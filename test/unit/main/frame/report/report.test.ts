import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { incidenceTerm, prevalenceTerm } from '../../../../../src/core/eeg/score-terms.ts';
import { howOften } from '../../../../../src/main/frame/report/event-counts.ts';
import { redactor } from '../../../../../src/main/frame/report/identity.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { reportApi } from '../../../../../src/shared/api/report.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { LIBRARY, settingsApi } from '../../../../../src/shared/api/session.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { svgFigure } from '../../../../../src/shared/figures/figure.ts';
import { EMPTY_DRAFT } from '../../../../../src/shared/report.ts';
import { testApplication } from '../../../../support/application.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { pdfPages } from '../../../../support/pdf.ts';

const PATIENT = { name: 'Δοκιμή Тестова', code: 'H-4711', birthDate: '1990-06-01', sex: 'F' };

async function reportedStudy() {
  const app = await testApplication({ seconds: 120 });
  const { call, studyId, recordingId } = app;
  await call(studiesApi.setPatient, { studyId, patient: PATIENT });
  const spikes = app.truth
    .filter(({ label }) => label === 'left temporal spike')
    .map(({ onset }) => ({ onset, duration: 0, label: 'spike' }));
  await call(eventsApi.edit, { recordingId, description: 'Mark', add: spikes.slice(0, 3) });
  await call(eventsApi.propose, {
    recordingId,
    proposalSet: 'spikes',
    runId: null,
    events: spikes.slice(3, 5),
  });
  return Object.assign(app, {
    write: (text) =>
      call(settingsApi.set, { owner: studyId, key: 'report', value: { ...EMPTY_DRAFT, ...text } }),
    async preview(anonymised = false) {
      const preview = await call(reportApi.preview, { studyId, anonymised });
      const texts = await pdfPages(preview.bytes);
      return { ...preview, texts, text: texts.join(' ') };
    },
  });
}

test('SCORE terms change at their stated limits', () => {
  expect([0.9, 1, 12, 13, 60, 61, 360, 361].map(incidenceTerm).join()).toBe(
    'rare,uncommon,uncommon,occasional,occasional,frequent,frequent,abundant',
  );
  expect([0.009, 0.01, 0.1, 0.5, 0.9].map(prevalenceTerm).join()).toBe(
    'rare,occasional,frequent,abundant,continuous',
  );
});

test('confirmed events are counted apart from detections, and shown with an excerpt and their field', async () => {
  await using study = await reportedStudy();
  const { text, warnings } = await study.preview();
  expect(text).toMatch(/spike 3 2 0 at least frequent, 90 an hour (T7|F7), −\d+ µV/);
  expect(text).toMatch(/LFF 1 Hz.*HFF 70 Hz/);
  expect(text).toContain('mean field at the peak of 3 confirmed events');
  expect(text).toContain('33 years, F');
  expect(warnings).toEqual([]);
});

test('one event is given no rate, and detections that wait make a rate a lower bound', () => {
  const spikes = (count: number) => Array.from({ length: count }, (_, onset) => ({ onset, duration: 0 }));
  expect(howOften({ confirmed: spikes(1), unreviewed: 0 }, 60)).toBe('once');
  expect(howOften({ confirmed: spikes(2), unreviewed: 0 }, 600)).toBe('uncommon, 12 an hour');
  expect(howOften({ confirmed: spikes(2), unreviewed: 9 }, 600)).toBe('at least uncommon, 12 an hour');
});

test('an export is the previewed file itself, until the text or the paper changes', async () => {
  await using study = await reportedStudy();
  const { call, studyId } = study;
  const exported = async () => {
    const path = study.folder.file('draft.pdf');
    await call(reportApi.export, { studyId, anonymised: false, path });
    return readFileSync(path);
  };
  // Two settings of one report differ in their time stamps.
  const { bytes } = await study.preview();
  expect((await exported()).equals(bytes)).toBe(true);
  await call(settingsApi.set, { owner: LIBRARY, key: 'paper', value: 'Letter' });
  expect((await exported()).toString('latin1')).toContain('/MediaBox [0 0 612 792]');
  await study.preview();
  await study.write({ history: 'Added since.' });
  expect((await pdfPages(await exported())).join()).toContain('Added since.');
});

test('long text flows over pages, each with the patient, its number and DRAFT, and markup stays text', async () => {
  await using study = await reportedStudy();
  const lines = Array.from({ length: 150 }, (_, index) => `Line ${index} of the history.`);
  await study.write({ history: lines.join('\n'), impression: '<b>=1+1</b> & "quotes"' });
  await study.call(settingsApi.set, { owner: LIBRARY, key: 'paper', value: 'Letter' });
  const { text, texts, pages, bytes } = await study.preview();
  expect(pages).toBeGreaterThan(3);
  texts.forEach((page, index) => {
    for (const part of [
      PATIENT.name,
      'DRAFT',
      `Page ${index + 1} of ${pages}`,
      'not a certified medical device',
    ])
      expect(page).toContain(part);
  });
  for (const line of [...lines, '<b>=1+1</b> & "quotes"']) expect(text).toContain(line);
  expect(Buffer.from(bytes).toString('latin1')).toContain('/MediaBox [0 0 612 792]');
});

test('a character that the font lacks gives a warning that names it', async () => {
  await using study = await reportedStudy();
  await study.write({ impression: 'Normal 脳' });
  expect((await study.preview()).warnings).toEqual([expect.stringContaining('脳')]);
});

test("the reader's figures come in the chosen order, and a section can be left out", async () => {
  await using study = await reportedStudy();
  const { call, studyId } = study;
  for (const title of ['First', 'Second'])
    await call(reportApi.addFigure, { studyId, title, caption: '', figure: svgFigure(100, 40, '') });
  const [, second] = await call(reportApi.figures, { studyId });
  await study.write({ figureOrder: [second.id], omitted: ['events'] });
  const { text } = await study.preview();
  expect(text).toMatch(/Figure 1\. Second.*Figure 2\. First/);
  expect(text).not.toContain('Unreviewed');
});

test('an anonymised report holds no name, number, date or file name, even from free text and figures', async () => {
  await using study = await reportedStudy();
  await study.write({
    history: 'Mrs тестова (H-4711, born 01/06/1990) was recorded on 5 Mar 2024 as routine.edf.',
  });
  const figure = svgFigure(200, 40, '<text x="5" y="20">Δοκιμή asleep</text>');
  await study.call(reportApi.addFigure, { studyId: study.studyId, title: 'Тестова', caption: '', figure });
  const { text } = await study.preview(true);
  expect(text).not.toMatch(/Δοκιμή|Тестова|4711|1990|2024|routine/i);
  expect(text).toContain('[removed] asleep');
});

test('anonymising finds a name however it is accented and a date however it is written, and spares usual words', () => {
  const header = {
    startTime: '2024-03-05T09:14:00',
    patient: { name: 'MUELLER Jose Lukasz 7654321', code: null, birthDate: '1990-09-01', sex: null },
  };
  const hide = redactor({ name: 'Søren Núñez', code: '', birthDate: '', sex: '' }, [
    { header, path: '/data/eeg.edf' },
    { header, path: '/data/12.edf' },
  ]);
  const names = ['Müller', 'Mueller', 'José', 'Jose\u0301', 'Łukasz', 'Soren', 'Nunez', '7654321', 'eeg.edf'];
  const dates = ['5/3/24', '05-MAR-2024', '5th of March 2024', 'Sept. 1, 1990', '1.9.1990', '20240305'];
  for (const text of [...names, ...dates]) expect(hide(`(${text})`), text).toBe('([removed])');
  const findings = 'The EEG has 12 spikes at 5.3 µV, as Joseph noted at 09:12:05 in the café.';
  expect(hide(findings)).toBe(findings);
});

test('a long caption under a tall figure is printed whole', async () => {
  await using study = await reportedStudy();
  const { call, studyId } = study;
  await call(settingsApi.set, { owner: LIBRARY, key: 'paper', value: 'Letter' });
  for (const length of [9, 90]) {
    const caption = Array.from({ length }, (_, index) => `Remark ${index + 1} of ${length}.`).join('\n');
    await call(reportApi.addFigure, { studyId, title: 'Tall', caption, figure: svgFigure(680, 860, '') });
  }
  expect((await study.preview()).text).toMatch(/Figure 1\..*Remark 9 of 9\..*Figure 2\..*Remark 90 of 90\./);
});

test('thousands of labels, and a very long one, take a page and are all counted', async () => {
  await using study = await reportedStudy();
  const note = Array.from({ length: 4 }, () => ({ onset: 9, duration: 0, label: 'long note '.repeat(900) }));
  const add = Array.from({ length: 3000 }, (_, index) => ({
    onset: 5,
    duration: 0,
    label: `spike ${index}`,
  }));
  await study.call(eventsApi.edit, {
    recordingId: study.recordingId,
    description: 'Mark',
    add: [...note, ...add],
  });
  await study.write({ withoutFigures: ['events'] });
  const { text, pages } = await study.preview();
  expect(text).toMatch(/long note … 4 0 0.*spike 3 2 0.*2,962 other labels 2,962 0 0/);
  expect(pages).toBeLessThanOrEqual(3);
});

test('a file that goes after the preview stops the signing, and its events are still counted', async () => {
  await using study = await reportedStudy();
  await study.write({ impression: 'Read.' });
  const sign = ({ digest, warnings }) =>
    study.call(reportApi.sign, { studyId: study.studyId, signedBy: 'Reader A', digest, warnings });
  const seen = await study.preview();
  rmSync(study.path);
  await expect(sign(seen)).rejects.toThrow(/would differ from the preview.*routine\.edf/);
  const without = await study.preview();
  expect(without.text).toMatch(/spike 3 2 0 at least frequent.*No excerpt or mean peak/);
  await sign(without);
  expect(await study.preview()).toMatchObject({ signature: { version: 1 }, warnings: [] });
});

test('signing keeps the exact PDF, and a later change starts a new version', async () => {
  await using study = await reportedStudy();
  const { call, studyId, folder } = study;
  const sign = async (digest) =>
    call(reportApi.sign, { studyId, signedBy: 'Reader A', digest: digest ?? (await study.preview()).digest });
  await expect(sign()).rejects.toThrow(/impression/);
  await study.write({ impression: 'First reading.' });
  await sign();
  await call(runsApi.start, {
    recordingId: study.recordingId,
    analysis: 'overview',
    parameters: {},
    input: null,
  });
  const signed = await study.preview();
  expect(signed.text).toMatch(/Signed electronically by Reader A.*Version 1\./);
  expect(signed.text).not.toContain('DRAFT');

  cliJson(
    'report',
    '--study',
    studyId,
    '--data-dir',
    folder.file('library'),
    '--out',
    folder.file('cli.pdf'),
  );
  expect(readFileSync(folder.file('cli.pdf')).equals(signed.bytes)).toBe(true);

  await study.write({ impression: 'Second reading.' });
  await expect(sign(signed.digest)).rejects.toThrow(/has changed since this preview/);
  expect((await study.preview()).text).toContain('DRAFT');
  await sign();
  await study.restart();
  expect((await study.preview()).text).toContain('Version 2, which replaces version 1');
  await call(reportApi.exportSigned, { studyId, version: 1, path: folder.file('first.pdf') });
  expect(readFileSync(folder.file('first.pdf')).equals(signed.bytes)).toBe(true);
});

test('--data-dir and --json also count before the command', async () => {
  await using app = await testApplication();
  const { stdout } = cli('--json', '--data-dir', app.folder.file('library'), 'studies');
  expect(JSON.parse(stdout).studies).toMatchObject([{ id: app.studyId }]);
});

test('the command reports on a file, and refuses bad usage with exit 2', async () => {
  await using app = await testApplication();
  const out = app.folder.file('file.pdf');
  const { file, pages } = cliJson('report', app.path, '--out', out);
  const texts = await pdfPages(readFileSync(file));
  expect(texts).toHaveLength(pages);
  expect(texts[0]).toContain('Recording routine');
  expect(cli('report', '--out', out)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/either a recording or --study/),
  });
  expect(cli('report', app.path, '--out', app.path)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/must end in \.pdf/),
  });
});
