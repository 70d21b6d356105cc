/** Page 1: all that a referrer needs, and nothing of how it was worked out. */
import { FINDING_GROUPS, type FindingGroup } from '../../../shared/findings/finding.ts';
import { isPrinted, type LetterLine } from '../../../shared/findings/letter.ts';
import { type Fact, formatDate, formatMoment } from '../../../shared/format.ts';
import { CLASSIFICATIONS, type ReportSignature } from '../../../shared/report.ts';
import { CLEAN_RUN } from '../../../shared/scanner/api.ts';
import { type StudyRecording, timelineOf } from '../../../shared/study.ts';
import { type Block, heading, mapText, note, paragraph } from './blocks.ts';
import type { ReportContent } from './content.ts';
import { ageText } from './identity.ts';
import { recordingSummary } from './technical.ts';

export interface LetterOptions {
  anonymised: boolean;
  signature: ReportSignature | null;
  /** Strikes what identifies the patient from an anonymised report. */
  hide(text: string): string;
  nameOf(recording: StudyRecording): string;
  /** The number of the figure that shows a line's finding. */
  figureOf(line: LetterLine): number | undefined;
}

/** A history that would push the impression down the page follows it. In characters, a line counting as 100. */
const LONGEST_LEADING_HISTORY = 900;
const PROPOSAL_NOTE =
  'What is “only proposed” was found by the program and has been neither accepted nor rejected by the reader.';

export function letterBlocks(
  content: ReportContent,
  lines: readonly LetterLine[],
  options: LetterOptions,
): Block[] {
  const { draft } = content;
  const prose = (text: string): Block[] => (text.trim() ? [paragraph(options.hide(text.trim()))] : []);
  const part = (title: string, blocks: Block[]): Block[] =>
    blocks.length > 0 ? [heading(title), ...blocks] : [];

  const history = part('Referral', [
    ...prose(draft.history),
    ...prose(draft.medication.trim() && `Medication: ${draft.medication}`),
  ]);
  const opinion = [
    heading('Impression'),
    ...(draft.classification
      ? [{ kind: 'text', text: CLASSIFICATIONS[draft.classification], isStrong: true } as const]
      : []),
    ...(draft.impression.trim() ? prose(draft.impression) : [note('To be written by the reader.')]),
    ...part('Clinical correlation', prose(draft.correlation)),
  ];
  const isHistoryLong =
    draft.history.length + 100 * draft.history.split('\n').length > LONGEST_LEADING_HISTORY;
  const printed = lines.filter(isPrinted);
  return [
    identification(content, options.anonymised),
    ...(isHistoryLong ? [...opinion, ...history] : [...history, ...opinion]),
    ...part('Findings', [
      ...prose(draft.findings),
      ...mapText(findingBlocks(content, lines, options), options.hide),
      ...(printed.some(({ text }) => /only proposed/i.test(text)) ? [note(PROPOSAL_NOTE)] : []),
    ]),
    ...part('Signature', [signatureBlock(options)]),
  ];
}

function identification({ study, draft }: ReportContent, anonymised: boolean): Block {
  const { name, code, birthDate, sex } = study.patient;
  const originals = study.recordings.filter(({ parentId }) => !parentId);
  const age = ageText(study, anonymised);
  const facts: Fact[] = [
    ['Patient', anonymised ? 'Anonymised' : name || 'Not named'],
    ['Hospital number', anonymised ? '' : code],
    ['Date of birth', anonymised ? '' : formatDate(birthDate)],
    [age && sex ? 'Age and sex' : age ? 'Age' : 'Sex', [age, sex].filter(Boolean).join(', ')],
    // Several recordings are named by their headings.
    ['Recording', anonymised || originals.length !== 1 ? '' : originals[0].name],
    ['Referred by', anonymised ? '' : draft.referrer.trim()],
  ];
  return { kind: 'facts', facts: facts.filter(([, value]) => value), isPaired: true };
}

/** The reader's own sentences are of the whole study: beside a single recording's lines, or before those of several. */
function findingBlocks(
  { study, draft, runs }: ReportContent,
  lines: readonly LetterLine[],
  options: LetterOptions,
): Block[] {
  const originals = study.recordings.filter(({ parentId }) => !parentId);
  const table = (lead: string[], own: readonly LetterLine[], notes: typeof draft.notes = {}): Block[] => {
    const groups = (Object.keys(FINDING_GROUPS) as FindingGroup[]).map((group): Fact => [
      FINDING_GROUPS[group],
      [
        notes[group]?.trim(),
        ...own
          .filter((line) => line.group === group && isPrinted(line))
          .map((line) => lineText(line, options)),
      ]
        .filter(Boolean)
        .join('\n'),
    ]);
    const facts = [['Recorded', lead.filter(Boolean).join('\n')] satisfies Fact, ...groups].filter(
      ([, text]) => text,
    );
    return facts.length > 0 ? [{ kind: 'facts', facts, isLetter: true }] : [];
  };
  const summaryOf = (original: StudyRecording): string => {
    const copies = study.recordings.filter((recording) => timelineOf(recording) === original.id);
    const isCleaned = runs.some(
      ({ name, recordingId }) => name === CLEAN_RUN.name && copies.some(({ id }) => id === recordingId),
    );
    return (
      recordingSummary(original, options.anonymised) + (isCleaned ? ' Cleaned of scanner artefact.' : '')
    );
  };
  const technical = draft.technical.trim();
  const linesOf = (id: string | null): LetterLine[] => lines.filter(({ recordingId }) => recordingId === id);
  // Silence would read as a normal finding, which only the reader can give.
  const unread = ({ id }: StudyRecording): typeof draft.notes =>
    draft.findings.trim() ||
    draft.notes?.interictal?.trim() ||
    draft.omitted.includes('events') ||
    linesOf(id).some(({ group }) => group === 'interictal')
      ? {}
      : { interictal: 'Nothing has been marked or described.' };
  if (originals.length === 1)
    return table([summaryOf(originals[0]), technical], lines, { ...draft.notes, ...unread(originals[0]) });
  return [
    ...table([technical], linesOf(null), draft.notes),
    ...originals.flatMap((original) => [
      heading(options.nameOf(original), 2),
      ...table([summaryOf(original)], linesOf(original.id), unread(original)),
    ]),
  ];
}

function lineText(line: LetterLine, { figureOf }: LetterOptions): string {
  const figure = figureOf(line);
  return line.text.trim() + (figure ? ` (Figure\u00A0${figure})` : '');
}

function signatureBlock({ signature, anonymised }: LetterOptions): Block {
  if (!signature) return paragraph('Not signed. This is a draft.');
  const { signedBy, signedAt, version } = signature;
  if (anonymised) return paragraph(`An anonymised copy of signed version ${version}.`);
  const replaces = version > 1 ? `, which replaces version ${version - 1}` : '';
  return paragraph(
    `Signed electronically by ${signedBy} on ${formatMoment(signedAt)}. Version ${version}${replaces}.`,
  );
}
