/** The seizures and runs of a recording: what the reader has marked or decided, with what was measured of each. */
import { byOnset, type EegEvent } from '../../core/eeg/events.ts';
import { namesSeizure } from '../../core/eeg/finding-labels.ts';
import { matchSpans } from '../../core/eeg/matching.ts';
import { isPattern } from '../../core/eeg/reading.ts';
import type { Pattern } from '../../core/patterns/pattern.ts';
import type { EventStatus, StudyEvent } from '../study.ts';

/** The name of the analysis, under which its seizures and runs are proposed. */
export const PATTERN_PROPOSALS = 'patterns';
/** What was measured at an onset holds for a mark this near to it. */
export const SAME_ONSET_SECONDS = 2;

export interface ListedPattern extends EegEvent {
  status: EventStatus;
  /** Missing where the proposal was never listed among the events, or has been deleted. */
  event?: StudyEvent;
  measured?: Pattern;
}

export function isSeizure({ label }: EegEvent): boolean {
  return namesSeizure(label);
}

/** In order of onset. A mark or a decision takes the place of what was found at that time. */
export function listedPatterns(found: readonly Pattern[], events: readonly StudyEvent[]): ListedPattern[] {
  const own = events.filter(
    (event) => isSeizure(event) || isPattern(event) || event.proposalSet === PATTERN_PROPOSALS,
  );
  const { pairs, onlyFirst } = matchSpans(found, own);
  const matches = new Map(pairs.map(([pattern, event]) => [event, found[pattern]]));
  const listed = own.map((event, index): ListedPattern => {
    const match = matches.get(index);
    const holds =
      match &&
      (!isSeizure(event) || (isSeizure(match) && Math.abs(match.onset - event.onset) <= SAME_ONSET_SECONDS));
    const { onset, duration, label, status, channels } = event;
    return { onset, duration, label, status, channels, event, measured: holds ? match : undefined };
  });
  // One that the reader accepted under another label, such as artefact, is no pattern.
  const kept = listed.filter((one) => isSeizure(one) || isPattern(one) || one.status === 'proposed');
  return [...kept, ...onlyFirst.map((index) => asProposed(found[index]))].sort(byOnset);
}

export function asProposed(pattern: Pattern): ListedPattern {
  const { onset, duration, label, channels } = pattern;
  return { onset, duration, label, channels, status: 'proposed', measured: pattern };
}

/** The seizures that `measuredSeizures` has still to measure. */
export function unmeasuredSeizures(listed: readonly ListedPattern[]): ListedPattern[] {
  return listed.filter((one) => isSeizure(one) && !one.measured && one.status !== 'rejected');
}

/** `measured` answers `unmeasuredSeizures`, in its order. */
export function withMeasures(
  listed: readonly ListedPattern[],
  measured: readonly (Pattern | null)[],
): ListedPattern[] {
  const answers = new Map(unmeasuredSeizures(listed).map((one, index) => [one, measured[index]]));
  return listed.map((one) => ({ ...one, measured: one.measured ?? answers.get(one) ?? undefined }));
}

/** A run's discharges as events of their own. */
export function dischargeEvents({ discharges, label, channels, morphology }: Pattern): EegEvent[] {
  const noun = morphology === 'rhythmic delta' ? 'wave' : 'discharge';
  return discharges.map((onset) => ({
    onset,
    duration: 0,
    label: `${noun} in ${label}`,
    channels: channels.slice(0, 1),
  }));
}

/** As a row of an exported table. */
export function exportedRow({
  onset,
  duration,
  label,
  status,
  channels,
  measured,
}: ListedPattern): EegEvent & Record<string, unknown> {
  const { frequencyHz, side, morphology, firstChannels } = measured ?? {};
  return {
    onset,
    duration,
    label,
    channels,
    status,
    frequencyHz,
    side,
    morphology,
    firstElectrodes: firstChannels?.join(' '),
  };
}
