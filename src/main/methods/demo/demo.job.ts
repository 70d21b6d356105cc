import { stage } from '../../../core/analysis.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import type { DemoFile, DemoPart } from './part.ts';
import fmri from './parts/fmri.ts';
import routine from './parts/routine.ts';
import scanner from './parts/scanner.ts';
import seizures from './parts/seizures.ts';
import sleep from './parts/sleep.ts';

interface Request {
  folder: string;
  /** Which parts, by their place in the order; all of them by default. */
  from?: number;
  to?: number;
}

/** They are written, and join the study, in this order. */
const PARTS: DemoPart[] = [routine, scanner, fmri, sleep, seizures];

/** Writes the simulated study into a folder, and says what each file is. */
export default defineJob({
  name: 'demo',
  async run({ folder, from, to }: Request, context) {
    const parts = PARTS.slice(from, to);
    const files: DemoFile[] = [];
    for (const [index, part] of parts.entries()) {
      const share = stage(context, index / parts.length, (index + 1) / parts.length, 'Simulating');
      files.push(...(await part.write(folder, share)));
    }
    return files;
  },
});
