import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { brainSignalOf } from '../../../../src/core/fmri/chance/brain-signal.ts';
import { nullTest, withChance } from '../../../../src/core/fmri/chance/chance.ts';
import { shuffledEvents } from '../../../../src/core/fmri/chance/shuffle.ts';
import { thresholdMap } from '../../../../src/core/fmri/maps/clusters.ts';
import { mapsOf } from '../../../../src/core/fmri/maps/maps.ts';
import { fitModel } from '../../../../src/core/fmri/model/fit.ts';
import { noiseColumns } from '../../../../src/core/fmri/model/noise-components.ts';
import { thresholdRule } from '../../../../src/core/fmri/parameters.ts';
import { prepareRun } from '../../../../src/core/fmri/prepare/prepare-run.ts';
import { centredGrid } from '../../../../src/core/simulate/brain.ts';
import { correlation } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import '../../../support/kernels.ts';

const context = inlineContext();
const instants = (onsets: number[]) => onsets.map((onset) => ({ onset, duration: 0 }));
const EVENTS = instants([7, 22, 29, 61, 83, 90, 131, 150, 178]);
const OTHERS = instants([15, 48, 55, 101, 120, 166]);

async function noiseRun(seed: number, added = (_voxel: number, _scan: number) => 0) {
  const random = new Random(seed);
  const grid = centredGrid([12, 12, 10], [3, 3, 3]);
  let noise = new Float32Array(1440);
  const volumes = Array.from({ length: 100 }, (_, scan) => {
    noise = noise.map((before) => 0.3 * before + 10 * random.normal());
    return noise.map((value, voxel) => 1000 + value + added(voxel, scan));
  });
  const steps = { trSeconds: 2, reference: null, sliceTimes: null, smoothMm: 8 };
  return {
    name: 'noise',
    trSeconds: 2,
    confounds: [],
    prepared: await prepareRun({ name: 'noise', grid, volumes }, steps, context),
  };
}
const run = await noiseRun(1);

test('shuffled events keep their number, durations and pauses', () => {
  const spans = [10, 11, 12, 60, 61, 150].map((onset, index) => ({ onset, duration: index / 100 }));
  const pauses = (events) =>
    events
      .map(({ onset, duration }, index) =>
        Math.round(100 * ((events[(index + 1) % 6].onset - onset - duration + 200) % 200)),
      )
      .sort((a, b) => a - b);
  const [moved] = shuffledEvents([spans], 200, new Random(3));
  expect(moved.map(({ duration }) => duration)).toEqual(spans.map(({ duration }) => duration));
  expect(pauses(moved)).toEqual(pauses(spans));
  expect(moved[0].onset).not.toBe(10);
});

test('a quick refit gives the peaks of a whole fit at the same times', () => {
  const fitWith = (spans) =>
    fitModel(
      [run],
      [
        { name: 'a', spans: [spans] },
        { name: 'b', spans: [OTHERS] },
      ],
      128,
      context,
    );
  const fit = fitWith(EVENTS);
  const brain = brainSignalOf(fit, [run]);
  expect(brain.scouts.length).toBeLessThan(fit.voxels.length / 2);
  for (const seed of [1, 2, 3]) {
    const refits = nullTest(mapsOf(fit)[0], [run], brain, 128, new Random(seed));
    const quick = refits.highestOf(refits.draw(1));
    // The whole fit estimates the serial correlation anew, which accounts for the last few percent.
    for (const { statistic, values } of mapsOf(
      fitWith(shuffledEvents([EVENTS], 200, new Random(seed))[0]),
    ).slice(0, 3))
      expect(Math.abs(quick[statistic][0] / Math.max(...values) - 1)).toBeLessThan(0.04);
  }
});

test('over two runs, the peaks of noise rank evenly among their refits', async () => {
  const runs = [run, await noiseRun(2)];
  const random = new Random(5);
  const ranks = Array.from({ length: 16 }, () => {
    const spans = runs.map(() => shuffledEvents([EVENTS], 200, random)[0]);
    const fit = fitModel(runs, [{ name: 'a', spans }], 128, context);
    const refits = nullTest(mapsOf(fit)[0], runs, brainSignalOf(fit, runs), 128, random);
    return (
      refits.highestOf(refits.draw(50)).F.filter((peak) => peak > Math.max(...fit.conditions[0].f)).length /
      50
    );
  });
  expect(Math.abs(ranks.reduce((a, b) => a + b) / 16 - 0.5)).toBeLessThan(0.2);
});

test('events like clockwork get no null, a warning, and the random-field rule', () => {
  const conditions = [
    { name: 'regular', spans: [instants([5, 25, 45, 65, 85, 105, 125, 145, 165, 185])] },
    { name: 'irregular', spans: [EVENTS] },
  ];
  const fit = withChance(fitModel([run], conditions, 128, context), [run], 128, context);
  const rules = mapsOf(fit).map((map) => thresholdMap(map, thresholdRule.parse({})).rule.clusterRule);
  expect([rules[0], rules[3]]).toEqual(['corrected', 'calibrated']);
  // No peak can have a p under 1 in 1,001 against 1,000 refits.
  const strict = [0.001, 0.0005].map((clusterP) =>
    thresholdMap(mapsOf(fit)[3], thresholdRule.parse({ clusterP })),
  );
  expect(strict.map(({ rule }) => rule.clusterRule)).toEqual(['calibrated', 'corrected']);
  expect(fit.warnings).toEqual([expect.stringContaining('“regular” cannot be tested against chance')]);
});

test('the first noise component is the pulsation of the noisiest voxels', async () => {
  const pulse = Array.from({ length: 100 }, (_, scan) => Math.sin(1.9 * scan));
  const { prepared } = await noiseRun(3, (voxel, scan) => (voxel % 144 === 66 ? 200 * pulse[scan] : 0));
  expect(Math.abs(correlation(noiseColumns(prepared, [])[0].values, pulse))).toBeGreaterThan(0.98);
});
