import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { lennoxGastautEeg } from '../../../../../src/core/simulate/lennox-gastaut.ts';
import { writeEventTable } from '../../../../../src/main/frame/files/event-files.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { scoreOnsets } from '../../../../support/gpfa-trials.ts';

const folder = scratchFolder();
const [file, table] = [folder.file('sleep.edf'), folder.file('truth.tsv')];
const { recording, events } = lennoxGastautEeg({ seconds: 240, seed: 2 });
const truth = events.filter(({ label }) => label === 'GPFA');
beforeAll(() => {
  writeEdf(file, recording, { simulated: true });
  writeEventTable(table, events);
});
afterAll(() => folder[Symbol.dispose]());

test('gpfa gives events and burden, and takes only the GPFA rows of a table as marks', () => {
  const result = cliJson('gpfa', file, '--marks', table);
  expect(scoreOnsets(result.events, truth).f1).toBe(1);
  expect(Object.keys(result.burden)).toEqual(['perHour', 'secondsPerHour']);
  expect(result.againstMarks.count).toBe(truth.length);
});

test('a table without rows is refused as marks', () => {
  writeFileSync(folder.file('empty.tsv'), 'onset\tduration\n');
  const { status, stderr } = cli('gpfa', file, '--marks', folder.file('empty.tsv'));
  expect([status, stderr]).toEqual([2, expect.stringContaining('empty.tsv')]);
});

test('bursts gives the same on any number of threads, and writes its features as columns', () => {
  const one = cliJson('bursts', file, '--threads', '1', '--out', folder.file('bursts.csv'));
  expect(cliJson('bursts', file, '--threads', '2')).toEqual(one);
  expect(Object.keys(one.events[0].features)).toHaveLength(11);
  expect(one.events[0].category).toMatch(/^[δθασβγ][hH][lL][sS][dD]$/);
  expect(readFileSync(folder.file('bursts.csv'), 'utf8').split('\n')[0]).toMatch(/heightHz.*gamma.*category/);
});

test('spindles warns that it searched everything, unless sleep is marked', () => {
  expect(cli('spindles', file).stderr).toContain('The whole recording was searched');
  const result = cliJson('spindles', file, '--segments', table);
  expect(result.warnings).toEqual([]);
  expect(result.events[0].label).toBe('spindle');
});
