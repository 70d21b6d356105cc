import { stage } from '../../../core/analysis.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import type { DemoFile, DemoPart } from './part.ts';

interface Request {
  folder: string;
  /** Which parts, by their place in the order; all of them by default. */
  from?: number;
  to?: number;
}

const PARTS = import.meta.glob<DemoPart>('./parts/*.ts', { import: 'default' });

/** Writes the simulated study into a folder, and says what each file is. */
export default defineJob({
  name: 'demo',
  async run({ folder, from, to }: Request, context) {
    const all = await Promise.all(Object.values(PARTS).map((load) => load()));
    const parts = all.sort((a, b) => a.order - b.order).slice(from, to);
    const files: DemoFile[] = [];
    for (const [index, part] of parts.entries()) {
      const share = stage(context, index / parts.length, (index + 1) / parts.length, 'Simulating');
      files.push(...(await part.write(folder, share)));
    }
    return files;
  },
});
