/** The findings as the letter has them: few, short, and in the reader's words where they have chosen any. */
import type { Terms } from '../../core/eeg/score-terms.ts';
import { sum } from '../../core/stats/descriptive.ts';
import { counted, formatNumber, listText } from '../format.ts';
import {
  confirmedCount,
  type Finding,
  FINDING_KINDS,
  type FindingGroup,
  type FindingKind,
  type FindingState,
} from './finding.ts';
import { belongsToRuns } from './tally.ts';
import { findingName, findingSentence } from './wording.ts';

/** What the reader has made of one line. */
export interface LineEdit {
  recordingId: string | null;
  id: string;
  terms?: Terms;
  sentence?: string;
  /** The drafted sentence that `sentence` replaced, to notice when the facts change under it. */
  replaced?: string;
  /** For a proposal that has no events to accept, such as slowing. */
  isAccepted?: boolean;
  isOmitted?: boolean;
}

export interface LetterLine {
  recordingId: string | null;
  id: string;
  group: FindingGroup;
  /** More than one where the line sums several up. */
  findings: Finding[];
  state: FindingState;
  terms: Terms;
  /** From the terms and the measurements. */
  drafted: string;
  text: string;
  edit?: LineEdit;
}

/** Beyond these, findings share a line. */
const MOST_CONFIRMED_LINES = 8;
const MOST_NAMED = 3;

/** The section of the report whose absence takes a measured finding out of the letter. */
const SECTION_OF: Partial<Record<FindingKind, string>> = {
  'posterior rhythm': 'background',
  continuity: 'slowing',
  discontinuity: 'slowing',
  'generalised slowing': 'slowing',
  slowing: 'slowing',
  spindles: 'spindles',
  'seizure search': 'patterns',
  artefacts: 'artefacts',
  source: 'source',
  bold: 'fmri',
};

export function isSameLine(
  a: Pick<LineEdit, 'recordingId' | 'id'>,
  b: Pick<LineEdit, 'recordingId' | 'id'>,
): boolean {
  return a.id === b.id && a.recordingId === b.recordingId;
}

/** `12 left temporal spikes, 3 sharp waves and 4 more under 2 other labels`. */
function summary(findings: readonly Finding[]): string {
  const count = (finding: Finding): number => confirmedCount(finding) || finding.counts!.proposed;
  const rest = findings.slice(MOST_NAMED);
  return listText([
    ...findings
      .slice(0, MOST_NAMED)
      .map((finding) =>
        finding.kind === 'mark'
          ? `${findingName(finding)} (${finding.facts[0]})`
          : `${formatNumber(count(finding))} ${findingName(finding)}`,
      ),
    ...(rest.length > 0
      ? [`${formatNumber(sum(rest.map(count)))} more under ${counted(rest.length, 'other label')}`]
      : []),
  ]);
}

/** The findings of one time line that share a line, with that line's id and sentence. */
function summaries(findings: readonly Finding[]): { id: string; members: Finding[]; drafted: string }[] {
  const of = (kind: FindingKind, state: FindingState): Finding[] =>
    findings.filter((one) => one.kind === kind && one.state === state);
  const [proposed, marks] = [of('discharges', 'proposed'), of('mark', 'confirmed')];
  const further = of('discharges', 'confirmed').slice(MOST_CONFIRMED_LINES);
  return [
    { id: 'proposed discharges', members: proposed, drafted: `Only proposed: ${summary(proposed)}.` },
    { id: 'further discharges', members: further, drafted: `Also ${summary(further)}.` },
    { id: 'marks', members: marks, drafted: `${summary(marks)}.` },
  ].filter(({ members }) => members.length > 1);
}

/** Proposals that name nothing clinical, or that belong to a seizure or run, are left to the appendix. */
function isForLetter(finding: Finding): boolean {
  const { kind, state } = finding;
  return state !== 'rejected' && !(state === 'proposed' && (kind === 'mark' || belongsToRuns(finding)));
}

/** Every line, those that the reader has left out included. `omitted` names the sections that are left out. */
export function letterLines(
  findings: readonly Finding[],
  { edits = [], omitted }: { edits?: readonly LineEdit[]; omitted: readonly string[] },
): LetterLine[] {
  const shown = findings.filter(
    (one) => isForLetter(one) && !omitted.includes(one.counts ? 'events' : (SECTION_OF[one.kind] ?? '')),
  );
  return [...Map.groupBy(shown, ({ recordingId }) => recordingId)].flatMap(([recordingId, own]) => {
    const shared = new Map(
      summaries(own).flatMap((line) => line.members.map((member) => [member, line] as const)),
    );
    return own.flatMap((finding): LetterLine[] => {
      const line = shared.get(finding);
      if (line && line.members[0] !== finding) return [];
      const { id } = line ?? finding;
      const edit = edits.find((one) => isSameLine(one, { recordingId, id }));
      const terms = { ...finding.terms, ...edit?.terms };
      const state = edit?.isAccepted && !finding.counts ? 'confirmed' : finding.state;
      const drafted = line?.drafted ?? findingSentence(finding, terms, state);
      const { group } = FINDING_KINDS[finding.kind];
      return [
        {
          recordingId,
          id,
          group,
          findings: line?.members ?? [finding],
          state,
          terms,
          drafted,
          text: edit?.sentence ?? drafted,
          edit,
        },
      ];
    });
  });
}

export function isPrinted({ edit, text }: LetterLine): boolean {
  return !edit?.isOmitted && text.trim() !== '';
}

/** An edit that has been undone leaves no trace, so the report is again the one that was signed. */
export function withEdit(
  edits: readonly LineEdit[] = [],
  line: LetterLine,
  change: Partial<LineEdit>,
): LineEdit[] {
  const { recordingId, id, drafted } = line;
  const { terms, sentence, replaced, isAccepted, isOmitted } = { ...line.edit, ...change };
  const kept = {
    ...(terms && { terms }),
    ...(sentence !== undefined && sentence !== drafted && { sentence, replaced }),
    ...(isAccepted && { isAccepted }),
    ...(isOmitted && { isOmitted }),
  };
  const others = edits.filter((edit) => !isSameLine(edit, line));
  return Object.keys(kept).length > 0 ? [...others, { recordingId, id, ...kept }] : others;
}
