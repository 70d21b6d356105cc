import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { openRecording } from '../files/open-recording.ts';
import { defineJob } from '../jobs/job.ts';

interface Request {
  source: RecordingSource;
  /** The file's own by default. */
  markers?: EegEvent[];
}

export default defineJob({
  name: 'notice-scanner',
  async run({ source, markers }: Request) {
    // Only the thread that does the work needs the method.
    const { hasGradientArtefact } = await import('../../../core/scanner/volumes/find-scanning.ts');
    using recording = openRecording(source);
    return hasGradientArtefact(recording, markers ?? recording.annotations());
  },
});
