import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { incidenceTerm, prevalenceTerm } from '../../../../../src/core/eeg/score-terms.ts';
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

test('page 1 is the whole letter, the example and its field follow, and the appendix can be left out', async () => {
  await using study = await reportedStudy();
  const written = { history: 'Staring spells.', classification: 'abnormal', impression: 'My reading.' };
  await study.write(written);
  const { texts, warnings, doubts, findings } = await study.preview();
  expect(texts[0]).toMatch(
    /33 years, F.*Staring spells.*Abnormal My reading.*Interictal.*Artefacts.*ECG.*Not signed/,
  );
  expect(texts[0]).toMatch(
    /Left (anterior )?temporal [a-z -]+: 3 in [\w ]+ of usable EEG, largest at (T7|F7), about \d+ µV\. Another 2 are only proposed\. \(Figure 1\)/,
  );
  expect(texts[0]).not.toMatch(/an hour|threshold|Method|probability/i);
  expect(texts[1]).toMatch(
    /LFF 1 Hz.*HFF 70 Hz.*Figure 1\. Left.*Figure 2\. The mean of 3 marked discharges/,
  );
  expect(texts[2]).toMatch(/Appendix.*Marked Proposed Accepted Rejected Left [a-z -]+ 3 2 0 0/);
  expect([...warnings, ...doubts]).toEqual([]);
  const stored = await study.call(reportApi.findings, { studyId: study.studyId });
  const countsOf = (list) => list.find(({ kind }) => kind === 'discharges').counts;
  expect(countsOf(stored)).toEqual(countsOf(findings));

  await study.write({ ...written, omitted: ['appendix'] });
  expect((await study.preview()).pages).toBe(2);
});

test('what is doubtful is listed before signing', async () => {
  await using study = await reportedStudy();
  const { call, studyId, recordingId } = study;
  await call(studiesApi.setPatient, { studyId, patient: { ...PATIENT, birthDate: '2025-01-01' } });
  const events = [{ onset: 100, duration: 15, label: 'seizure' }];
  await call(eventsApi.propose, { recordingId, proposalSet: 'patterns', runId: null, events });
  const edits = [{ recordingId, id: 'discharges: spike', sentence: 'Two spikes.', replaced: 'Spikes: 2.' }];
  await study.write({ classification: 'normal', edits, omitted: ['appendix'], withoutFigures: ['events'] });
  const { doubts, text } = await study.preview();
  expect(doubts).toEqual([
    'The recording is dated 5 Mar 2024, before the date of birth, 1 Jan 2025.',
    '1 possible seizure has been neither accepted nor rejected.',
    expect.stringMatching(/classified as normal, yet you have marked or accepted left/),
    expect.stringMatching(/has changed since you wrote “Two spikes\.”/),
  ]);
  expect(text).toMatch(/Two spikes\..*Only proposed: possible [a-z -]*seizure; at 09:15:40, lasting 15 s/);
});

test('marks of one label at two foci are not given the place of the larger', async () => {
  await using study = await reportedStudy();
  const right = study.truth.filter(({ label }) => label === 'right frontal spike').slice(0, 3);
  const add = right.map(({ onset }) => ({ onset, duration: 0, label: 'spike' }));
  await study.call(eventsApi.edit, { recordingId: study.recordingId, description: 'Mark', add });
  await study.write({ omitted: ['appendix'], withoutFigures: ['events'] });
  expect((await study.preview()).text).toMatch(
    /Interictal (?!Left)[^:]+: 6 in [^.]*more than one field, largest at (T7|F7)[^.]*F4/,
  );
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

test('a name that no font can print gives a warning that names the character, and cannot be signed', async () => {
  await using study = await reportedStudy();
  const { call, studyId } = study;
  const unassigned = '\u{50000}';
  await call(studiesApi.setPatient, { studyId, patient: { ...PATIENT, name: `Li ${unassigned}` } });
  await study.write({ impression: 'Read.', omitted: ['appendix', 'events'] });
  const { warnings, obstacle, digest } = await study.preview();
  expect(warnings).toEqual([expect.stringContaining(unassigned)]);
  expect(obstacle).toMatch(/name or number cannot be printed/);
  await expect(call(reportApi.sign, { studyId, signedBy: 'Reader A', digest, warnings })).rejects.toThrow(
    obstacle,
  );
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
  expect(text).not.toMatch(/temporal|Proposed/);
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
  expect((await study.preview()).text).toMatch(/Figure 3\..*Remark 9 of 9\..*Figure 4\..*Remark 90 of 90\./);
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
  expect(text).toMatch(/more under 2,990 other labels.*“long note [a-z ]+…”.*2,962 other labels 2,965 0 0 0/);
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
  expect(without.text).toMatch(/Spikes: 3 in 2 min.*No example is given/);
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
    analysis: 'trends',
    parameters: {},
    input: null,
  });
  await call(settingsApi.set, { owner: study.recordingId, key: 'read', value: [{ onset: 0, duration: 10 }] });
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
  const { file, pages, findings } = cliJson('report', app.path, '--out', out);
  expect(findings).toContainEqual(
    expect.objectContaining({
      kind: 'heart rate',
      group: 'ecg',
      sentence: expect.stringMatching(/^Heart rate: /),
    }),
  );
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
