import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import type { Span } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import { DISCHARGE_OFFSETS_SECONDS, mappableEeg, meanFields } from './field.ts';

/** The mean scalp field across a discharge, over a set of events. */
export default defineAnalysis({
  name: 'mean-field',
  title: 'Mean field',
  version: 1,
  parameters: z.object({}),
  run: async ({ recording, input }: { recording: Recording; input: { events: Span[] } }) =>
    meanFields(mappableEeg(recording), input.events, DISCHARGE_OFFSETS_SECONDS),
});
