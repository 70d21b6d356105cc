import { join } from 'node:path';
import { byOnset, LABELS } from '../../../../core/eeg/events.ts';
import { DEMO_RUN, demoEegUnderScanner } from '../../../../core/simulate/demo-study.ts';
import { inScanner } from '../../../../core/simulate/scanner.ts';
import { writeBrainVision } from '../../../frame/files/write-recording.ts';
import type { DemoPart } from '../part.ts';
import { withTruth } from '../write-simulation.ts';

/** As amplifiers for the scanner store it, for a range of ±16 mV. */
const STEP_UV = 0.5;

export default {
  write(folder, { progress }) {
    const eeg = demoEegUnderScanner();
    const { recording, markers, beats } = inScanner(eeg.recording, {
      ...DEMO_RUN,
      seed: 2,
      movementSeconds: 187,
    });
    const path = join(folder, 'scanner.vhdr');
    const startTime = '2025-03-11T14:05:00';
    writeBrainVision(path, recording, {
      events: markers,
      startTime,
      simulated: true,
      stepUv: STEP_UV,
      progress,
    });
    const heartbeats = beats.map((onset) => ({ onset, duration: 0, label: LABELS.heartbeat }));
    return withTruth(path, 'EEG during fMRI', [...eeg.events, ...heartbeats].sort(byOnset));
  },
} satisfies DemoPart;
