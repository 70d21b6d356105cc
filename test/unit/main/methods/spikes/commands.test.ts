import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { matchOnsets } from '../../../../../src/core/eeg/matching.ts';
import { routineEeg } from '../../../../../src/core/simulate/routine.ts';
import { readEventTable, writeEventTable } from '../../../../../src/main/frame/files/event-files.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { detectionScore } from '../../../../support/detection-score.ts';
import { pdfPages } from '../../../../support/pdf.ts';

const folder = scratchFolder();
afterAll(() => folder[Symbol.dispose]());
const { recording, events } = routineEeg({ seconds: 300, seed: 1, spikesPerMinute: 5 });
const spikes = events.filter(({ label }) => label.endsWith('spike')).reverse();
const [file, marks, all] = ['eeg.edf', 'marks.tsv', 'all.tsv'].map((name) => folder.file(name));
writeEdf(file, recording);
writeEventTable(marks, spikes.slice(0, 10));
writeFileSync(all, `onset\tduration\n${spikes.map(({ onset }) => `${onset}\t0\n`).join('')}`);

test('spikes lists the marked and the new, the same on any number of threads', () => {
  const found = cliJson(
    'spikes',
    file,
    '--marks',
    marks,
    '--threads',
    '2',
    '--out',
    folder.file('found.csv'),
  );
  expect(detectionScore(matchOnsets(found.events, spikes, 0.02)).f1).toBeGreaterThan(0.9);
  expect(found).toMatchObject({
    threshold: expect.any(Number),
    perMinute: expect.closeTo(spikes.length / 5, -0.5),
    targetElectrode: expect.stringMatching(/^(F4|F7|T7)$/),
  });
  expect(readEventTable(folder.file('found.csv'))).toHaveLength(found.events.length);
  expect(cliJson('spikes', file, '--marks', marks, '--threads', '1')).toEqual(found);
});

test('a template written by one command is searched with by another', () => {
  const [template, label] = [folder.file('template.json'), 'right frontal spike'];
  cliJson('spikes', file, '--marks', marks, '--label', label, '--save-template', template);
  const found = cliJson('spikes', file, '--template', template);
  const truth = spikes.filter((spike) => spike.label === label);
  expect(detectionScore(matchOnsets(found.events, truth, 0.02)).f1).toBeGreaterThan(0.9);
});

test('sort keeps the order of its input', () => {
  const sorted = cliJson('sort', file, '--events', all);
  expect(sorted.events.map(({ onset }) => onset)).toEqual(
    spikes.map(({ onset }) => expect.closeTo(onset, 6)),
  );
  const places = sorted.events.map(({ label }) => label.match(/left|right/)?.[0]);
  expect(places).toEqual(spikes.map(({ label }) => label.split(' ')[0]));
  expect(sorted.classes).toHaveLength(2);
});

test.each([
  [['sort', file, '--events', marks], /eeg\.edf: Too few events/],
  [['spikes', file, '--marks', marks, '--label', 'x'], /marks\.tsv has no event labelled/],
  [['spikes', file, '--template', marks], /marks\.tsv is not a spike template/],
  [['spikes', file, '--marks', marks, '--save-template', file], /never overwritten/],
])('bad input exits with 2 and its cause (%#)', (words, message) => {
  expect(cli(...words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('the report tells what was searched for and found', async () => {
  cliJson('report', file, '--events', marks, '--with', 'spikes', '--out', folder.file('report.pdf'));
  const text = (await pdfPages(readFileSync(folder.file('report.pdf')))).join(' ');
  expect(text).toMatch(
    /Right frontal spikes: [^.]*largest at F4.*“right frontal spike” was searched for from \d marks/,
  );
});
