import { cleanedRecording } from '../../../core/alpha/cleaned.ts';
import type { IndependentComponent } from '../../../core/dsp/ica.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { writeEdf } from '../../frame/files/write-recording.ts';
import { defineJob } from '../../frame/jobs/job.ts';

interface Request {
  source: RecordingSource;
  electrodes: string[];
  removed: IndependentComponent[];
  rejectElectrodes: boolean;
  path: string;
}

export default defineJob({
  name: 'ica-copy',
  async run({ source, electrodes, removed, rejectElectrodes, path }: Request, context) {
    using recording = openRecording(source);
    const { startTime, simulated } = recording;
    const cleaned = cleanedRecording(recording, electrodes, removed, rejectElectrodes);
    writeEdf(path, cleaned, { startTime, simulated, progress: (fraction) => context.progress(fraction) });
  },
});
