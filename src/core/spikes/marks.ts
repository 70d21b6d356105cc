/** Which of a reader's marks the spike methods can use. */
import type { EegLayout } from '../eeg/eeg-block.ts';
import { type EegEvent, endOf, type Span } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { argMax, median } from '../stats/descriptive.ts';
import { readEpoch, spikeEeg } from './eeg.ts';
import { strongest } from './peaks.ts';
import { MARK_REACH_SECONDS, sharpened, type Template } from './template.ts';

/** Anything longer marks a state, a run or an artefact, and not one discharge. */
export const LONGEST_MARK_SECONDS = 1;

/** Each label is a search of its own. */
const MOST_LABELS = 16;
/** The EEG this far to each side of a drawn mark shows what is usual there. */
const CONTEXT_SECONDS = 1;

/** What one label's search starts from: its marks, or else a template. */
export interface Seed {
  label: string;
  onsets: number[];
  saved?: Template;
}

const REASONS = {
  outside: 'outside the recording',
  gap: 'in a gap of the recording',
  long: `longer than ${LONGEST_MARK_SECONDS} s`,
};

type Timeline = Pick<Recording, 'durationSeconds' | 'segments'>;

export function whyUnusable(
  mark: Span,
  { durationSeconds, segments }: Timeline,
): keyof typeof REASONS | null {
  if (!(mark.onset >= 0 && mark.onset < durationSeconds)) return 'outside';
  if (!segments.some((segment) => mark.onset >= segment.onset && mark.onset < endOf(segment))) return 'gap';
  return mark.duration > LONGEST_MARK_SECONDS ? 'long' : null;
}

/** One sentence for each reason that marks or channels were left out, with the count. */
export function skipWarnings(marks: readonly Span[], recording: Timeline, flat: readonly string[]): string[] {
  const skipped = Object.entries(REASONS).flatMap(([reason, text]) => {
    const count = marks.filter((mark) => whyUnusable(mark, recording) === reason).length;
    return count > 0 ? [`Skipped ${count} of ${marks.length} events: ${text}.`] : [];
  });
  const channels = `${flat.length} flat ${flat.length === 1 ? 'channel' : 'channels'}`;
  return flat.length > 0 ? [...skipped, `Left out ${channels}: ${flat.join(', ')}.`] : skipped;
}

/** A mark is at its discharge's peak, unless it was drawn around it: then the sharpest wave inside is. */
export function peakTime(eeg: Recording, { onset, duration }: Span): number {
  if (duration <= MARK_REACH_SECONDS) return onset;
  const { rateHz } = eeg.channels[0];
  const [margin, count] = [Math.round(CONTEXT_SECONDS * rateHz), Math.round(duration * rateHz)];
  // Against each channel's own activity, or a run of alpha elsewhere would win.
  const rows = readEpoch(eeg, onset, margin, count + margin).map((row) => {
    const sharp = sharpened(row, rateHz);
    const usual = median(sharp.map(Math.abs)) || Infinity;
    return sharp.map((value) => (value * value) / usual);
  });
  const heights = Array.from({ length: count }, (_, at) => Math.max(...rows.map((row) => row[margin + at])));
  return onset + argMax(heights) / rateHz;
}

/** The usable marks by label, the largest group first. Two marks on one discharge count once. */
export function seedsOf(marks: readonly EegEvent[], recording: Recording, layout: EegLayout): Seed[] {
  const usable = marks.filter((mark) => !whyUnusable(mark, recording));
  const groups = [...Map.groupBy(usable, ({ label }) => label)].sort((a, b) => b[1].length - a[1].length);
  if (groups.length > MOST_LABELS) {
    throw new InputError(
      `The marks have ${groups.length} different labels, and each needs a template of its own. Use ${MOST_LABELS} at most.`,
    );
  }
  const eeg = spikeEeg(recording, layout);
  return groups.map(([label, group]) => {
    const peaks = group.map((mark) => ({ onset: peakTime(eeg, mark), score: 1 }));
    return { label, onsets: strongest(peaks.sort((a, b) => a.onset - b.onset)).map(({ onset }) => onset) };
  });
}
