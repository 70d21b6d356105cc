/** Small simulated files, enough for every analysis, from which a release's fixtures are made. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeNifti } from '../../../src/core/formats/nifti/write.ts';
import { focusPositionMm, restlessHead, simulatedBold } from '../../../src/core/simulate/bold.ts';
import { centredGrid, headImage } from '../../../src/core/simulate/brain.ts';
import { TWO_FOCI } from '../../../src/core/simulate/discharges.ts';
import { lennoxGastautEeg } from '../../../src/core/simulate/lennox-gastaut.ts';
import { routineEeg } from '../../../src/core/simulate/routine.ts';
import { inScanner } from '../../../src/core/simulate/scanner.ts';
import { voxelCount } from '../../../src/core/space/grid.ts';
import { writeEventTable } from '../../../src/main/frame/files/event-files.ts';
import { writeEdf } from '../../../src/main/frame/files/write-recording.ts';

const HEADER = { simulated: true, startTime: '2024-03-05T09:14:00' };
const SEQUENCE = { trSeconds: 2, volumes: 50, slices: 14, firstVolumeSeconds: 4 };
const ROUTINE_SECONDS = 150;

const isDischarge = ({ label }) => TWO_FOCI.some((focus) => focus.label === label);
const asSpike = ({ onset }) => ({ onset, duration: 0, label: 'spike' });

function writeScannerStudy(file: (name: string) => string) {
  const { trSeconds, volumes, slices, firstVolumeSeconds } = SEQUENCE;
  const eeg = routineEeg({
    seconds: volumes * trSeconds + 2 * firstVolumeSeconds,
    seed: 2,
    rateHz: 250,
    electrodes: ['F7', 'T7', 'F4'],
    ecg: false,
    foci: TWO_FOCI.slice(0, 1),
    spikesPerMinute: 5,
  });
  const { recording, markers } = inScanner(eeg.recording, { ...SEQUENCE, seed: 2, rateHz: 1000 });
  writeEdf(file('scanner.edf'), recording, { ...HEADER, events: markers });

  const spikes = eeg.events.filter(isDischarge).map(asSpike);
  const inRun = spikes.map(({ onset }) => asSpike({ onset: onset - firstVolumeSeconds }));
  const grid = centredGrid([20, 24, slices], [8, 8, 9]);
  const values = new Int16Array(volumes * voxelCount(grid));
  simulatedBold({
    head: headImage(grid, 'bold'),
    trSeconds,
    sliceSeconds: Array.from({ length: slices }, () => 0),
    motion: restlessHead(volumes, 3),
    patches: [
      { centreMm: focusPositionMm(TWO_FOCI[0]), percent: 6, onsets: inRun.map(({ onset }) => onset) },
    ],
    seed: 3,
  }).forEach((volume, scan) => values.set(volume, scan * volume.length));
  writeFileSync(file('bold.nii'), encodeNifti(grid, values, { trSeconds }));
  const t1 = headImage(centredGrid([42, 52, 38], [4, 4, 4]), 't1');
  writeFileSync(file('t1.nii'), encodeNifti(t1.grid, new Int16Array(t1.values)));
  writeEventTable(
    file('bold.tsv'),
    inRun.filter(({ onset }) => onset >= 0),
  );
  return spikes;
}

/** Gives the planted spikes of the routine and the scanner recording. */
export function writeInputs(folder: string) {
  const file = (name: string) => join(folder, name);
  const eyesClosed = (duration: number) => [{ onset: 0, duration, label: 'eyes closed' }];
  const routine = routineEeg({ seconds: ROUTINE_SECONDS, seed: 1, rateHz: 128, spikesPerMinute: 8 });
  writeEdf(file('routine.edf'), routine.recording, { ...HEADER, events: eyesClosed(ROUTINE_SECONDS) });
  const spikes = routine.events.filter(isDischarge).map(asSpike);
  writeEventTable(file('spikes.tsv'), spikes);
  writeEventTable(file('foci.tsv'), routine.events.filter(isDischarge));

  for (const seed of [1, 2]) {
    const healthy = routineEeg({ seconds: 60, seed: 10 + seed, rateHz: 128, foci: [], blinksPerMinute: 0 });
    writeEdf(file(`healthy-${seed}.edf`), healthy.recording, { ...HEADER, events: eyesClosed(60) });
    const sleep = lennoxGastautEeg({
      seconds: 60,
      seed,
      rateHz: 128,
      gpfaPerMinute: 4,
      spindlesPerMinute: 6,
    });
    writeEdf(file(`sleep-${seed}.edf`), sleep.recording, HEADER);
  }
  const members = ['healthy-1', 'healthy-2', 'sleep-1', 'sleep-2'].map(
    (name) => `${name}.edf\t${name.split('-')[0]}\n`,
  );
  writeFileSync(file('participants.tsv'), `file\tgroup\n${members.join('')}`);
  return { spikes, scannerSpikes: writeScannerStudy(file), focusMm: focusPositionMm(TWO_FOCI[0]) };
}
