import type { z } from 'zod';
import type { Analysis, InputOf } from '../../../core/analysis.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import type { Finding, FindingOutline } from '../../../shared/findings/finding.ts';
import type { LetterLine } from '../../../shared/findings/letter.ts';
import type { TimelineSource } from '../../../shared/findings/source.ts';
import type { ViewSettings } from '../../../shared/review/view-settings.ts';
import type { StudyRecording } from '../../../shared/study.ts';
import type { Block } from './blocks.ts';
import type { ReportedRun } from './content.ts';

/** One recording, or one cleaned copy, as a section sees it. Its events are those of its time line. */
export interface RecordingSubject extends TimelineSource {
  recording: StudyRecording;
  /** The reader's montage and filters, unless they never changed them. */
  view: ViewSettings | undefined;
  /** Throws an InputError when the file is away; the report then says so in the section's place. */
  file(): RecordingFile;
  /** Tells the reader, beside the preview, of something that the section had to do without. */
  warn(message: string): void;
}

/** What a section adds to the report. It never names the patient, a file or a date. */
export interface SectionParts {
  /** For the letter: what is too costly to be in the list that the study's stored results give. */
  findings?: FindingOutline[];
  /** Figures and tables that a referrer can read. They follow the letter. */
  body?: Block[];
  /** Statistics and method. */
  appendix?: Block[];
}

/** What the report needs to know of a kind of run. An analysis is one as it stands. */
interface RunKind {
  name: string;
  version: number;
  parameters: z.ZodObject;
}

/** How one kind of run is reported, whether an analysis or a job made it. */
export interface RunReport<Result = never> {
  kind: RunKind;
  /** Given the current runs of one recording, or those of the study as a whole. */
  write(runs: ReportedRun<Result>[], subjectOf: (run: ReportedRun) => RecordingSubject): SectionParts;
  /** For Methods: the settings that took effect, where those asked for may not have. Undefined ones are left out. */
  applied?(run: ReportedRun<Result>): Record<string, unknown>;
}

export interface ReportSection {
  title: string;
  runs?: readonly RunReport[];
  /** Given the newest version of each time line, its findings, and their lines in the letter. */
  ofFindings?(
    subject: RecordingSubject,
    findings: readonly Finding[],
    lines: readonly LetterLine[],
  ): SectionParts;
  /** What `interictal report FILE --with NAME` runs for this section. */
  analyses?: readonly SectionAnalysis[];
}

/** For runs that are reported one by one, each on its recording. */
export function eachRun<Result>(
  kind: RunKind,
  write: (result: Result, subject: RecordingSubject, run: ReportedRun<Result>) => SectionParts,
  applied?: RunReport<Result>['applied'],
): RunReport<Result> {
  return {
    kind,
    applied,
    write: (runs, subjectOf) => joinedParts(runs.map((run) => write(run.result, subjectOf(run), run))),
  };
}

export function joinedParts(parts: readonly SectionParts[]): Required<SectionParts> {
  return {
    findings: parts.flatMap(({ findings = [] }) => findings),
    body: parts.flatMap(({ body = [] }) => body),
    appendix: parts.flatMap(({ appendix = [] }) => appendix),
  };
}

export interface SectionAnalysis {
  analysis: Analysis;
  input(events: SectionEvents): unknown;
}

/** `marks` come from `--events`; `events` are those and the file's annotations. */
interface SectionEvents {
  marks: EegEvent[];
  events: EegEvent[];
}

export function sectionAnalysis<A extends Analysis>(
  analysis: A,
  input: (events: SectionEvents) => InputOf<A>,
): SectionAnalysis {
  return { analysis, input };
}
