import { z } from 'zod';
import { defineAnalysis, stage } from '../analysis.ts';
import { ageInHeader, ageParameter } from '../eeg/age.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { patternsOf } from '../reading/reading-of.ts';
import { type Handedness, HANDEDNESSES } from './alpha-index.ts';
import { type Background, backgroundParameters, measureBackground } from './background.ts';
import { derivationsOf, narrowedProfile } from './features.ts';
import { ageShortfall, compareWithReference, montageShortfall, type Normality } from './normality.ts';
import type { Reference } from './reference.ts';

const parameters = backgroundParameters.extend({
  age: ageParameter,
  handedness: z.enum(HANDEDNESSES).default('unknown').meta({
    title: 'Handedness',
    description: 'Stated beside the left-right alpha index.',
  }),
});

export interface AlphaResult extends Background {
  /** Null when there is a `shortfall`. */
  normality: Normality | null;
  /** These two are absent before version 3. */
  ageYears?: number | null;
  handedness?: Handedness;
}

interface AlphaInput {
  /** The marks and annotations that tell of the eyes, sleep and artefacts. */
  events: EegEvent[];
  reference: Reference;
  /** As the study has it. Without it the file's header is asked. */
  ageYears?: number | null;
}

export default defineAnalysis({
  name: 'alpha',
  title: 'Background and alpha normality',
  version: 4,
  reads: 'patterns',
  parameters,
  async run(
    request: {
      recording: Recording;
      parameters: z.output<typeof parameters>;
      input: AlphaInput;
      reading?: Reading;
    },
    context,
  ): Promise<AlphaResult> {
    const { recording, parameters: settings, input } = request;
    const { events, reference, ageYears: studyAge = ageInHeader(recording) } = input;
    const patterns = await patternsOf(request, stage(context, 0, 0.2));
    const background = await measureBackground(recording, settings, events, stage(context, 0.2, 1), {
      patterns,
    });
    const patient = { ageYears: settings.age ?? studyAge, handedness: settings.handedness };
    const { profile } = background;
    const shortfall = profile
      ? (ageShortfall(reference, patient.ageYears) ?? montageShortfall(profile, reference))
      : background.shortfall;
    if (!profile || shortfall)
      return { ...background, ...patient, profile: null, shortfall, normality: null };
    const normality = compareWithReference(profile, reference);
    return {
      ...background,
      ...patient,
      profile: narrowedProfile(profile, derivationsOf(normality.reference)),
      normality,
    };
  },
});
