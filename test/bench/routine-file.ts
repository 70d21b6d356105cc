import { existsSync } from 'node:fs';
import { STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeBrainVision } from '../../src/main/files/write-recording.ts';
import { benchFile } from './harness.ts';

/** A simulated waking EEG at 256 Hz with two spike foci, and what was planted in it. */
export function routineFile(hours: number, electrodes: readonly string[] = STANDARD_19) {
  const path = benchFile(`routine-${hours}h-${electrodes.length}.vhdr`);
  const { recording, events } = routineEeg({ seconds: 3600 * hours, seed: 1, electrodes, ecg: false });
  if (!existsSync(path)) writeBrainVision(path, recording, { stepUv: 0.1, simulated: true });
  return { path, events };
}
