import type { RecordingSource } from '../../../core/eeg/recording.ts';
import type { FirstPassInput } from '../../../core/first-pass/first-pass.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { defineJob } from '../../frame/jobs/job.ts';

export default defineJob({
  name: 'first-pass',
  async run({ source, ...input }: FirstPassInput & { source: RecordingSource }, context) {
    // Only the thread that does the work needs the analyses.
    const { firstPass } = await import('../../../core/first-pass/first-pass.ts');
    using recording = openRecording(source);
    return await firstPass(recording, input, context);
  },
});
