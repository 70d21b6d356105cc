import { confirmedCount, type Finding, type FindingKind } from './finding.ts';

/** What a reader has to decide on, the most urgent first. */
export const URGENT_KINDS: readonly FindingKind[] = [
  'seizure',
  'run',
  'gpfa',
  'discharges',
  'discontinuity',
  'slowing',
  'generalised slowing',
];

/** The findings of those kinds in that order, and within a kind the commonest first. */
export function byUrgency(findings: readonly Finding[]): Finding[] {
  const size = (finding: Finding): number => confirmedCount(finding) + (finding.counts?.proposed ?? 0);
  return URGENT_KINDS.flatMap((kind) =>
    findings.filter((finding) => finding.kind === kind).sort((a, b) => size(b) - size(a)),
  );
}
