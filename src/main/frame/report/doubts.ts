/** What a reader should look at before signing. None of it is printed, and none of it stops them. */
import { ageAt } from '../../../core/eeg/age.ts';
import { confirmedCount, type Finding, FINDING_KINDS } from '../../../shared/findings/finding.ts';
import { isPrinted, isSameLine, type LetterLine, letterLines } from '../../../shared/findings/letter.ts';
import { findingName } from '../../../shared/findings/wording.ts';
import { counted, formatDate, listText } from '../../../shared/format.ts';
import type { ReportDraft } from '../../../shared/report.ts';
import type { Study } from '../../../shared/study.ts';
import type { ReportContent } from './content.ts';
import type { Gathered } from './gather.ts';

/** The date that EDF asks for in place of one that was removed. */
const PLACEHOLDER_DATE = '1985-01-01';
/** Clocks may be a time zone apart. */
const DAY_MS = 86_400_000;
const MOST_NAMED = 4;

export function doubtsOf(
  { study, draft }: ReportContent,
  { findings, sections }: Gathered,
  now = Date.now(),
): string[] {
  const lines = letterLines(findings, draft);
  const runs = sections
    .filter(({ name }) => !draft.omitted.includes(name))
    .flatMap((section) => section.runs);
  const doubts = [
    ...identityDoubts(study, now),
    ...undecidedSeizures(findings),
    ...contradictions(draft, findings, lines),
    ...editDoubts(draft, lines),
    ...findings.flatMap(({ doubt }) => doubt ?? []),
    ...runs.flatMap(({ run: { title, version, isOutdated }, report }) => {
      if (isOutdated) return [`“${title}” was run before its events or images last changed.`];
      return version < report.kind.version
        ? [`“${title}” was made by an earlier version of the method.`]
        : [];
    }),
    ...study.recordings.flatMap(({ name, header }) =>
      header.warnings
        .filter(({ remedy }) => remedy)
        .map(({ message }) => `${name} has not been corrected. ${message}`),
    ),
  ];
  return [...new Set(doubts)];
}

function identityDoubts({ patient, recordings }: Study, now: number): string[] {
  const { name, code, birthDate } = patient;
  const tomorrow = new Date(now + DAY_MS).toISOString();
  const dates = recordings.flatMap(
    ({ parentId, header }) => (!parentId && header.startTime?.slice(0, 10)) || [],
  );
  const born = formatDate(birthDate);
  return [
    !name && !code && 'The patient has neither a name nor a number.',
    birthDate &&
      ageAt(birthDate, tomorrow) === null &&
      `The date of birth, ${born}, cannot be that of a living patient.`,
    ...dates.flatMap((date) => [
      date > tomorrow && `The recording is dated ${formatDate(date)}, which is in the future.`,
      date === PLACEHOLDER_DATE &&
        `The recording is dated ${formatDate(date)}, which files give when the true date was removed.`,
      /^\d{4}-/.test(birthDate) &&
        date < birthDate &&
        `The recording is dated ${formatDate(date)}, before the date of birth, ${born}.`,
    ]),
  ].flatMap((doubt) => doubt || []);
}

function undecidedSeizures(findings: readonly Finding[]): string[] {
  const count = findings.reduce(
    (all, { kind, counts }) => all + (kind === 'seizure' ? counts!.proposed : 0),
    0,
  );
  return count > 0
    ? [
        `${counted(count, 'possible seizure has', 'possible seizures have')} been neither accepted nor rejected.`,
      ]
    : [];
}

function named(findings: readonly Finding[]): string {
  const names = [...new Set(findings.map((finding) => findingName(finding)))];
  return listText(names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), 'more'] : names);
}

function contradictions(
  { classification, notes = {} }: ReportDraft,
  findings: readonly Finding[],
  lines: readonly LetterLine[],
): string[] {
  const abnormal = findings.filter(({ kind }) => FINDING_KINDS[kind].isAbnormal);
  const printed = new Map(
    lines.filter(isPrinted).flatMap((line) => line.findings.map((one) => [one, line] as const)),
  );
  const confirmed = abnormal.filter(
    (one) => confirmedCount(one) > 0 || printed.get(one)?.state === 'confirmed',
  );
  const leftOut = confirmed.filter((one) => !printed.has(one));
  // A few stray discharges are proposed in most normal EEGs; a run or slowing is not.
  const unanswered = abnormal.filter(
    (one) => printed.get(one)?.state === 'proposed' && !['discharges', 'seizure'].includes(one.kind),
  );
  const denied = confirmed.filter(({ kind }) =>
    kind === 'seizure'
      ? /\bno (\w+ )?seizure/i.test(notes.seizures ?? '')
      : ['discharges', 'gpfa', 'run'].includes(kind) &&
        /\bno (\w+ )?(epileptiform|discharge)/i.test(notes.interictal ?? ''),
  );
  const isNormal = classification === 'normal';
  return [
    !classification && 'The EEG is not classified as normal, abnormal or uncertain.',
    isNormal &&
      confirmed.length > 0 &&
      `The EEG is classified as normal, yet you have marked or accepted ${named(confirmed)}.`,
    isNormal &&
      unanswered.length > 0 &&
      `The EEG is classified as normal, yet the letter still proposes ${named(unanswered)}.`,
    !isNormal && denied.length > 0 && `Your text denies what you have marked or accepted: ${named(denied)}.`,
    leftOut.length > 0 && `The letter leaves out what you have marked or accepted: ${named(leftOut)}.`,
  ].filter((doubt) => doubt !== false);
}

function editDoubts({ edits = [] }: ReportDraft, lines: readonly LetterLine[]): string[] {
  return edits.flatMap((edit) => {
    if (!edit.sentence?.trim() || edit.isOmitted) return [];
    const line = lines.find((one) => isSameLine(one, edit));
    if (!line)
      return [`Your sentence “${edit.sentence}” is not printed, as its finding is no longer in the letter.`];
    return line.drafted === edit.replaced
      ? []
      : [`The finding has changed since you wrote “${edit.sentence}” It would now read: ${line.drafted}`];
  });
}
