import { demoRoutineEeg } from '../../../core/simulate/demo-study.ts';
import type { DemoPart } from '../part.ts';
import { writeSimulation } from '../write-simulation.ts';

export default {
  order: 1,
  write: (folder, context) => writeSimulation(folder, 'routine', 'Routine EEG', demoRoutineEeg(), context),
} satisfies DemoPart;
