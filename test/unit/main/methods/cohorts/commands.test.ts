import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, watch, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { cli, cliJson, LAUNCHER } from '../../../../support/cli.ts';
import { writeSmallCohort } from '../../../../support/cohorts.ts';
import { scratchFolder } from '../../../../support/data.ts';

const folder = scratchFolder();
afterAll(() => folder[Symbol.dispose]());
writeFileSync(folder.file('broken.edf'), 'not a recording');
const table = writeSmallCohort(folder.path, 10, ['broken.edf\tpatient\t30', 'absent.edf\tcontrol\tn/a']);

test('a killed batch resumes without redoing finished subjects, and lists what it cannot read', async () => {
  const measures = folder.file('out', 'measures');
  const finished = () => readdirSync(measures).filter((name) => name.endsWith('.cbor'));
  const args = ['cohort', table, '--analysis', 'alpha', '--out', folder.file('out'), '--threads', '1'];
  mkdirSync(measures, { recursive: true });
  const child = spawn(process.execPath, [LAUNCHER, ...args], { stdio: 'ignore' });
  const watcher = watch(measures, () => finished().length >= 4 && child.kill('SIGKILL'));
  await once(child, 'exit');
  watcher.close();
  const written = (names: string[]) =>
    names.map((name) => statSync(folder.file('out', 'measures', name)).mtimeMs);
  const before = finished();
  const times = written(before);
  expect(before.length).toBeLessThan(10);

  const result = cliJson(...args);
  expect(result.resumed).toBe(before.length);
  expect(written(before)).toEqual(times);
  expect(result.groups).toEqual([
    { name: 'control', subjects: 5 },
    { name: 'patient', subjects: 5 },
  ]);
  expect(result.failed.map(({ name }) => name)).toEqual(['broken', 'absent']);
  expect(result.classification[0].auc).toBeGreaterThan(0.8);
  expect(readFileSync(folder.file('out', 'alpha-tests.tsv'), 'utf8').trim().split('\n')).toHaveLength(
    result.tests.length + 1,
  );
  expect(readFileSync(folder.file('out', 'alpha-report.pdf'), 'latin1')).toMatch(/^%PDF/);

  const unbroken = cliJson(
    'cohort',
    table,
    '--analysis',
    'alpha',
    '--out',
    folder.file('whole'),
    '--threads',
    '2',
    '--no-pdf',
  );
  expect(unbroken).toMatchObject({ resumed: 0, tests: result.tests, subjects: result.subjects });
});

test('a reference built on the command line scores a recording in the segments given', () => {
  const reference = folder.file('ward.json');
  const built = cliJson(
    'reference',
    ...['s0', 's2', 's4', 'broken'].map((name) => folder.file(`${name}.edf`)),
    '--out',
    reference,
    '--threads',
    '1',
  );
  expect(built).toMatchObject({ subjects: 3, windows: 15, failed: [{ name: 'broken.edf' }] });

  writeFileSync(folder.file('segments.tsv'), 'onset\tduration\n5\t42\n');
  const scored = cliJson(
    'alpha',
    folder.file('s1.edf'),
    '--reference',
    reference,
    '--segments',
    folder.file('segments.tsv'),
  );
  expect(scored).toMatchObject({
    windows: 4,
    windowOnsets: [5, 15, 25, 35],
    featureSets: { all: { subjectsBelow: 0 } },
  });
  expect(scored.features).toHaveLength(16);
  expect(scored.reference.limits).toContain('simulated');

  writeFileSync(folder.file('segments.tsv'), 'onset\tduration\ttrial_type\n0\t35\teyes closed\n');
  const refused = cli('alpha', folder.file('s1.edf'), '--segments', folder.file('segments.tsv'));
  expect(refused).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('s1.edf: There is too little clean EEG to judge the alpha rhythm'),
  });
});

test("agreement compares two raters' tables", () => {
  const write = (name: string, labels: string[]) => {
    writeFileSync(
      folder.file(name),
      ['onset,label', ...labels.map((label, index) => `${10 * index},${label}`)].join('\n'),
    );
    return folder.file(name);
  };
  const result = cliJson(
    'agreement',
    write('a.csv', ['GPFA', 'GPFA', 'spindle', 'spindle']),
    write('b.csv', ['GPFA', 'spindle', 'spindle', 'spindle']),
  );
  expect(result).toMatchObject({
    kappa: 0.5,
    agreementRate: { GPFA: 0.5, spindle: 2 / 3 },
    confusion: {
      labels: ['GPFA', 'spindle'],
      matrix: [
        [1, 1],
        [0, 2],
      ],
    },
  });
  expect(result.icc).toBeCloseTo(4 / 7, 12);
});

test('a flag of another analysis is named, and one left at its default is not', () => {
  const args = ['--analysis', 'networks', '--out', folder.file('unused'), '--test-unit', 'events'];
  const { stderr } = cli('cohort', folder.file('no-table.tsv'), ...args);
  expect(stderr.match(/\S+ has no effect/g)).toEqual(['--test-unit has no effect']);
});
