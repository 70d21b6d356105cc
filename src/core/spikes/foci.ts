import type { EegLayout } from '../eeg/eeg-block.ts';
import type { Recording } from '../eeg/recording.ts';
import { pairsOf } from '../stats/sampling.ts';
import type { Random } from '../stats/random.ts';
import { rankChannels, readEvent, sortingEeg } from './sorting/epochs.ts';
import { classify, likenessOf, refinedModels } from './sorting/refine.ts';
import { signatureMaker } from './sorting/signatures.ts';

const FEWEST_IN_A_FOCUS = 3;
/** How much more alike a group's marks must be than marks of two groups: noise alone can part faint ones. */
const LEAST_CONTRAST = 0.25;
const CHANNELS = 19;

/**
 * Readers often call every discharge "spike", and the mean of two foci matches neither. This parts the marks
 * where they clearly differ, the largest group first. A mark like none of the others is in no group.
 */
export function marksByFocus(
  recording: Recording,
  layout: EegLayout,
  onsets: number[],
  random: Random,
): number[][] {
  if (onsets.length < 2 * FEWEST_IN_A_FOCUS) return [onsets];
  const eeg = sortingEeg(recording, layout);
  const events = onsets.map((onset) => readEvent(eeg, onset));
  const signatures = events.map(signatureMaker(events, rankChannels(events, CHANNELS)));
  const leastSize = Math.max(FEWEST_IN_A_FOCUS, Math.round(onsets.length / 12));
  const models = refinedModels([], signatures, leastSize, random);
  const outcomes = signatures.map((signature) => classify(signature, models));
  const groups = models
    .map((_, index) => [...outcomes.keys()].filter((mark) => outcomes[mark].index === index))
    .sort((a, b) => b.length - a.length);
  const aligned = outcomes.map((outcome) => outcome.aligned);
  const likeness = (a: number[], b: number[]): number => likenessOf(a, b, aligned);
  const areDistinct = pairsOf(groups).every(
    ([a, b]) => Math.min(likeness(a, a), likeness(b, b)) - likeness(a, b) > LEAST_CONTRAST,
  );
  return groups.length > 1 && areDistinct
    ? groups.map((group) => group.map((mark) => onsets[mark]))
    : [onsets];
}
