import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile, RecordingSource } from '../../../core/eeg/recording.ts';
import { openRecording } from '../files/open-recording.ts';
import { defineJob } from './job.ts';

export function annotationsOf(recording: RecordingFile): EegEvent[] {
  // Every BrainVision file opens with this marker, which only carries the start time.
  return recording.annotations().filter(({ onset, label }) => onset > 0 || label !== 'New Segment/');
}

/** An EDF+ file's annotations lie all through it, so a long one's are read while the first page already shows. */
export default defineJob({
  name: 'annotations',
  async run(source: RecordingSource) {
    const recording = openRecording(source);
    try {
      return annotationsOf(recording);
    } finally {
      recording.close();
    }
  },
});
