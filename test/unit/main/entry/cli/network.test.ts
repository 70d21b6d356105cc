import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { STANDARD_19 } from '../../../../../src/core/eeg/electrodes.ts';
import { routineEeg } from '../../../../../src/core/simulate/routine.ts';
import { writeEventTable } from '../../../../../src/main/frame/files/event-files.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';

const folder = scratchFolder();
const [file, table] = [folder.file('routine.edf'), folder.file('events.tsv')];

beforeAll(() => {
  const { recording, events } = routineEeg({ seconds: 240, seed: 1, rateHz: 128 });
  writeEdf(file, recording);
  writeEventTable(table, events);
});
afterAll(() => folder[Symbol.dispose]());

test('network gives the same matrix on any number of threads, and as CSV', () => {
  const result = cliJson(
    'network',
    file,
    '--epochs',
    'all',
    '--threads',
    '1',
    '--out',
    folder.file('matrix.csv'),
  );
  expect(cliJson('network', file, '--epochs', 'all', '--threads', '2')).toEqual(result);
  expect(result.electrodes).toEqual(STANDARD_19);
  expect(result.smallWorld).toBeCloseTo(result.clustering / result.pathLength, 10);
  const rows = readFileSync(folder.file('matrix.csv'), 'utf8').trim().split(/\r?\n/);
  expect(rows[0]).toBe(['electrode', ...STANDARD_19].join());
  expect(Number(rows[1].split(',')[2])).toBeCloseTo(result.matrix[0][1], 5);
});

test('a band asks for the wPLI, and a table of discharges for their comparison', () => {
  const { measure, discharges } = cliJson(
    'network',
    file,
    '--band',
    'theta',
    '--discharges',
    table,
    '--permutations',
    '200',
  );
  expect(measure).toBe('theta');
  expect(discharges.comparisons).toHaveLength(3);
  expect(discharges.ratio).toBeGreaterThan(2);
});

test.each([
  [['--state', 'sleep'], /routine\.edf: Too little clean EEG.* 0 s marked as sleep/],
  [['--epochs', 'some'], /--epochs cannot be some/],
  [['--band', 'gamma'], /choose one of delta, theta, alpha, beta/],
])('network %j exits with 2 and says why', (flags, message) => {
  expect(cli('network', file, ...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
