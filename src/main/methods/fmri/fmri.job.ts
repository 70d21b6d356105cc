import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import { meanField } from '../../../core/review/field.ts';
import type { StudyModel } from '../../../shared/fmri/model.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { analyseFmri, type FmriRequest } from './analyse.ts';

/** A run's EEG, with its events on the EEG's own time line. */
interface RunEeg {
  source: RecordingSource;
  events: EegEvent[];
}

/** From the run in which the condition is commonest. Maps do not need the EEG's file, so it may be away. */
function fieldOf(condition: string, eeg: RunEeg[], isPooled: boolean): StudyModel['fields'] {
  const [{ source, events }] = eeg
    .map((run) => ({ ...run, events: run.events.filter(({ label }) => isPooled || label === condition) }))
    .sort((a, b) => b.events.length - a.events.length);
  let file;
  try {
    file = openRecording(source);
    return [{ condition, ...meanField(file, events) }];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  } finally {
    file?.close();
  }
}

export default defineJob<FmriRequest & { eeg: RunEeg[] }, FmriResult & Pick<StudyModel, 'fields'>>({
  name: 'fmri',
  async run({ eeg, ...request }, context) {
    const result = await analyseFmri(request, context);
    return {
      ...result,
      fields: result.fit.conditions.flatMap(({ name }) => fieldOf(name, eeg, request.parameters.pool)),
    };
  },
});
