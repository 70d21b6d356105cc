import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { inlineContext } from '../../../../../src/core/analysis.ts';
import { fitModel } from '../../../../../src/core/fmri/model/fit.ts';
import { prepareRun } from '../../../../../src/core/fmri/prepare/prepare-run.ts';
import { compose, distance, transform } from '../../../../../src/core/space/affine.ts';
import { indicesOf, positionMm, voxelAt } from '../../../../../src/core/space/grid.ts';
import { centredGrid } from '../../../../../src/core/simulate/brain.ts';
import { argMax } from '../../../../../src/core/stats/descriptive.ts';
import { openBoldRun, volumesOf } from '../../../../../src/main/frame/images/bold-run.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { hasData, scratchFolder } from '../../../../support/data.ts';
import {
  agreementWithSpm,
  COARSE_GRID,
  facePath,
  LEFT_PATCH_MM,
  ONSETS,
  readImage,
  smallRun,
  writeRun,
} from '../../../../support/fmri.ts';

const folder = scratchFolder();
afterAll(() => folder[Symbol.dispose]());

const volumes = smallRun();
const bold = writeRun(folder.file('bold.nii'), volumes);

function table(name: string, onsets: number[]) {
  writeFileSync(
    folder.file(name),
    `onset\tduration\ttrial_type\n${onsets.map((onset) => `${onset}\t0\tspike/left\n`).join('')}`,
  );
  return folder.file(name);
}
const events = table('events.tsv', ONSETS);

test('the command maps a planted patch, the same on any number of threads, and refits from what it kept', async () => {
  const run = (out: string, ...flags: string[]) =>
    cliJson('fmri', bold, '--events', events, '--out', folder.file(out), ...flags);
  const { maps, errorDf } = run('one', '--threads', '1');
  expect(maps.map(({ condition, statistic, clusters }) => [condition, statistic, clusters.length])).toEqual([
    ['spike/left', 'F', 1],
    ['spike/left', 'T+', 1],
    ['spike/left', 'T-', 0],
  ]);
  expect(errorDf).toBe(60 - 3 - 6 - 1 - 1);
  const [{ peak, peakMm }] = maps[0].clusters;
  expect(distance(peakMm, LEFT_PATCH_MM)).toBeLessThan(4);
  expect(maps[0].clusters[0]).toMatchObject({ side: 'left', pChance: expect.closeTo(0.002, 2) });
  const { grid, values } = await readImage(maps[0].file);
  expect(values[voxelAt(grid, peakMm)]).toBe(peak);
  expect(readFileSync(folder.file('one', 'run-1_timing_spike-left.txt'), 'utf8')).toMatch(
    /^6\t0\.1\t1\n19\t/,
  );
  expect(run('two', '--threads', '2').maps[0].clusters).toEqual(maps[0].clusters);

  const keptAt = () => statSync(folder.file('one', 'preprocessing', 'run-1.kept')).mtimeMs;
  const before = keptAt();
  expect(run('one', '--pool').maps[0].clusters).toEqual(maps[0].clusters);
  expect(keptAt()).toBe(before);

  const zoned = (zone: string) => run('one', '--zone', zone).conditions[0].concordance;
  expect([zoned(`spike/left=${LEFT_PATCH_MM}`), zoned('right-frontal')]).toEqual(['C', 'D']);
  const other = folder.file('two', 'spike-left_Tpos.nii.gz');
  const compared = cliJson('compare', maps[0].file, other);
  expect(compared.peakDistanceMm).toBeCloseTo(distance(peakMm, maps[1].clusters[0].peakMm), 3);
  const [inF, inT] = [0, 1].map((index) => maps[index].clusters[0].voxels);
  expect(compared.dice).toBeGreaterThan(0.7);
  expect(compared.dice).toBeLessThanOrEqual((2 * Math.min(inF, inT)) / (inF + inT));
  expect(run('one', '--smooth', '12').maps[0].clusters[0].peak).not.toBe(peak);
});

test('two runs strengthen the map, with a table each or one that runs on', () => {
  const second = writeRun(folder.file('second.nii'), smallRun({ seed: 2 }));
  const run = (...args: string[]) => cliJson('fmri', ...args, '--out', folder.file('runs'));
  const both = run(bold, second, '--events', events, '--events', events);
  expect(both.errorDf).toBe(2 * 49);
  expect(both.maps[0].clusters[0].peak).toBeGreaterThan(
    1.3 * run(bold, '--events', events).maps[0].clusters[0].peak,
  );
  const joined = table('joined.tsv', [...ONSETS, ...ONSETS.map((onset) => onset + 120)]);
  expect(run(bold, second, '--events', joined).maps).toEqual(both.maps);
});

test('bad input exits with 2 and names its cause', () => {
  const other = centredGrid([20, 26, 18], [7.5, 7.5, 7.5]);
  const cases = [
    [
      [writeRun(folder.file('no-tr.nii'), volumes, COARSE_GRID, 0), '--events', events],
      /no-tr.nii does not give its repetition time \(TR\)/,
    ],
    [
      [
        bold,
        writeRun(folder.file('narrow.nii'), smallRun({ grid: other, volumes: 16 }), other),
        '--events',
        events,
      ],
      /22 × 26 × 18.*narrow.nii has 20 × 26 × 18/,
    ],
    [[bold, '--events', table('late.tsv', [6000, 19_000])], /outside the run bold.nii/],
    [[bold, '--events', events, '--condition', 'GPFA'], /“GPFA” is empty/],
    [[events, '--events', events], /events.tsv is not a NIfTI or Analyze image/],
  ];
  for (const [args, message] of cases) {
    expect(cli('fmri', ...args, '--out', folder.file('bad'))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
});

test('a left-sided patch shows on the left in all 48 orientations of the file', async () => {
  const steps = { trSeconds: 2, reference: null, sliceTimes: null, smoothMm: 0 };
  const conditions = [{ name: 'spike', spans: [ONSETS.map((onset) => ({ onset, duration: 0 }))] }];
  const short = smallRun({ volumes: 30, percent: 30 });
  for (const order of ['012', '021', '102', '120', '201', '210']) {
    for (let flips = 0; flips < 8; flips++) {
      const axes = [...order].map(Number);
      const toOriginal = [0, 1, 2].flatMap((axis) => {
        const sign = (flips >> axis) & 1 ? -1 : 1;
        return [
          ...axes.map((source) => (source === axis ? sign : 0)),
          sign < 0 ? COARSE_GRID.shape[axis] - 1 : 0,
        ];
      });
      const grid = {
        shape: axes.map((axis) => COARSE_GRID.shape[axis]),
        affine: compose(COARSE_GRID.affine, toOriginal),
      };
      const [nx, ny] = COARSE_GRID.shape;
      const sources = Int32Array.from(short[0].keys(), (voxel) => {
        const [x, y, z] = transform(toOriginal, indicesOf(grid, voxel));
        return x + nx * (y + ny * z);
      });
      const path = writeRun(
        folder.file('turned.nii'),
        short.map((volume) => volume.map((_, voxel) => volume[sources[voxel]])),
        grid,
      );
      const run = await openBoldRun([path]);
      const prepared = await prepareRun(
        { ...run, volumes: await Array.fromAsync(volumesOf(run, 0)) },
        steps,
        inlineContext(),
      );
      const fit = fitModel(
        [{ name: 'run', trSeconds: 2, confounds: [], prepared }],
        conditions,
        128,
        inlineContext(),
      );
      expect(
        distance(positionMm(fit.grid, fit.voxels[argMax(fit.conditions[0].t)]), LEFT_PATCH_MM),
      ).toBeLessThan(8);
    }
  }
});

test.skipIf(!hasData)("the raw face run gives SPM's map, smoothness and motion", async () => {
  const output = cliJson(
    'fmri',
    facePath('bold.nii.gz'),
    '--events',
    facePath('events.tsv'),
    '--pool',
    '--no-slice-timing',
    '--no-keep',
    '--out',
    folder.file('face'),
  );
  const { correlation, dice, smoothnessError, motion } = await agreementWithSpm(output, 'spm');
  expect(output.errorDf).toBe(331);
  expect(correlation).toBeGreaterThan(0.98);
  expect(dice).toBeGreaterThan(0.9);
  expect(smoothnessError).toBeLessThan(0.05);
  expect(Math.max(motion.mm, motion.degrees)).toBeLessThan(0.1);
});
