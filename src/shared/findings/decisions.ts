/** Slowing and discontinuity have no events, so a decision on them is kept with their line of the letter. */
import type { EventStatus } from '../study.ts';
import type { Finding } from './finding.ts';
import { isSameLine, letterLines, type LineEdit, withEdit } from './letter.ts';

type FindingKey = Pick<Finding, 'recordingId' | 'id'>;

export function isDecidedWhole({ state, counts }: Finding): boolean {
  return state === 'proposed' && !counts;
}

/** To leave a proposal out of the letter is to reject it. */
export function statusOfWhole(
  finding: FindingKey,
  edits: readonly LineEdit[] = [],
): Exclude<EventStatus, 'marked'> {
  const edit = edits.find((one) => isSameLine(one, finding));
  return edit?.isAccepted ? 'accepted' : edit?.isOmitted ? 'rejected' : 'proposed';
}

export function withDecision(
  edits: readonly LineEdit[] | undefined,
  finding: Finding,
  decision: Exclude<EventStatus, 'marked'>,
): LineEdit[] {
  const [line] = letterLines([finding], { edits, omitted: [] });
  return withEdit(edits, line, { isAccepted: decision === 'accepted', isOmitted: decision === 'rejected' });
}

const STATES = { proposed: 'proposed', accepted: 'confirmed', rejected: 'rejected' } as const;

export function asDecided(findings: readonly Finding[], edits?: readonly LineEdit[]): Finding[] {
  return findings.map((finding) =>
    isDecidedWhole(finding) ? { ...finding, state: STATES[statusOfWhole(finding, edits)] } : finding,
  );
}
