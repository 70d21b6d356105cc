import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSmallCohort } from '../support/cohorts.ts';
import { scratchFolder } from '../support/data.ts';
import { benchFile, figure, interictal } from './harness.ts';

const folder = benchFile('cohort-200');
const table = join(folder, 'participants.tsv');
mkdirSync(folder, { recursive: true });
if (!existsSync(table)) writeSmallCohort(folder, 200);
const quarter = join(folder, 'quarter.tsv');
writeFileSync(quarter, readFileSync(table, 'utf8').split('\n').slice(0, 51).join('\n'));

using out = scratchFolder();
const run = (participants: string, name: string) =>
  interictal('cohort', participants, '--analysis', 'alpha', '--out', out.file(name), '--no-pdf');
const [few, many, resumed] = [run(quarter, 'few'), run(table, 'many'), run(table, 'many')];
figure('Alpha, 200 subjects of 50 s', many.seconds, 's');
figure('  against 50 subjects, in processor time', many.cpuSeconds / few.cpuSeconds, '×', { atMost: 4.4 });
figure('  peak memory', many.peakMb, 'MB', { atMost: 600 });
figure('  peak memory against 50 subjects', many.peakMb / few.peakMb, '×', { atMost: 1.25 });
figure('  run again, with every subject finished', resumed.seconds, 's');
figure('  subjects measured again', 200 - resumed.json().resumed, '', { atMost: 0 });
