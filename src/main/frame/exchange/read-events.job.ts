import type { TableChoices, TimeBase } from '../../../core/formats/events/times.ts';
import { defineJob } from '../jobs/job.ts';

/** A long table, or the annotations of a day's recording, would hold up paging if the main thread read it. */
export default defineJob({
  name: 'read-events',
  async run({ path, recording, choices }: { path: string; recording: TimeBase; choices: TableChoices }) {
    const { readEventFile } = await import('../files/event-files.ts');
    return readEventFile(path, recording, choices);
  },
});
