import { type JobContext, stage } from '../analysis.ts';
import { electrodePosition, radiansBetween } from '../eeg/electrodes.ts';
import type { Recording } from '../eeg/recording.ts';
import { isBipolar } from '../eeg/scalp.ts';
import type { CandidateSettings } from './candidates.ts';
import type { Layout } from './eeg.ts';
import { commonest, type Search } from './search.ts';
import { scan } from './spike-scan.task.ts';
import { countCurve } from './threshold.ts';

/** Chosen on half of the healthy volunteers' recordings; docs/methods/spikes.md gives the rate on the rest. */
const DEFAULT_THRESHOLD = 6;
/** Takes in the next electrodes of the 10-20 system. */
const NEIGHBOUR_RADIANS = 1;
/** Electrodes this near to Fp1 or Fp2 see blinks at full size. */
const EYE_RADIANS = 0.5;

function settingsFor({ channels }: Recording, layout: Layout): CandidateSettings {
  const places = layout.channels.map((index) => electrodePosition(channels[index].electrode ?? ''));
  const rows = [...places.keys()];
  const isNear = (a: (typeof places)[0], b: (typeof places)[0], radians: number): boolean =>
    !a || !b || radiansBetween(a, b) < radians;
  return {
    rateHz: layout.rateHz,
    neighbours: rows.map((row) =>
      rows.filter((other) => other !== row && isNear(places[row], places[other], NEIGHBOUR_RADIANS)),
    ),
    bipolar: isBipolar(channels),
    eyes: ['Fp1', 'Fp2'].map((eye) =>
      rows.filter((row) => places[row] && isNear(places[row], electrodePosition(eye), EYE_RADIANS)),
    ),
  };
}

export async function searchCandidates(
  recording: Recording,
  layout: Layout,
  label: string,
  context: JobContext,
): Promise<Omit<Search, 'stack'>> {
  const detector = { method: 'candidates', settings: settingsFor(recording, layout) } as const;
  const [peaks] = await scan(recording, layout, [detector], stage(context, 0, 1, 'Ranking sharp transients'));
  const matches = peaks.map(({ onset, score, row }) => ({
    onset,
    score,
    marked: false,
    electrode: layout.names[row!],
  }));
  const proposed = matches.filter(({ score }) => score >= DEFAULT_THRESHOLD);
  return {
    label,
    template: null,
    targetElectrode: commonest(proposed.map(({ electrode }) => electrode))[0]?.name ?? null,
    threshold: DEFAULT_THRESHOLD,
    thresholdRule: 'default',
    matches,
    curve: countCurve(peaks, 2 * DEFAULT_THRESHOLD),
  };
}
