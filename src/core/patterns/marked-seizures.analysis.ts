/** The frequency and first electrodes of seizures that a reader marked, or whose onset they moved. */
import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import { endOf, LABELS, type Span } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import { chainsOf } from './chains.ts';
import { located } from './locate.ts';
import type { Pattern } from './pattern.ts';
import { SHORTEST_SEIZURE_SECONDS } from './seizures.ts';

/** Less gives no spectrum. */
const SHORTEST_SECONDS = 3;

/** Null for a mark in a gap or at the very end. A mark of the onset alone is measured over ten seconds. */
export function measuredSeizures(recording: Recording, marks: readonly Span[]): (Pattern | null)[] {
  const chains = chainsOf(recording, 'Measuring a seizure');
  return marks.map(({ onset, duration }) => {
    const segment = recording.segments.find(
      (one) => onset >= one.onset && onset + SHORTEST_SECONDS <= endOf(one),
    );
    if (!segment) return null;
    const wanted = duration < SHORTEST_SECONDS ? SHORTEST_SEIZURE_SECONDS : duration;
    const span = { onset, duration: Math.min(wanted, endOf(segment) - onset) };
    return located(
      { ...span, label: LABELS.seizure, score: 1, morphology: 'rhythmic activity', discharges: [] },
      chains,
      segment,
    );
  });
}

export default defineAnalysis({
  name: 'marked-seizures',
  title: 'Measuring marked seizures',
  version: 1,
  isDisplayOnly: true,
  parameters: z.object({}),
  run: async ({ recording, input }: { recording: Recording; input: { marks: readonly Span[] } }) =>
    measuredSeizures(recording, input.marks),
});
