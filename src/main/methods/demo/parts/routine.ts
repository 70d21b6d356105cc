import { DEMO_EYE_MARKS, demoRoutineEeg } from '../../../../core/simulate/demo-study.ts';
import type { DemoPart } from '../part.ts';
import { writeSimulation } from '../write-simulation.ts';

const FILE = {
  fileName: 'routine.edf',
  title: 'Routine EEG',
  startTime: '2025-03-04T09:30:00',
  notes: DEMO_EYE_MARKS,
};

export default {
  write: (folder, context) => writeSimulation(folder, FILE, demoRoutineEeg(), context),
} satisfies DemoPart;
