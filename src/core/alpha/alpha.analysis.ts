import { defineAnalysis } from '../analysis.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import {
  type Background,
  backgroundParameters,
  type BackgroundSettings,
  measureBackground,
} from './background.ts';
import { compareWithReference, type Normality } from './normality.ts';
import type { Reference } from './reference.ts';

export interface AlphaResult extends Background {
  /** Null when the background has a `shortfall`. */
  normality: Normality | null;
}

/** `events` are the marks and annotations that tell of the eyes, sleep and artefacts. */
export default defineAnalysis({
  name: 'alpha',
  title: 'Background and alpha normality',
  version: 2,
  parameters: backgroundParameters,
  async run(
    request: {
      recording: Recording;
      parameters: BackgroundSettings;
      input: { events: EegEvent[]; reference: Reference };
    },
    context,
  ): Promise<AlphaResult> {
    const { recording, parameters, input } = request;
    const background = await measureBackground(recording, parameters, input.events, context);
    return {
      ...background,
      normality: background.profile && compareWithReference(background.profile, input.reference),
    };
  },
});
