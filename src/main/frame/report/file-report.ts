import { basename, extname } from 'node:path';
import { type Analysis, type JobContext, readingWanted } from '../../../core/analysis.ts';
import { byOnset, type EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { assembleReading, freshResults, type ResultSource } from '../../../core/reading/reading-of.ts';
import { refuseUncleaned } from '../../../core/scanner/uncleaned.ts';
import { proposalsOf } from '../../../shared/proposals.ts';
import { EMPTY_DRAFT, NO_LETTERHEAD } from '../../../shared/report.ts';
import {
  patientOf,
  type Run,
  type StudyEvent,
  type StudyRecording,
  UPKEEP_KEY,
} from '../../../shared/study.ts';
import { reconcileProposals } from '../studies/proposals.ts';
import { describeFile } from '../files/describe-file.ts';
import type { ReportContent } from './content.ts';
import type { SectionAnalysis } from './section.ts';
import { SECTIONS } from './sections.ts';
import { unstoredRun } from './subjects.ts';

const ID = 'file';
const SAME_EVENT_SECONDS = 0.1;

/** The content of a report on a file outside the library, running the analyses of the sections named. */
export async function contentOfFile(
  file: RecordingFile,
  marks: EegEvent[],
  sectionNames: readonly string[],
  context: JobContext,
  warn: (message: string) => void,
): Promise<ReportContent> {
  const { path, corrections = {} } = file.source!;
  const now = new Date().toISOString();
  const name = basename(path, extname(path));
  const recording: StudyRecording = {
    id: ID,
    studyId: ID,
    parentId: null,
    name,
    openedAt: now,
    ...describeFile(path, corrections),
  };
  const annotations = file.annotations();
  let events = [...asStored(annotations, 'file', 'marked'), ...asStored(marks, 'reader', 'marked')];

  const runs: Run[] = [];
  const upkeep: Run[] = [];
  const runOf = (analysis: Analysis, key: string, result: unknown): Run =>
    unstoredRun(analysis, recording, key, result, context.seed);
  // The analyses and the sections share one reading.
  const resultOf: ResultSource = async (analysis) => {
    const kept = [...runs, ...upkeep].find((run) => run.name === analysis.name);
    const result = kept ? kept.result : await freshResults(file, context)(analysis);
    if (!kept) upkeep.push(runOf(analysis, UPKEEP_KEY, result));
    return result as never;
  };
  const confirmed = [...annotations, ...marks];
  for (const { analysis, input } of analysesOf(sectionNames)) {
    const parameters = analysis.parameters.parse({});
    try {
      await refuseUncleaned(file, annotations);
      const wanted = readingWanted(analysis, parameters);
      const reading = wanted && (await assembleReading(resultOf, { confirmed }, wanted));
      const result = await analysis.run(
        { recording: file, parameters, input: input({ marks, events: confirmed }), reading },
        context,
      );
      runs.push(runOf(analysis, '', result));
      for (const { proposalSet, events: found, toleranceSeconds } of proposalsOf(
        runs.at(-1)!,
        () => events,
      )) {
        const { fresh } = reconcileProposals(
          events,
          found,
          proposalSet,
          toleranceSeconds ?? SAME_EVENT_SECONDS,
        );
        events = events.concat(asStored(fresh, 'analysis', 'proposed', proposalSet));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${analysis.title} is left out. ${error.message}`);
    }
  }
  const study = {
    id: ID,
    patient: patientOf(file),
    simulated: file.simulated,
    createdAt: now,
    recordings: [recording],
  };
  return {
    study,
    leftOut: [],
    events: { [ID]: events.toSorted(byOnset).map((event, index) => ({ ...event, id: index + 1 })) },
    views: {},
    runs,
    upkeep,
    draft: EMPTY_DRAFT,
    figures: [],
    letterhead: NO_LETTERHEAD,
    paper: 'A4',
  };
}

function analysesOf(names: readonly string[]): SectionAnalysis[] {
  const runnable = new Map(
    Object.entries(SECTIONS).flatMap(([name, { analyses }]) => (analyses ? [[name, analyses] as const] : [])),
  );
  return (names.includes('all') ? [...runnable.keys()] : names).flatMap((name) => {
    const analyses = runnable.get(name);
    if (!analyses)
      throw new InputError(
        `--with cannot be ${name}: choose from ${[...runnable.keys()].join(', ')}, or all.`,
      );
    return analyses;
  });
}

function asStored(
  events: readonly EegEvent[],
  origin: StudyEvent['origin'],
  status: StudyEvent['status'],
  proposalSet: string | null = null,
): StudyEvent[] {
  return events.map((event) => ({
    ...event,
    id: 0,
    origin,
    status,
    author: '',
    comment: '',
    runId: null,
    proposalSet,
  }));
}
