import { type JobContext, stage } from '../analysis.ts';
import { electrodePosition, radiansBetween } from '../eeg/electrodes.ts';
import type { Recording } from '../eeg/recording.ts';
import { isBipolar, refuseIntracranial } from '../eeg/scalp.ts';
import { CANDIDATE_THRESHOLD, type CandidateSettings } from './candidates.ts';
import type { Layout } from './eeg.ts';
import { type Candidate, weighedByFamily } from './families.ts';
import { commonest, type Search } from './search.ts';
import { scan } from './spike-scan.task.ts';
import { countCurve } from './threshold.ts';

/** Fewer can be isolated waves that fell into step by chance. */
const FEWEST_BEATS_TO_MENTION = 20;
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

function heartbeatWarnings(heartbeats: readonly Candidate[], { names }: Layout): string[] {
  const clear = heartbeats.filter(({ score }) => score >= CANDIDATE_THRESHOLD);
  if (clear.length < FEWEST_BEATS_TO_MENTION) return [];
  const [{ name }] = commonest(clear.map(({ row }) => names[row]));
  return [
    `Left out ${clear.length} sharp waves, mostly at ${name}, that recur like a heartbeat. There is no ECG to confirm it; if they are periodic discharges, mark one and search for others like it.`,
  ];
}

export async function searchCandidates(
  recording: Recording,
  layout: Layout,
  label: string,
  context: JobContext,
): Promise<{ search: Omit<Search, 'stack'>; warnings: string[] }> {
  refuseIntracranial(recording.channels);
  const detector = { method: 'candidates', settings: settingsFor(recording, layout) } as const;
  const [sharp] = await scan(recording, layout, [detector], stage(context, 0, 1, 'Ranking sharp transients'));
  const { kept: peaks, heartbeats } = weighedByFamily(sharp as Candidate[], CANDIDATE_THRESHOLD);
  const matches = peaks.map(({ onset, score, row }) => ({
    onset,
    score,
    marked: false,
    electrode: layout.names[row],
  }));
  const proposed = matches.filter(({ score }) => score >= CANDIDATE_THRESHOLD);
  const search = {
    label,
    template: null,
    targetElectrode: commonest(proposed.map(({ electrode }) => electrode))[0]?.name ?? null,
    threshold: CANDIDATE_THRESHOLD,
    thresholdRule: 'default',
    matches,
    curve: countCurve(peaks, 2 * CANDIDATE_THRESHOLD),
  } as const;
  return { search, warnings: heartbeatWarnings(heartbeats, layout) };
}
