import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { openRecording } from '../files/open-recording.ts';
import { defineJob } from './job.ts';

/** An EDF+ file's annotations lie all through it, so they are read while the first page already shows. */
export default defineJob({
  name: 'annotations',
  async run(source: RecordingSource) {
    using recording = openRecording(source);
    // Every BrainVision file opens with this marker, which only carries the start time.
    return recording.annotations().filter(({ onset, label }) => onset > 0 || label !== 'New Segment/');
  },
});
