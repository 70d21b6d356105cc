import type { z } from 'zod';
import type { Analysis, InputOf, ParametersOf, ResultOf } from '../../../core/analysis.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import type { Run, StudyEvent, StudyRecording } from '../../../shared/study.ts';
import type { ViewSettings } from '../../../shared/review/view-settings.ts';
import type { Block } from './blocks.ts';
import type { ReportContent } from './content.ts';
import type { SubjectReading } from './subject-reading.ts';

/** One recording, or one cleaned copy, as a section sees it. */
export interface RecordingSubject extends SubjectReading {
  recording: StudyRecording;
  /** Of its time line, so a cleaned copy has its original's. */
  events: readonly StudyEvent[];
  /** The reader's montage and filters, unless they never changed them. */
  view: ViewSettings | undefined;
  /** True for one version of each time line, the one whose signals should illustrate its events. */
  isShown: boolean;
  /** Throws an InputError when the file is away; the report then says so in the section's place. */
  file(): RecordingFile;
  /** The newest run under each key, of those that are not out of date. */
  runsOf<A extends Analysis>(analysis: A): Run<ResultOf<A>, ParametersOf<A>>[];
  runsNamed<Result>(name: string): Run<Result>[];
  /** Tells the reader, beside the preview, of something that the section had to do without. */
  warn(message: string): void;
}

/** What belongs to no one recording, such as fMRI maps. */
interface StudySubject extends Pick<ReportContent, 'fmri'> {
  runsNamed<Result>(name: string): Run<Result>[];
}

/**
 * A method's measured findings: the default export of a file in `sections/`. Its text and tables go into the
 * body of the report, so keep them short; its figures go after the signature, numbered. With nothing to say it
 * gives no blocks. It never names the patient, a file or a date, so that it also serves an anonymised report.
 */
export interface ReportSection {
  title: string;
  /** Lower comes first. */
  order: number;
  /** Set for what belongs in the technical description, not in the findings. */
  isTechnical?: boolean;
  ofRecording?(subject: RecordingSubject): Block[] | Promise<Block[]>;
  ofStudy?(subject: StudySubject): Block[] | Promise<Block[]>;
  /** For a section on a job that is no analysis: gives its parameters their titles and units under Methods. */
  parameters?: z.ZodObject;
  /** What `interictal report FILE --with NAME` runs for this section, NAME being its file's name. */
  analyses?: readonly SectionAnalysis[];
}

export interface SectionAnalysis {
  analysis: Analysis;
  input(events: SectionEvents): unknown;
  detections?(result: never): readonly EegEvent[];
}

/** `marks` come from `--events`; `events` are those and the file's annotations. */
interface SectionEvents {
  marks: EegEvent[];
  events: EegEvent[];
}

/** `detections` gives the events that the report should count as unreviewed. */
export function sectionAnalysis<A extends Analysis>(
  analysis: A,
  input: (events: SectionEvents) => InputOf<A>,
  detections?: (result: ResultOf<A>) => readonly EegEvent[],
): SectionAnalysis {
  return { analysis, input, detections };
}
