import type { RecordingSource } from '../../core/eeg/recording.ts';
import { openRecording } from '../files/open-recording.ts';
import { defineJob } from './job.ts';

/** An EDF+ file's annotations lie all through it, so they are read while the first page already shows. */
export default defineJob({
  name: 'annotations',
  async run(source: RecordingSource) {
    const recording = openRecording(source);
    try {
      return recording.annotations();
    } finally {
      recording.close();
    }
  },
});
