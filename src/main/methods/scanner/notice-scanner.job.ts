import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { hasGradientArtefact } from '../../../core/scanner/volumes/find-scanning.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { defineJob } from '../../frame/jobs/job.ts';

export default defineJob({
  name: 'notice-scanner',
  async run(source: RecordingSource) {
    const recording = openRecording(source);
    try {
      return hasGradientArtefact(recording, recording.annotations());
    } finally {
      recording.close();
    }
  },
});
