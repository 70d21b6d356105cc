/** Whether the p values against a run's own null mean what they say, on two real runs. */
import { inlineContext } from '../../src/core/analysis.ts';
import { anatomyByProportions, inBrainAt } from '../../src/core/anatomy/anatomy.ts';
import { brainSignalOf } from '../../src/core/fmri/chance/brain-signal.ts';
import { nullTest, withChance } from '../../src/core/fmri/chance/chance.ts';
import { thresholdMap } from '../../src/core/fmri/maps/clusters.ts';
import { mapsOf } from '../../src/core/fmri/maps/maps.ts';
import { motionColumns } from '../../src/core/fmri/model/confounds.ts';
import { driftColumns } from '../../src/core/fmri/model/design.ts';
import { fitModel } from '../../src/core/fmri/model/fit.ts';
import { noiseColumns } from '../../src/core/fmri/model/noise-components.ts';
import { fmriParameters, REFITS, thresholdRule } from '../../src/core/fmri/parameters.ts';
import { responseAfter } from '../../src/core/simulate/bold.ts';
import { distance } from '../../src/core/space/affine.ts';
import { positionMm } from '../../src/core/space/grid.ts';
import { sum } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { readEventTable } from '../../src/main/frame/files/event-files.ts';
import { openBoldRun } from '../../src/main/frame/images/bold-run.ts';
import { planRun, preprocessRun } from '../../src/main/methods/fmri/preprocess.ts';
import { dataPath, hasData } from '../support/data.ts';
import '../support/kernels.ts';
import { benchFile, figure } from './harness.ts';

const RANDOM_MAPS = 200;
const PLANTED_PLACES = 30;
const TR = 2;
const HIGH_PASS = 128;
/** The planted patch as the analysis sees it, after smoothing: 1% at its centre, and 16 mm wide at half of that. */
const PATCH = { percent: 1, sdMm: 7, events: 20, withinMm: 15 };
const BATCH = 100;
const RULE = thresholdRule.parse({});
const context = inlineContext();

/** Prepared once; every map below is a fit of this. */
async function realRun(name: string) {
  const parameters = fmriParameters.parse({});
  const planned = planRun(await openBoldRun([dataPath('fmri', name, 'bold.nii.gz')]), null, 0, parameters);
  const prepared = await preprocessRun(
    planned,
    planned,
    parameters,
    benchFile(`fmri-chance-${name}.kept`),
    context,
  );
  const { grid, voxels, meanImage, motion } = prepared;
  const task = readEventTable(dataPath('fmri', name, 'events.tsv'));
  return {
    name,
    prepared,
    trSeconds: TR,
    confounds: motionColumns(motion, false),
    inBrain: inBrainAt(anatomyByProportions({ grid, values: meanImage }), grid, voxels),
    task: [...Map.groupBy(task, ({ label }) => (name === 'face' ? 'face' : label))].map(([label, spans]) => ({
      name: label,
      spans: [spans],
    })),
  };
}

const fitOf = (run, conditions) => ({
  ...fitModel([run], conditions, HIGH_PASS, context),
  inBrain: run.inBrain,
});

function randomEvents(random: Random, seconds: number, count: number, isBunched: boolean) {
  const bunches = Array.from({ length: 2 + random.below(6) }, () => random.between(0, seconds - 30));
  const onsets = Array.from({ length: count }, () =>
    isBunched
      ? bunches[random.below(bunches.length)] + random.between(0, 20)
      : random.between(0, seconds - 10),
  );
  return [onsets.sort((a, b) => a - b).map((onset) => ({ onset, duration: 0 }))];
}

/**
 * Whether the first condition's F map keeps a cluster, of those that `counts`. Refitting stops once so many refits
 * beat the peak that the rest cannot save it, which decides as all of them would.
 */
function keepsCluster(run, fit, random: Random, counts = (_cluster) => true): boolean {
  const [map] = mapsOf(fit);
  const top = thresholdMap(map, { ...RULE, clusterRule: 'size', minVoxels: 1 }).clusters.find(counts);
  if (!top) return false;
  const test = nullTest(map, [run], brainSignalOf(fit, [run]), HIGH_PASS, random);
  let beaten = 0;
  for (let done = 0; done < REFITS; done += BATCH) {
    beaten += test.highestOf(test.draw(BATCH)).F.filter((peak) => peak >= top.peak).length;
    if ((1 + beaten) / (1 + REFITS) >= RULE.clusterP) return false;
  }
  return true;
}

/** Every second design is bunched, and every second pair is fitted beside the run's real task. */
function chanceClusters(run) {
  let [calibrated, randomField] = [0, 0];
  for (let design = 0; design < RANDOM_MAPS; design++) {
    const random = new Random(20, design);
    const spans = randomEvents(random, TR * run.prepared.scans, 5 + random.below(56), design % 2 === 1);
    const fit = fitOf(run, [{ name: 'random', spans }, ...(design % 4 < 2 ? [] : run.task)]);
    calibrated += Number(keepsCluster(run, fit, random));
    randomField += Number(
      thresholdMap(mapsOf(fit)[0], { ...RULE, clusterRule: 'corrected' }).clusters.length > 0,
    );
  }
  const title = `${RANDOM_MAPS} F maps of random events on ${run.name}: with a cluster`;
  figure(title, (100 * calibrated) / RANDOM_MAPS, '%', { atLeast: 3, atMost: 8 });
  figure(`${title} by random field theory`, (100 * randomField) / RANDOM_MAPS, '%');
}

function planted({ prepared }, centreMm, [events]) {
  const { grid, voxels, levels, scans } = prepared;
  const signal = prepared.signal.slice();
  const course = Array.from({ length: scans }, (_, scan) =>
    sum(events.map(({ onset }) => responseAfter((scan + 7 / 16) * TR - onset))),
  );
  voxels.forEach((voxel, place) => {
    const share = Math.exp(-0.5 * (distance(positionMm(grid, voxel), centreMm) / PATCH.sdMm) ** 2);
    if (share < 0.01) return;
    course.forEach(
      (value, scan) =>
        (signal[scan * voxels.length + place] += (PATCH.percent / 100) * share * levels[place] * value),
    );
  });
  return { ...prepared, signal };
}

function plantedResponses(run, withComponents: boolean) {
  const brain = run.prepared.voxels.filter((_, place) => run.inBrain[place]);
  let found = 0;
  for (let place = 0; place < PLANTED_PLACES; place++) {
    const random = new Random(21, place);
    const centreMm = positionMm(run.prepared.grid, brain[random.below(brain.length)]);
    const spans = randomEvents(random, TR * run.prepared.scans, PATCH.events, false);
    const prepared = planted(run, centreMm, spans);
    const known = [
      ...driftColumns({ scans: prepared.scans, trSeconds: TR }, HIGH_PASS),
      ...run.confounds.map(({ values }) => values),
    ];
    const confounds = [...run.confounds, ...(withComponents ? noiseColumns(prepared, known) : [])];
    const changed = { ...run, prepared, confounds };
    const fit = fitOf(changed, [{ name: 'planted', spans }, ...run.task]);
    found += Number(
      keepsCluster(changed, fit, random, ({ peakMm }) => distance(peakMm, centreMm) < PATCH.withinMm),
    );
  }
  const title = `A focal response of 1% to 20 events, at ${PLANTED_PLACES} places of ${run.name}: found`;
  const share = (100 * found) / PLANTED_PLACES;
  if (withComponents) figure(`${title} with the strongest noise taken out`, share, '%');
  else figure(title, share, '%', { atLeast: 80 });
}

function realResponse(run) {
  const fit = fitOf(run, run.task);
  const before = process.cpuUsage();
  const [faces] = mapsOf(withChance(fit, [run], HIGH_PASS, context));
  const seconds = process.cpuUsage(before).user / 1e6 / run.task.length;
  figure(`The null of ${run.name}: processor time for each condition`, seconds, 's', { atMost: 4 });
  figure(
    `Faces in ${run.name}: p of the first cluster`,
    thresholdMap(faces, RULE).clusters[0]?.pChance ?? 1,
    '',
    { atMost: 0.01 },
  );
}

if (hasData) {
  const [face, blocks] = [await realRun('face'), await realRun('blocks')];
  realResponse(face);
  realResponse(blocks);
  plantedResponses(face, false);
  chanceClusters(face);
  chanceClusters(blocks);
  plantedResponses(face, true);
}
