import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import { meanField } from '../../../core/review/field.ts';
import type { StudyModel } from '../../../shared/fmri/model.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { analyseFmri, type FmriRequest } from './analyse.ts';
import { eegExample } from './eeg-examples.ts';

/** A run's EEG, with its events on the EEG's own time line. */
interface RunEeg {
  source: RecordingSource;
  events: EegEvent[];
}

type EegPictures = Pick<StudyModel, 'fields' | 'examples'>;

/** Maps do not need the EEG, so its file may be away, or lack what a picture needs. */
function unlessRefused<T>(make: () => T[]): T[] {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** From the run in which the condition is commonest. */
function picturesOf(condition: string, eeg: RunEeg[], isPooled: boolean): EegPictures[] {
  const [{ source, events }] = eeg
    .map((run) => ({ ...run, events: run.events.filter(({ label }) => isPooled || label === condition) }))
    .sort((a, b) => b.events.length - a.events.length);
  return unlessRefused(() => {
    using file = openRecording(source);
    const fields = unlessRefused(() => [{ condition, ...meanField(file, events) }]);
    return [{ fields, examples: unlessRefused(() => eegExample(file, events, condition)) }];
  });
}

export default defineJob<FmriRequest & { eeg: RunEeg[] }, FmriResult & EegPictures>({
  name: 'fmri',
  async run({ eeg, ...request }, context) {
    const result = await analyseFmri(request, context);
    const pictures = result.fit.conditions.flatMap(({ name }) =>
      picturesOf(name, eeg, request.parameters.pool),
    );
    return {
      ...result,
      fields: pictures.flatMap(({ fields }) => fields),
      examples: pictures.flatMap(({ examples }) => examples),
    };
  },
});
