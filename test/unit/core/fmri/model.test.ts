import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { placeAt, responsesAt } from '../../../../src/core/fmri/maps/response.ts';
import { mapsOf } from '../../../../src/core/fmri/maps/maps.ts';
import { basisFunctions } from '../../../../src/core/fmri/basis.ts';
import { conditionsOf } from '../../../../src/core/fmri/model/conditions.ts';
import { cardiacColumns, jerkColumns, motionColumns } from '../../../../src/core/fmri/model/confounds.ts';
import { combineRuns, fStatistic, tStatistic } from '../../../../src/core/fmri/model/contrasts.ts';
import { conditionColumns, driftColumns } from '../../../../src/core/fmri/model/design.ts';
import { fitModel } from '../../../../src/core/fmri/model/fit.ts';
import { designRun, fitRun } from '../../../../src/core/fmri/model/run-model.ts';
import { reselCounts } from '../../../../src/core/fmri/model/smoothness.ts';
import { prepareRun } from '../../../../src/core/fmri/prepare/prepare-run.ts';
import { centredGrid } from '../../../../src/core/simulate/brain.ts';
import { argMax, mean } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import reference from '../../../reference/fmri.json' with { type: 'json' };
import { dataPath, hasData } from '../../../support/data.ts';
import {
  COARSE_GRID,
  facePath,
  LEFT_PATCH_MM,
  numberRows,
  ONSETS,
  readImage,
  smallRun,
} from '../../../support/fmri.ts';
import { largestDifference } from '../../../support/numbers.ts';

const instants = (onsets: number[]) => onsets.map((onset) => ({ onset, duration: 0 }));

async function modelRun(volumes: Float32Array[], grid = COARSE_GRID, smoothMm = 0) {
  const steps = { trSeconds: 2, reference: null, sliceTimes: null, smoothMm };
  return {
    name: 'run',
    trSeconds: 2,
    confounds: [],
    prepared: await prepareRun({ name: 'run', grid, volumes }, steps, inlineContext()),
  };
}

describe.skipIf(!hasData)("SPM's own numbers", () => {
  test.each(['0.1250', '0.1875'])('the basis functions match at a step of %s s', (step) => {
    const rows = numberRows(dataPath('fmri', `bf_dt${step}.tsv`), 1);
    basisFunctions(Number(step)).forEach((curve, index) => {
      expect(
        largestDifference(
          curve,
          rows.map((row) => row[4 + index]),
        ),
      ).toBeLessThan(1e-11);
    });
  });

  test('the design of the face run matches', () => {
    const timing = { scans: 351, trSeconds: 2 };
    const spans = [instants(numberRows(facePath('events.tsv'), 1).map(([onset]) => onset))];
    const motion = motionColumns(numberRows(facePath('spm', 'rp.txt')), false).map(({ values }) => values);
    const rows = numberRows(facePath('spm', 'design.tsv'), 1);
    [...conditionColumns({ name: 'faces', spans }, [timing]).runs[0], ...motion].forEach((column, index) => {
      expect(
        largestDifference(
          column,
          rows.map((row) => row[index]),
        ),
      ).toBeLessThan(1e-9);
    });
    expect(driftColumns(timing, 128)).toHaveLength(10);
  });

  test("the resels of SPM's mask match", async () => {
    const { fwhmVoxels, resels } = JSON.parse(readFileSync(facePath('spm', 'summary.json'), 'utf8'));
    const { grid, values } = await readImage(facePath('spm', 'mask.nii.gz'));
    const voxels = Int32Array.from(values.keys()).filter((voxel) => values[voxel] > 0);
    expect(largestDifference(reselCounts(grid, voxels, fwhmVoxels), resels)).toBeLessThan(1e-8);
  });
});

test('a long block settles at 1, and overlapping blocks add', () => {
  const plateau = (spans) =>
    conditionColumns({ name: 'task', spans: [spans] }, [{ scans: 60, trSeconds: 2 }]).runs[0][0][25];
  expect(plateau([{ onset: 4, duration: 80 }])).toBeCloseTo(1, 10);
  expect(
    plateau([
      { onset: 4, duration: 80 },
      { onset: 8, duration: 80 },
    ]),
  ).toBeCloseTo(2, 10);
});

test('the serial correlation, T and F equal those of dense ReML and statsmodels', () => {
  const { columns, series, lag1, t, f } = reference.model;
  const [first, second, ...effects] = columns.map((column) => Float64Array.from(column));
  const confounds = [first, second].map((values) => ({ group: 'own', name: '', values }));
  const design = designRun('run', 60, [], confounds, [{ name: 'spike', columns: effects }]);
  const fit = fitRun(
    { signal: Float32Array.from(series), width: 12, columns: Int32Array.from(t.keys()) },
    design,
    [],
  );
  const combined = combineRuns(['spike'], [design], [fit]);
  const variances = fit.residualSquares.map((squares) => squares / design.errorDf);
  expect(Math.abs(fit.lag1 - lag1)).toBeLessThan(1e-3);
  expect(largestDifference(tStatistic(combined, variances), t)).toBeLessThan(0.01);
  expect(largestDifference(fStatistic(combined, variances), f)).toBeLessThan(0.03);
});

test('smoothed noise gives the smoothness of its kernel, and F a mean of 1 over two unequal runs', async () => {
  const grid = centredGrid([30, 30, 30], [2, 2, 2]);
  const random = new Random(1);
  const noise = (scans: number) =>
    Array.from({ length: scans }, () => new Float32Array(27_000).map(() => 1000 + 30 * random.normal()));
  const runs = [await modelRun(noise(50), grid, 8), await modelRun(noise(30), grid, 8)];
  const fit = fitModel(
    runs,
    [{ name: 'spike', spans: [instants([5, 22, 41, 60, 77]), instants([20])] }],
    128,
    inlineContext(),
  );
  // The triangle adds a sixth of a voxel squared; the estimator sees the field through differences of neighbours.
  const neighbourCorrelation = Math.exp((-2 * Math.LN2) / (16 + (8 * Math.LN2) / 6));
  const expected = Math.sqrt((2 * Math.LN2) / (1 - neighbourCorrelation));
  for (const fwhm of fit.fwhmVoxels) expect(fwhm / expected).toBeCloseTo(1, 1);
  expect(fit.errorDf).toBe(80 - (1 + 1 + 3) - (1 + 3));
  expect(Math.abs(mean(fit.conditions[0].f) - 1)).toBeLessThan(0.12);
});

test('the fitted response has the size and the delay that were planted', async () => {
  const fit = fitModel(
    [await modelRun(smallRun({ percent: 20 }))],
    [{ name: 'spike', spans: [instants(ONSETS)] }],
    128,
    inlineContext(),
  );
  const [{ response }] = responsesAt(mapsOf(fit)[0], placeAt(fit, LEFT_PATCH_MM)!);
  const peak = response[argMax(response.map(({ percent }) => percent))];
  expect(Math.abs(peak.percent - 19.4)).toBeLessThan(2);
  expect(Math.abs(peak.seconds - 5.2)).toBeLessThan(0.6);
});

test('a condition that repeats another, or comes too late, is named and left out', async () => {
  const conditions = [
    ['spike', ONSETS],
    ['copy', ONSETS],
    ['late', [119.5]],
  ].map(([name, onsets]) => ({ name, spans: [instants(onsets)] }));
  const fit = fitModel([await modelRun(smallRun())], conditions, 128, inlineContext());
  expect(fit.conditions.map(({ name }) => name)).toEqual(['spike']);
  expect(fit.warnings).toEqual([expect.stringContaining('“copy”'), expect.stringContaining('“late”')]);
});

test('blocks that the high-pass filter would take are named, and quick ones are not', async () => {
  const run = await modelRun(smallRun());
  const warningsFor = (onsets: number[], duration: number, cutoffSeconds: number) =>
    fitModel(
      [run],
      [{ name: 'task', spans: [onsets.map((onset) => ({ onset, duration }))] }],
      cutoffSeconds,
      inlineContext(),
    ).warnings;
  expect(warningsFor([55], 65, 128)).toEqual([expect.stringMatching(/“task”.*128 s.*takes [78]\d%/)]);
  expect(warningsFor([55], 65, 256)).toEqual([]);
  expect(warningsFor([10, 50, 90], 20, 128)).toEqual([]);
});

test('events outside the run and empty conditions are named', () => {
  const run = (...onsets: number[]) => ({
    name: 'a.nii',
    scans: 50,
    trSeconds: 2,
    events: instants(onsets).map((span) => ({ ...span, label: 'spike' })),
  });
  const { warnings } = conditionsOf([run(1, 2, 3, 4, 5, 250)], ['GPFA'], false);
  expect(warnings).toEqual([
    expect.stringMatching(/“spike” at 250 s.*outside the run a.nii.*100 s/),
    expect.stringContaining('“GPFA” is empty'),
  ]);
  expect(() => conditionsOf([run(250)], [], true)).toThrow(/outside the run a.nii/);
});

test('a jerk takes out four volumes, and the 24 motion terms hold squares and lags', () => {
  const motion = Array.from({ length: 20 }, (_, scan) => [scan >= 10 ? 2 : 0, 0, 0, 0, 0, 0]);
  expect(jerkColumns(motion, 0.5).map(({ values }) => values.indexOf(1))).toEqual([9, 10, 11, 12]);
  const terms = motionColumns(motion, true);
  expect([0, 6, 12, 18].map((term) => terms[term].values[11] - terms[term].values[10])).toEqual([0, 0, 2, 4]);
  expect(terms[6].values[10] - terms[6].values[9]).toBe(4);
});

test('cardiac terms follow the aliased pulse', () => {
  const beats = Array.from({ length: 200 }, (_, beat) => 0.83 * beat);
  const [sine] = cardiacColumns(beats, { scans: 60, trSeconds: 2 });
  const pulse = Array.from({ length: 60 }, (_, scan) => Math.sin((2 * Math.PI * (2 * scan + 0.875)) / 0.83));
  expect(
    largestDifference(
      sine.values,
      pulse.map((value) => value - mean(pulse)),
    ),
  ).toBeLessThan(1e-9);
});
