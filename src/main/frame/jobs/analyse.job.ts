import type { Reading } from '../../../core/eeg/reading.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { openRecording } from '../files/open-recording.ts';
import { loadAnalysis } from './analyses.ts';
import { defineJob } from './job.ts';

interface Request {
  analysis: string;
  source: RecordingSource;
  parameters: Record<string, unknown>;
  input: unknown;
  reading?: Reading;
}

/** Runs any analysis on a file. */
export default defineJob({
  name: 'analyse',
  async run({ analysis, source, parameters, input, reading }: Request, context) {
    const definition = await loadAnalysis(analysis);
    using recording = openRecording(source);
    return await definition.run({ recording, parameters, input, reading }, context);
  },
});
