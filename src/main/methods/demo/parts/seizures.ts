import { demoSeizuresEeg } from '../../../../core/simulate/demo-study.ts';
import type { DemoPart } from '../part.ts';
import { writeSimulation } from '../write-simulation.ts';

const FILE = {
  fileName: 'seizures.edf',
  title: 'A focal seizure and an absence',
  startTime: '2025-03-05T14:20:00',
  notes: [],
};

export default {
  write: (folder, context) => writeSimulation(folder, FILE, demoSeizuresEeg(), context),
} satisfies DemoPart;
