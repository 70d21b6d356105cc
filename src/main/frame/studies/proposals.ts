import { type EegEvent, endOf, mergeSpans, type Span } from '../../../core/eeg/events.ts';
import type { StudyEvent } from '../../../shared/study.ts';

/**
 * Which detections are new, and which standing proposals of their set are outdated. A rerun never overwrites a
 * decision or a comment: a detection is dropped where an event of its set or its label is marked, decided or commented on.
 */
export function reconcileProposals<Detection extends EegEvent>(
  existing: readonly StudyEvent[],
  detections: readonly Detection[],
  proposalSet: string,
  toleranceSeconds: number,
): { fresh: Detection[]; outdated: StudyEvent[] } {
  const isOpen = ({ status, comment }: StudyEvent): boolean => status === 'proposed' && !comment;
  const settled = existing.filter((event) => !isOpen(event));
  const coverageByLabel = new Map<string, Span[]>();
  const isSettled = (detection: Detection): boolean => {
    const { label } = detection;
    const coverage =
      coverageByLabel.get(label) ??
      mergeSpans(settled.filter((event) => event.label === label || event.proposalSet === proposalSet));
    coverageByLabel.set(label, coverage);
    return touchesAny(coverage, detection, toleranceSeconds);
  };

  // A proposal that is found again keeps its row, and with it any new label.
  const keyOf = ({ onset, duration, score }: EegEvent): string => `${onset} ${duration} ${score}`;
  const standing = existing.filter((event) => isOpen(event) && event.proposalSet === proposalSet);
  const standingKeys = new Set(standing.map(keyOf));
  const wanted = detections.filter((detection) => !isSettled(detection));
  const wantedKeys = new Set(wanted.map(keyOf));
  return {
    fresh: wanted.filter((detection) => !standingKeys.has(keyOf(detection))),
    outdated: standing.filter((event) => !wantedKeys.has(keyOf(event))),
  };
}

function touchesAny(disjoint: readonly Span[], span: Span, toleranceSeconds: number): boolean {
  let [low, high] = [0, disjoint.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (endOf(disjoint[middle]) < span.onset - toleranceSeconds) low = middle + 1;
    else high = middle;
  }
  return low < disjoint.length && disjoint[low].onset <= endOf(span) + toleranceSeconds;
}
