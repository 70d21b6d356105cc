import { inlineContext } from '../../src/core/analysis.ts';
import { anatomyByProportions, siteAt, withAtlas } from '../../src/core/anatomy/anatomy.ts';
import {
  compose,
  IDENTITY,
  invert,
  point,
  rigid,
  scaleAndShift,
  transform,
} from '../../src/core/space/affine.ts';
import { evenlySpaced, interpolate, positionMm } from '../../src/core/space/grid.ts';
import { nearest, resample } from '../../src/core/space/resample.ts';
import { centredGrid } from '../../src/core/simulate/brain.ts';
import { Random } from '../../src/core/stats/random.ts';
import { readAtlas } from '../../src/main/methods/fmri/label-files.ts';
import { dataPath, hasData } from '../support/data.ts';
import { placementErrorMm, readImage } from '../support/fmri.ts';
import { benchFile, figure, interictal } from './harness.ts';

const DISPLACEMENTS = 5;
const random = new Random(12);

/** The template as a patient: moved, stretched and made noisy, with its brain mask in place of a BOLD image. */
async function displacedTemplates(atlas) {
  const mask = await readImage(dataPath('fmri', 'atlas', 'mask.nii.gz'));
  const [t1Grid, boldGrid] = [
    centredGrid([140, 180, 150], [1.5, 1.5, 1.5]),
    centredGrid([70, 90, 75], [3, 3, 3]),
  ];
  const labelled = evenlySpaced(atlas.labels.values.length, 100_003).flatMap((voxel) => {
    const lobe = atlas.regions.get(atlas.labels.values[voxel])?.lobe;
    return lobe ? [{ lobe, mm: positionMm(atlas.labels.grid, voxel) }] : [];
  });
  const trials = Array.from({ length: DISPLACEMENTS }, () => {
    const movement = Array.from({ length: 6 }, (_, part) => random.between(-1, 1) * (part < 3 ? 15 : 0.2));
    const truth = compose(
      scaleAndShift(
        point(() => random.between(0.95, 1.15)),
        [0, -18, 8],
      ),
      rigid(movement),
    );
    const values = resample(atlas.template, t1Grid, interpolate, truth);
    const level = values.reduce((most, value) => Math.max(most, value));
    const image = {
      grid: t1Grid,
      values: values.map((value) => Math.abs(value + 0.03 * level * random.normal())),
    };
    const rough = anatomyByProportions({ grid: boldGrid, values: resample(mask, boldGrid, nearest, truth) });
    const { toStandard } = withAtlas(rough, { image, toImage: IDENTITY }, atlas, inlineContext());
    const right = labelled.filter(
      ({ lobe, mm }) => siteAt(rough, transform(invert(truth), mm)).lobe === lobe,
    );
    return { errorMm: placementErrorMm(toStandard, truth), share: right.length / labelled.length };
  });
  const title = `The template displaced by up to 15 mm, 11° and 15%, ${DISPLACEMENTS} times`;
  figure(`${title}: worst error`, Math.max(...trials.map(({ errorMm }) => errorMm)), 'mm', { atMost: 2 });
  figure(
    'The same: least share of grey matter whose lobe the proportions name',
    100 * Math.min(...trials.map(({ share }) => share)),
    '%',
  );
}

function faces(name: string, ...flags: string[]) {
  const path = (file: string) => dataPath('fmri', name, file);
  const { maps } = interictal(
    'fmri',
    path('bold.nii.gz'),
    '--events',
    path('events.tsv'),
    '--atlas',
    dataPath('fmri', 'atlas'),
    '--out',
    benchFile(`fmri-anatomy-${name}`),
    ...flags,
  ).json();
  const named = maps.slice(0, 2).filter(({ clusters }) => /fusiform/.test(clusters[0]?.region));
  figure(`Faces in ${name}: of the F and T maps, those whose maximum is named fusiform`, named.length, '', {
    atLeast: 2,
  });
}

if (hasData) {
  await displacedTemplates(await readAtlas(dataPath('fmri', 'atlas')));
  faces('face', '--pool');
  faces('blocks', '--t1', dataPath('fmri', 'blocks', 't1.nii.gz'));
}
