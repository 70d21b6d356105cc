import { inlineContext } from '../../src/core/analysis.ts';
import { thresholdMap } from '../../src/core/fmri/maps/clusters.ts';
import { mapsOf } from '../../src/core/fmri/maps/maps.ts';
import { motionColumns } from '../../src/core/fmri/model/confounds.ts';
import { fitModel } from '../../src/core/fmri/model/fit.ts';
import { fmriParameters, thresholdRule } from '../../src/core/fmri/parameters.ts';
import { coregister } from '../../src/core/fmri/prepare/coregister.ts';
import { prepareRun } from '../../src/core/fmri/prepare/prepare-run.ts';
import { realign } from '../../src/core/fmri/prepare/realign.ts';
import { compose, invert, movementOf, rigid } from '../../src/core/space/affine.ts';
import { coveredSpans, reslice } from '../../src/core/space/splines.ts';
import { restlessHead } from '../../src/core/simulate/bold.ts';
import { centredGrid, headImage } from '../../src/core/simulate/brain.ts';
import { Random } from '../../src/core/stats/random.ts';
import { openBoldRun, volumesOf } from '../../src/main/frame/images/bold-run.ts';
import { planRun, preprocessRun } from '../../src/main/methods/fmri/preprocess.ts';
import { hasData } from '../support/data.ts';
import { agreementWithSpm, facePath, motionError, numberRows, placementErrorMm } from '../support/fmri.ts';
import { benchFile, figure, interictal } from './harness.ts';

const NULL_DESIGNS = 100;
const random = new Random(11);
const context = inlineContext();

function randomMovement(mm: number, degrees: number) {
  return Array.from(
    { length: 6 },
    (_, part) => random.between(-1, 1) * (part < 3 ? mm : (degrees * Math.PI) / 180),
  );
}

async function againstSpm(title: string, folder: string, ...flags: string[]) {
  const output = interictal(
    'fmri',
    facePath('bold.nii.gz'),
    '--events',
    facePath('events.tsv'),
    '--pool',
    '--out',
    benchFile(`fmri-${title.replaceAll(' ', '-')}`),
    ...flags,
  ).json();
  const { correlation, dice, smoothnessError, motion } = await agreementWithSpm(output, folder);
  figure(`Face run ${title}: correlation of F with SPM12's`, correlation, '', { atLeast: 0.98 });
  figure(`Face run ${title}: Dice at p < 0.001`, dice, '', { atLeast: 0.9 });
  figure(`Face run ${title}: largest difference in smoothness`, 100 * smoothnessError, '%', { atMost: 5 });
  figure(`Face run ${title}: largest difference in shift`, motion.mm, 'mm', { atMost: 0.1 });
  figure(`Face run ${title}: largest difference in turn`, motion.degrees, '°', { atMost: 0.1 });
}

/** Real volumes, each moved anew with nothing where the slab ends. The truth adds SPM's estimate of their own motion. */
async function plantedMovements(bold) {
  const { grid } = bold;
  const own = numberRows(facePath('spm', 'rp.txt'));
  const volumes = [];
  const truth = [];
  for await (const volume of volumesOf(bold, 0)) {
    const planted = rigid(randomMovement(volumes.length === 0 ? 0 : 5, volumes.length === 0 ? 0 : 5));
    const toVoxels = compose(invert(grid.affine), planted, grid.affine);
    truth.push(movementOf(compose(rigid(own[volumes.length]), planted)));
    if (volumes.push(reslice(volume, grid, toVoxels, coveredSpans(grid, [toVoxels]))) === 48) break;
  }
  const error = motionError(
    await realign({ name: 'face', grid, volumes }, { grid, values: volumes[0] }, context),
    truth,
  );
  figure('Movements of up to 5 mm and 5° planted in 47 real volumes: worst shift error', error.mm, 'mm', {
    atMost: 0.3,
  });
  figure('The same: worst turn error', error.degrees, '°', { atMost: 0.3 });
}

function displacedT1(title: string, functional, anatomy) {
  const errors = Array.from({ length: 3 }, () => {
    const displacement = rigid(randomMovement(20, 10));
    const moved = {
      ...anatomy,
      grid: { ...anatomy.grid, affine: compose(displacement, anatomy.grid.affine) },
    };
    return placementErrorMm(coregister(functional, moved, context), displacement);
  });
  figure(`${title}, displaced by up to 20 mm and 10°: worst error`, Math.max(...errors), 'mm', { atMost: 1 });
}

function falseClusters(title: string, prepared) {
  const confounds = motionColumns(prepared.motion, false);
  const run = { name: title, trSeconds: 2, prepared, confounds };
  const passes = [0, 0, 0];
  for (let design = 0; design < NULL_DESIGNS; design++) {
    const spans = [
      Array.from({ length: 10 + random.below(51) }, () => ({
        onset: random.between(0, 2 * prepared.scans - 10),
        duration: 0,
      })),
    ];
    mapsOf(fitModel([run], [{ name: 'random', spans }], 128, context)).forEach((map, index) => {
      passes[index] += Number(
        thresholdMap(map, thresholdRule.parse({ clusterRule: 'corrected' })).clusters.length > 0,
      );
    });
  }
  ['F', 'T+', 'T-'].forEach((statistic, index) =>
    figure(
      `Random events, ${title}: ${statistic} maps with a cluster by random field theory`,
      (100 * passes[index]) / NULL_DESIGNS,
      '%',
    ),
  );
}

/** Noise that meets the model's assumptions, which tells a fault in the statistics from the nature of real data. */
async function simulatedNoise() {
  const head = headImage(centredGrid([36, 44, 28], [4, 4, 4]), 'bold');
  let noise = new Float32Array(head.values.length);
  const volumes = Array.from({ length: 150 }, () => {
    noise = noise.map((before) => 0.3 * before + 14 * random.normal());
    return head.values.map((value, voxel) => value + noise[voxel]);
  });
  const prepared = await prepareRun(
    { name: 'noise', grid: head.grid, volumes },
    { trSeconds: 2, reference: null, sliceTimes: null, smoothMm: 8 },
    context,
  );
  return { ...prepared, motion: restlessHead(150, 1) };
}

const noisy = (image) => ({
  ...image,
  values: image.values.map((value) => Math.abs(value + 15 * random.normal())),
});
displacedT1(
  'Simulated T1',
  noisy(headImage(centredGrid([56, 64, 24], [3, 3, 4.5]), 'bold')),
  noisy(headImage(centredGrid([112, 138, 100], [1.5, 1.5, 1.5]), 't1')),
);
falseClusters('simulated noise', await simulatedNoise());

if (hasData) {
  await againstSpm('as acquired', 'spm', '--no-slice-timing');
  await againstSpm('with slice timing', 'spm/with-slice-timing');
  const bold = await openBoldRun([facePath('bold.nii.gz')]);
  await plantedMovements(bold);
  const parameters = fmriParameters.parse({});
  const planned = planRun(bold, null, 0, parameters);
  const prepared = await preprocessRun(
    planned,
    planned,
    parameters,
    benchFile('fmri-with-slice-timing/preprocessing/run-1.kept'),
    context,
  );
  const mean = { grid: prepared.grid, values: prepared.meanImage };
  // Fluid is brightest in BOLD and dark in a T1, so the real mean is folded over to stand for one.
  displacedT1(
    'Real mean with its contrast folded',
    mean,
    noisy({ ...mean, values: mean.values.map((value) => Math.max(0, Math.min(2 * value, 1800 - value))) }),
  );
}
