/** What the reader has made of a detector's events. */
import type { Span } from '../../core/eeg/events.ts';
import { matchSpans } from '../../core/eeg/matching.ts';
import { isGpfaLabel } from '../../core/gpfa/labels.ts';
import { isConfirmed, type StudyEvent } from '../study.ts';

export type Verdict = 'confirmed' | 'unreviewed' | 'rejected';

export interface GpfaVerdicts {
  /** For each detection. */
  verdicts: Verdict[];
  /** Confirmed detections, and the reader's marks that were not detected. */
  confirmed: Span[];
  unreviewed: Span[];
}

/** The name of the analysis, under which its detections are proposed. */
export const GPFA_PROPOSALS = 'gpfa';
/** A mark this near to a detection is of the same burst. */
export const SAME_BURST_SECONDS = 0.5;

export function gpfaVerdicts(detections: readonly Span[], events: readonly StudyEvent[]): GpfaVerdicts {
  const decided = events.filter(
    ({ status, label, proposalSet }) =>
      status !== 'proposed' && (isGpfaLabel(label) || proposalSet === GPFA_PROPOSALS),
  );
  // A detection that the reader accepted under another label is not GPFA.
  const isGpfa = (event: StudyEvent): boolean => isConfirmed(event) && isGpfaLabel(event.label);
  const { pairs, onlyFirst, onlySecond } = matchSpans(detections, decided, SAME_BURST_SECONDS);
  const verdicts = detections.map((): Verdict => 'unreviewed');
  const confirmed: Span[] = onlySecond.map((index) => decided[index]).filter(isGpfa);
  for (const [detection, index] of pairs) {
    const event = decided[index];
    verdicts[detection] = isGpfa(event) ? 'confirmed' : 'rejected';
    // The reader's extent stands, unless only the onset was marked.
    if (isGpfa(event)) confirmed.push(event.duration > 0 ? event : detections[detection]);
  }
  return { verdicts, confirmed, unreviewed: onlyFirst.map((index) => detections[index]) };
}

/** “Send to fMRI” lists each burst again under a label of its own. Of the two, a decided one stands for the burst. */
export function withoutSplitCopies(events: readonly StudyEvent[]): StudyEvent[] {
  const { own = [], copies = [] } = Object.groupBy(events, ({ label }) =>
    isGpfaLabel(label) ? 'own' : 'copies',
  );
  const twins = matchSpans(own, copies, SAME_BURST_SECONDS).pairs.map(([first, second]) =>
    own[first].status === 'proposed' && copies[second].status !== 'proposed' ? own[first] : copies[second],
  );
  const dropped = new Set(twins);
  return events.filter((event) => !dropped.has(event));
}
