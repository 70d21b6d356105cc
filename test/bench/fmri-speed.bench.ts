import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { timesInOrder } from '../../src/core/fmri/prepare/slice-timing.ts';
import { encodeNifti } from '../../src/core/formats/nifti/write.ts';
import { restlessHead, simulatedBold } from '../../src/core/simulate/bold.ts';
import { centredGrid, headImage } from '../../src/core/simulate/brain.ts';
import { writeAtomically } from '../../src/main/frame/files/atomic.ts';
import { hasData } from '../support/data.ts';
import { facePath, LEFT_PATCH_MM } from '../support/fmri.ts';
import { benchFile, figure, interictal } from './harness.ts';

function fresh(name: string) {
  rmSync(benchFile(name), { recursive: true, force: true });
  return benchFile(name);
}

if (hasData) {
  const face = [
    'fmri',
    facePath('bold.nii.gz'),
    '--events',
    facePath('events.tsv'),
    '--out',
    fresh('fmri-face'),
  ];
  const first = interictal(...face, '--pool');
  figure('Face run (351 volumes of 64 × 64 × 24), file to maps', first.seconds, 's', { atMost: 15 });
  figure('The same: processor time', first.cpuSeconds, 's');
  figure('The same: peak memory', first.peakMb, 'MB');
  const refit = interictal(...face, '--no-chance');
  figure('Refit with four conditions, without the null', refit.seconds, 's', { atMost: 2 });
  figure('The same: processor time', refit.cpuSeconds, 's');
  const added = interictal(...face).seconds - refit.seconds;
  figure('What the null adds for each of them, with its share of the joint test', added / 4, 's', {
    atMost: 4,
  });
}

const VOLUMES = 1200;
const SIMULATED = 100;
const onsets = [11, 30, 58, 71, 104, 133, 150, 177];
const [bold, events] = ['fmri-long.nii', 'fmri-long.tsv'].map(benchFile);
if (!existsSync(bold)) {
  // One stretch is repeated, since time and memory do not depend on the noise being new.
  const grid = centredGrid([72, 72, 44], [3, 3, 3]);
  const patches = [{ centreMm: LEFT_PATCH_MM, percent: 1, onsets }];
  const options = {
    head: headImage(grid, 'bold'),
    trSeconds: 2,
    sliceSeconds: timesInOrder('ascending', 44, 2),
    motion: restlessHead(SIMULATED, 1),
    patches,
    seed: 1,
  };
  const stretch = [...simulatedBold(options)].map((volume) => new Uint8Array(new Int16Array(volume).buffer));
  const header = encodeNifti(grid, new Int16Array(72 * 72 * 44), { trSeconds: 2 }).slice(0, 352);
  new Int16Array(header.buffer, 40, 5).set([4, ...grid.shape, VOLUMES]);
  writeAtomically(bold, [header, ...Array.from({ length: VOLUMES }, (_, scan) => stretch[scan % SIMULATED])]);
}
const repeats = Array.from({ length: VOLUMES / SIMULATED }, (_, repeat) =>
  onsets.map((onset) => onset + 2 * SIMULATED * repeat),
);
writeFileSync(events, `onset\n${repeats.flat().join('\n')}\n`);
const long = interictal(
  'fmri',
  bold,
  '--events',
  events,
  '--slice-order',
  'ascending',
  '--out',
  fresh('fmri-long'),
);
if (long.json().maps[1].clusters[0].peakMm[0] > -30) throw new Error('The planted patch was not found.');
figure('1,200 volumes of 72 × 72 × 44: peak memory', long.peakMb, 'MB', { atMost: 2000 });
figure('The same: time', long.seconds, 's');
figure('The same: processor time', long.cpuSeconds, 's');
