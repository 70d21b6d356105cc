import type { EegLayout } from '../eeg/eeg-block.ts';
import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import type { Span } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import { spreadOut } from '../stats/sampling.ts';
import { layoutOf, spikeEeg } from './eeg.ts';
import { peakTime, whyUnusable } from './marks.ts';
import { alignMarks, type Template, templateOf } from './template.ts';

/** More events than this no longer change the picture. */
const MOST_AVERAGED = 80;

/** The mean of events over one second on every channel, or null when none lies in recorded EEG. */
export function classMean(recording: Recording, layout: EegLayout, events: readonly Span[]): Template | null {
  const eeg = spikeEeg(recording, layout);
  const usable = events.filter((event) => !whyUnusable(event, recording));
  const onsets = spreadOut(usable, MOST_AVERAGED).map((event) => peakTime(eeg, event));
  return onsets.length > 0 ? templateOf(alignMarks(eeg, onsets), layout.names, layout.rateHz) : null;
}

/** What the class cards show, for classes as the reader has left them. */
export default defineAnalysis({
  name: 'class-means',
  title: 'Class means',
  version: 1,
  parameters: z.object({}),
  async run({ recording, input }: { recording: Recording; input: { classes: Span[][] } }, context) {
    const { layout } = layoutOf(recording);
    return input.classes.map((events, index) => {
      context.progress(index / input.classes.length);
      return classMean(recording, layout, events);
    });
  },
});
