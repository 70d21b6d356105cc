import { join } from 'node:path';
import { timesInOrder } from '../../../../core/fmri/prepare/slice-timing.ts';
import { rigid } from '../../../../core/space/affine.ts';
import { voxelCount } from '../../../../core/space/grid.ts';
import { encodeNifti } from '../../../../core/formats/nifti/write.ts';
import { focusPositionMm, restlessHead, simulatedBold } from '../../../../core/simulate/bold.ts';
import { centredGrid, headImage } from '../../../../core/simulate/brain.ts';
import { DEMO_RUN, demoRunSpikes } from '../../../../core/simulate/demo-study.ts';
import { TWO_FOCI } from '../../../../core/simulate/discharges.ts';
import { Random } from '../../../../core/stats/random.ts';
import { writeAtomically } from '../../../frame/files/atomic.ts';
import { writeEventTable } from '../../../frame/files/event-files.ts';
import type { DemoPart } from '../part.ts';

const RESPONSE_PERCENT = 1.5;
/** The patient shifts between the two scans, which leaves coregistration something to do. */
const T1_MOVEMENT = [3, -4, 2, 0.04, -0.02, 0.03];
const T1_NOISE_SD = 14;
const SEED = 3;
/** Each map has a cluster by chance for one seed in twenty. With this seed, all that is found was planted. */
const NOISE_SEED = 5;

const fmri: DemoPart = {
  write(folder, context) {
    const { trSeconds, volumes, slices } = DEMO_RUN;
    const [bold, sidecar, truth, t1] = ['bold.nii', 'bold.json', 'bold-events.tsv', 't1.nii'].map((name) =>
      join(folder, `simulated-${name}`),
    );
    const spikes = demoRunSpikes();
    const grid = centredGrid([44, 52, slices], [4, 4, 4.5]);
    const sliceSeconds = timesInOrder('ascending', slices, trSeconds);
    const patches = TWO_FOCI.map((focus) => ({
      centreMm: focusPositionMm(focus),
      percent: RESPONSE_PERCENT,
      onsets: spikes.filter(({ label }) => label === focus.label).map(({ onset }) => onset),
    }));
    const values = new Int16Array(volumes * voxelCount(grid));
    simulatedBold({
      head: headImage(grid, 'bold'),
      trSeconds,
      sliceSeconds,
      motion: restlessHead(volumes, SEED),
      patches,
      seed: NOISE_SEED,
    }).forEach((volume, scan) => {
      context.progress(scan / volumes, 'Simulating the MRI');
      values.set(volume, scan * volume.length);
    });
    writeAtomically(bold, encodeNifti(grid, values, { trSeconds }));
    writeAtomically(
      sidecar,
      JSON.stringify(
        { TaskName: 'simulated rest', RepetitionTime: trSeconds, SliceTiming: sliceSeconds },
        null,
        2,
      ),
    );
    writeEventTable(truth, spikes);

    const anatomy = headImage(centredGrid([112, 138, 100], [1.5, 1.5, 1.5]), 't1', rigid(T1_MOVEMENT));
    const random = new Random(SEED);
    writeAtomically(
      t1,
      encodeNifti(
        anatomy.grid,
        new Int16Array(anatomy.values.map((value) => Math.abs(value + T1_NOISE_SD * random.normal()))),
      ),
    );
    return [
      { path: bold, role: 'bold', title: 'Simulated BOLD run' },
      { path: truth, role: 'truth', title: 'True spikes, timed from the first volume' },
      { path: t1, role: 't1', title: 'Simulated T1' },
    ];
  },
};

export default fmri;
