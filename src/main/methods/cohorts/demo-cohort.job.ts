import { join } from 'node:path';
import { stateOf } from '../../../core/eeg/states.ts';
import { DEMO_GROUP_SIZE, demoSubject } from '../../../core/simulate/demo-cohort.ts';
import { writeEdf } from '../../frame/files/write-recording.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { fileMember, type FileMember } from './participants.ts';

/** Writes the simulated cohort. Its files are annotated with states only, so the analyses must find the rest. */
export default defineJob({
  name: 'demo-cohort',
  async run(folder: string, context): Promise<FileMember[]> {
    return Array.from({ length: 2 * DEMO_GROUP_SIZE }, (_, index) => {
      context.progress(index / (2 * DEMO_GROUP_SIZE));
      const { name, group, age, recording, events } = demoSubject(index, context.seed);
      const path = join(folder, `${name}.edf`);
      writeEdf(path, recording, {
        simulated: true,
        events: events.filter(({ label }) => stateOf(label) && stateOf(label) !== 'artefact'),
      });
      return { ...fileMember(path), group, covariates: { age: String(age) } };
    });
  },
});
