import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { openRecording } from '../files/open-recording.ts';
import { defineJob } from '../jobs/job.ts';
import type { ExportRequest } from './export-recording.ts';

export default defineJob({
  name: 'export-recording',
  async run({ source, ...request }: Omit<ExportRequest, 'progress'> & { source: RecordingSource }, context) {
    // Handlers import this file at launch; the writer is needed only in the worker.
    const { exportRecording } = await import('./export-recording.ts');
    using file = openRecording(source);
    return exportRecording(file, { ...request, progress: (share) => context.progress(share) });
  },
});
