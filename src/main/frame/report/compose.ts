/** The letter, then the figures that a referrer can read, then an appendix of statistics and methods. */
import { type LetterLine, letterLines } from '../../../shared/findings/letter.ts';
import { APPENDIX, type ReportSignature } from '../../../shared/report.ts';
import { type StudyRecording, timelineOf } from '../../../shared/study.ts';
import { type Block, heading, mapText } from './blocks.ts';
import type { ReportContent } from './content.ts';
import type { Gathered, SectionPages } from './gather.ts';
import { redactor, subjectLine } from './identity.ts';
import { letterBlocks } from './letter.ts';
import { methodBlocks } from './methods.ts';
import type { PdfDocument } from './pdf.ts';
import { technicalFacts } from './technical.ts';
import { withStillFigures } from './typeset.ts';

export interface ReportOptions {
  anonymised: boolean;
  signature: ReportSignature | null;
}

export function hiderOf(
  { study, leftOut, draft }: ReportContent,
  anonymised: boolean,
): (text: string) => string {
  return anonymised
    ? redactor(study.patient, [...study.recordings, ...leftOut], draft.referrer)
    : (text) => text;
}

export function composeReport(
  content: ReportContent,
  gathered: Gathered,
  options: ReportOptions,
): PdfDocument {
  const { study, draft, letterhead, paper } = content;
  const { anonymised, signature } = options;
  const hide = hiderOf(content, anonymised);
  const names = new RecordingNames(study.recordings, anonymised);
  const sections = gathered.sections
    .filter(({ name }) => !draft.omitted.includes(name))
    .map((section) => (draft.withoutFigures.includes(section.name) ? withoutFigures(section) : section));

  const chosen = content.figures.map(({ title, caption, figure }): Block => ({
    kind: 'figure',
    figures: [figure],
    caption: [title.replace(/\.$/, ''), caption].filter(Boolean).join('. '),
  }));
  const [examples, others] = [true, false].map((wanted) =>
    sections
      .filter(({ name }) => (name === 'events') === wanted)
      .flatMap((section) => bodyOf(section, names)),
  );
  const pages = numbered([
    ...newPage('Figures', [...examples, ...chosen, ...others]),
    ...(draft.omitted.includes(APPENDIX) ? [] : newPage('Appendix', appendixOf(sections, names))),
  ]);
  const figures = pages.filter((block) => block.kind === 'figure');
  const figureOf = ({ findings }: LetterLine): number | undefined =>
    figures.findIndex(({ shows }) =>
      findings.some(({ id, recordingId }) => shows?.id === id && shows.recordingId === recordingId),
    ) + 1 || undefined;

  return {
    title: sections.some(({ name }) => name === 'fmri') ? 'EEG-fMRI report' : 'EEG report',
    subject: anonymised ? 'Anonymised' : subjectLine(study),
    stamps: [
      // The reader's figures may show a recording that is left out.
      [...study.recordings, ...content.leftOut].some(({ header }) => header.simulated)
        ? 'SIMULATED DATA'
        : '',
      signature ? '' : 'DRAFT',
    ].filter(Boolean),
    paper,
    letterhead,
    blocks: [
      ...letterBlocks(content, letterLines(gathered.findings, draft), {
        ...options,
        hide,
        figureOf,
        nameOf: (recording) => names.of(recording),
      }),
      ...mapText(withStillFigures(pages), hide),
    ],
  };
}

function withoutFigures(section: SectionPages): SectionPages {
  const [body, appendix] = [section.body, section.appendix].map((blocks) =>
    blocks.filter(({ kind }) => kind !== 'figure'),
  );
  return { ...section, body, appendix };
}

function newPage(title: string, blocks: Block[]): Block[] {
  return blocks.length > 0 ? [{ kind: 'heading', text: title, level: 1, onNewPage: true }, ...blocks] : [];
}

function numbered(blocks: readonly Block[]): Block[] {
  let count = 0;
  return blocks.map((block) =>
    block.kind === 'figure' ? { ...block, caption: `Figure ${++count}. ${block.caption}` } : block,
  );
}

/** Among several recordings, each figure and heading says which it is of. */
function bodyOf({ recording, body }: SectionPages, names: RecordingNames): Block[] {
  const source = recording && names.recordings.length > 1 ? ` (${names.of(recording)})` : '';
  return body.map((block) => {
    if (block.kind === 'figure') return { ...block, caption: block.caption + source };
    return block.kind === 'heading' ? { ...block, text: block.text + source } : block;
  });
}

function appendixOf(sections: readonly SectionPages[], names: RecordingNames): Block[] {
  const { originals, anonymised } = names;
  const sectionsOf = (timeline?: string): Block[] =>
    sections
      .filter(
        ({ recording, appendix }) => appendix.length > 0 && (recording && timelineOf(recording)) === timeline,
      )
      .flatMap(({ title, recording, appendix }) => {
        const version = recording && names.versionOf(recording);
        return [
          heading(version ? `${title} – ${version}` : title, recording || originals.length === 1 ? 3 : 2),
          ...appendix,
        ];
      });
  return [
    ...originals.flatMap((original) => [
      ...(originals.length > 1 ? [heading(names.of(original), 2)] : []),
      heading('Technical description', 3),
      technicalFacts(original, anonymised),
      ...sectionsOf(original.id),
    ]),
    ...sectionsOf(undefined),
    heading('Methods', 2),
    ...methodBlocks(sections),
  ];
}

class RecordingNames {
  readonly recordings: readonly StudyRecording[];
  readonly originals: readonly StudyRecording[];
  readonly anonymised: boolean;

  constructor(recordings: readonly StudyRecording[], anonymised: boolean) {
    this.recordings = recordings;
    this.originals = recordings.filter(({ parentId }) => !parentId);
    this.anonymised = anonymised;
  }

  /** "original", "cleaned" or "after ICA"; empty for a recording that has no copies. */
  versionOf(recording: StudyRecording): string {
    const original = this.recordings.find(({ id }) => id === recording.parentId);
    if (!original) return this.recordings.some(({ parentId }) => parentId === recording.id) ? 'original' : '';
    const start = `${original.name}, `;
    return recording.name.startsWith(start) ? recording.name.slice(start.length) : 'cleaned';
  }

  of(recording: StudyRecording): string {
    if (!this.anonymised) return recording.name;
    const number = this.originals.findIndex(({ id }) => id === timelineOf(recording)) + 1;
    return `Recording ${number}${recording.parentId ? `, ${this.versionOf(recording)}` : ''}`;
  }
}
