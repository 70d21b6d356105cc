import { stage } from '../../../core/analysis.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { cleanRecording } from '../../../core/scanner/clean.ts';
import { cleanedEvents, type Cleaning } from '../../../core/scanner/cleaning.ts';
import type { CleanParameters } from '../../../core/scanner/parameters.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { isPaddingWarning, writeEdf } from '../../frame/files/write-recording.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { scratchStoreBeside } from './scratch-store.ts';

interface Request {
  source: RecordingSource;
  outputPath: string;
  parameters: CleanParameters;
  /** Searched for volume markers and carried to the copy; the file's own annotations by default. */
  events?: EegEvent[];
  beats?: number[];
  imageTrs?: number[];
}

const CLEANING_SHARE = 0.92;

/** Writes a cleaned copy of a recording as EDF+. */
export default defineJob({
  name: 'clean',
  async run(
    { source, outputPath, parameters, events: given, ...known }: Request,
    context,
  ): Promise<Cleaning> {
    const store = scratchStoreBeside(outputPath);
    let recording;
    try {
      recording = openRecording(source);
      const events = given ?? recording.annotations();
      const { cleaned, cleaning } = await cleanRecording(
        { recording, events, parameters, ...known, store },
        stage(context, 0, CLEANING_SHARE),
      );
      const { startTime, patient, simulated } = recording;
      const { warnings } = writeEdf(outputPath, cleaned, {
        events: cleanedEvents(cleaning, events),
        startTime,
        patient,
        simulated,
        progress: stage(context, CLEANING_SHARE, 1, 'Writing the copy').progress,
      });
      // The copy's few samples of padding are annotated, and say nothing of how well it was cleaned.
      const notable = warnings.filter((warning) => !isPaddingWarning(warning));
      return { ...cleaning, warnings: [...cleaning.warnings, ...notable] };
    } finally {
      recording?.close();
      store.close();
    }
  },
});
