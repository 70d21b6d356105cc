/** The report's order follows ACNS guideline 7. Figures and methods come after the signature. */
import { formatDate, formatMoment } from '../../../shared/format.ts';
import type { Signature } from '../../../shared/report.ts';
import { type StudyRecording, timelineOf } from '../../../shared/study.ts';
import { type Block, mapText } from './blocks.ts';
import type { ReportContent } from './content.ts';
import type { Finding } from './findings.ts';
import { ageText, redactor, subjectLine } from './identity.ts';
import { methodBlocks } from './methods.ts';
import type { PdfDocument } from './pdf.ts';
import { technicalFacts } from './technical.ts';
import { onOnePageIfShort, withStillFigures } from './typeset.ts';

export interface ReportOptions {
  anonymised: boolean;
  signature: Signature | null;
}

type FigureBlock = Extract<Block, { kind: 'figure' }>;

const heading = (text: string, level: 1 | 2 | 3 = 1): Block => ({ kind: 'heading', text, level });

export async function composeReport(
  content: ReportContent,
  found: readonly Finding[],
  options: ReportOptions,
): Promise<PdfDocument> {
  const { study, draft, letterhead, paper } = content;
  const { anonymised, signature } = options;
  const findings = found.filter(({ name }) => !draft.omitted.includes(name));
  const recordings = [...study.recordings, ...content.leftOut];
  const hide = anonymised
    ? redactor(study.patient, recordings, draft.referrer)
    : (text: string): string => text;
  const prose = (text: string): Block[] => (text.trim() ? [{ kind: 'text', text: hide(text.trim()) }] : []);
  const part = (title: string, blocks: Block[], otherwise?: string): Block[] => {
    if (blocks.length > 0) return [heading(title), ...blocks];
    return otherwise ? [heading(title), { kind: 'text', text: otherwise, isNote: true }] : [];
  };

  const figures = content.figures.map(({ title, caption, figure }): FigureBlock => ({
    kind: 'figure',
    figures: [figure],
    caption: [title.replace(/\.$/, ''), caption].filter(Boolean).join('. '),
  }));
  const body = new Body(content, anonymised, hide, figures);
  const technical = body.technical(findings.filter(({ section }) => section.isTechnical));
  const measured = body.findings(findings.filter(({ section }) => !section.isTechnical));
  const numbered = figures.map((figure, index) => ({
    ...figure,
    caption: `Figure ${index + 1}. ${figure.caption}`,
  }));

  return {
    title: findings.some(({ name }) => name === 'fmri') ? 'EEG-fMRI report' : 'EEG report',
    subject: anonymised ? 'Anonymised' : subjectLine(study),
    stamps: [
      // The reader's figures may show a recording that is left out.
      recordings.some(({ header }) => header.simulated) ? 'SIMULATED DATA' : '',
      signature ? '' : 'DRAFT',
    ].filter(Boolean),
    paper,
    letterhead,
    blocks: [
      identification(content, anonymised),
      ...part(
        'History',
        [...prose(draft.history), ...prose(draft.medication.trim() && `Medication: ${draft.medication}`)],
        'None given.',
      ),
      ...part('Technical description', [...prose(draft.technical), ...technical]),
      ...part('Findings', [...prose(draft.findings), ...measured], 'None given.'),
      ...onOnePageIfShort([
        ...part('Impression', prose(draft.impression), 'To be written by the reader.'),
        ...part('Clinical correlation', prose(draft.correlation), 'None given.'),
        ...part('Signature', [signatureBlock(options)]),
      ]),
      ...part('Figures', mapText(withStillFigures(numbered), hide)),
      ...part('Methods', mapText(await methodBlocks(findings), hide)),
    ],
  };
}

function identification({ study, draft }: ReportContent, anonymised: boolean): Block {
  const { name, code, birthDate, sex } = study.patient;
  const originals = study.recordings.filter(({ parentId }) => !parentId);
  const age = ageText(study, anonymised);
  const facts: [string, string][] = [
    ['Patient', anonymised ? 'Anonymised' : name || 'Not named'],
    ['Hospital number', anonymised ? '' : code],
    ['Date of birth', anonymised ? '' : formatDate(birthDate)],
    [age && sex ? 'Age and sex' : age ? 'Age' : 'Sex', [age, sex].filter(Boolean).join(', ')],
    // Several recordings are named by their headings.
    ['Recording', anonymised || originals.length !== 1 ? '' : originals[0].name],
    ['Referred by', anonymised ? '' : draft.referrer.trim()],
  ];
  return { kind: 'facts', facts: facts.filter(([, value]) => value) };
}

function signatureBlock({ signature, anonymised }: ReportOptions): Block {
  if (!signature) return { kind: 'text', text: 'Not signed. This is a draft.' };
  const { signedBy, signedAt, version } = signature;
  if (anonymised) return { kind: 'text', text: `An anonymised copy of signed version ${version}.` };
  const replaces = version > 1 ? `, which replaces version ${version - 1}` : '';
  return {
    kind: 'text',
    text: `Signed electronically by ${signedBy} on ${formatMoment(signedAt)}. Version ${version}${replaces}.`,
  };
}

/** Sets out findings recording by recording, and moves their figures to the report's list. */
class Body {
  private readonly content: ReportContent;
  private readonly originals: StudyRecording[];
  private readonly anonymised: boolean;
  private readonly hide: (text: string) => string;
  private readonly figures: FigureBlock[];

  constructor(
    content: ReportContent,
    anonymised: boolean,
    hide: (text: string) => string,
    figures: FigureBlock[],
  ) {
    this.content = content;
    this.originals = content.study.recordings.filter(({ parentId }) => !parentId);
    this.anonymised = anonymised;
    this.hide = hide;
    this.figures = figures;
  }

  technical(findings: readonly Finding[]): Block[] {
    return this.byRecording(findings, (original) => [technicalFacts(original, this.anonymised)]);
  }

  findings(findings: readonly Finding[]): Block[] {
    return this.byRecording(findings, () => []);
  }

  private byRecording(findings: readonly Finding[], lead: (original: StudyRecording) => Block[]): Block[] {
    const blocksOf = (timeline?: string): Block[] =>
      findings
        .filter(({ recording }) => (recording && timelineOf(recording)) === timeline)
        .sort((a, b) => a.section.order - b.section.order)
        .flatMap((finding) => this.finding(finding));
    const perRecording = this.originals.flatMap((original) => {
      const blocks = [...lead(original), ...blocksOf(original.id)];
      return blocks.length > 0 && this.originals.length > 1
        ? [heading(this.nameOf(original), 2), ...blocks]
        : blocks;
    });
    return [...perRecording, ...blocksOf(undefined)];
  }

  private finding({ name, section, recording, blocks }: Finding): Block[] {
    const first = this.figures.length + 1;
    const source =
      recording && this.content.study.recordings.length > 1 ? ` (${this.nameOf(recording)})` : '';
    for (const block of blocks) {
      if (block.kind === 'figure' && !this.content.draft.withoutFigures.includes(name)) {
        this.figures.push({ ...block, caption: block.caption + source });
      }
    }
    const last = this.figures.length;
    const see = last < first ? '' : last === first ? ` (Figure ${first})` : ` (Figures ${first}–${last})`;
    const text = blocks.filter(({ kind }) => kind !== 'figure');
    const level = recording || this.originals.length === 1 ? 3 : 2;
    const version = recording && !section.isTechnical ? this.versionOf(recording) : '';
    const title = `${section.title}${version && ` – ${version}`}${see}`;
    return text.length > 0 ? [heading(title, level), ...mapText(text, this.hide)] : [];
  }

  /** "original", "cleaned" or "after ICA"; empty for a recording that has no copies. */
  private versionOf(recording: StudyRecording): string {
    const { recordings } = this.content.study;
    const original = recordings.find(({ id }) => id === recording.parentId);
    if (!original) return recordings.some(({ parentId }) => parentId === recording.id) ? 'original' : '';
    const start = `${original.name}, `;
    return recording.name.startsWith(start) ? recording.name.slice(start.length) : 'cleaned';
  }

  private nameOf(recording: StudyRecording): string {
    if (!this.anonymised) return recording.name;
    const number = this.originals.findIndex(({ id }) => id === timelineOf(recording)) + 1;
    return `Recording ${number}${recording.parentId ? `, ${this.versionOf(recording)}` : ''}`;
  }
}
