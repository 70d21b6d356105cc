import { lennoxGastautEeg } from '../../../core/simulate/lennox-gastaut.ts';
import type { DemoPart } from '../part.ts';
import { writeSimulation } from '../write-simulation.ts';

export default {
  order: 4,
  write(folder, context) {
    const simulation = lennoxGastautEeg({ seconds: 600, seed: 4 });
    return writeSimulation(
      folder,
      'sleep',
      'Lennox-Gastaut sleep EEG',
      simulation,
      context,
      '2025-03-04T23:10:00',
    );
  },
} satisfies DemoPart;
