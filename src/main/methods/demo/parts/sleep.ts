import { LABELS } from '../../../../core/eeg/events.ts';
import { lennoxGastautEeg } from '../../../../core/simulate/lennox-gastaut.ts';
import type { DemoPart } from '../part.ts';
import { writeSimulation } from '../write-simulation.ts';

const FILE = {
  fileName: 'sleep.edf',
  title: 'Lennox-Gastaut sleep EEG',
  startTime: '2025-03-04T23:10:00',
  notes: [{ onset: 0, duration: 0, label: LABELS.sleep }],
};

export default {
  write: (folder, context) =>
    writeSimulation(folder, FILE, lennoxGastautEeg({ seconds: 600, seed: 4 }), context),
} satisfies DemoPart;
