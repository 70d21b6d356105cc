import { createHash } from 'node:crypto';
import { LIBRARY } from '../../../shared/api/session.ts';
import { MODEL_RUN } from '../../../shared/fmri/model.ts';
import {
  EMPTY_DRAFT,
  inChosenOrder,
  type Letterhead,
  NO_LETTERHEAD,
  type Paper,
  REPORT_SETTINGS,
  type ReportDraft,
} from '../../../shared/report.ts';
import {
  inputFingerprint,
  type Run,
  type Study,
  type StudyEvent,
  type StudyRecording,
  timelineOf,
  UPKEEP_KEY,
} from '../../../shared/study.ts';
import { VIEW_SETTING, type ViewSettings } from '../../../shared/review/view-settings.ts';
import { ELAPSED_SETTING } from '../../../shared/time.ts';
import { fmriStateOf } from '../images/study-setup.ts';
import { analysisOfRun } from '../jobs/analyses.ts';
import type { Library } from '../studies/library.ts';
import type { StoredFigure } from '../studies/reports.ts';

export interface ReportedRun<Result = unknown> extends Run<Result> {
  /** What the reader has set since for reading it, such as a map's threshold. */
  choices?: unknown;
  /** Set when it still describes its recording, but events or images have changed since. */
  isOutdated?: boolean;
}

/** All that goes into a report, as plain data for a worker. */
export interface ReportContent {
  /** With only the recordings that the report covers. */
  study: Study;
  /** The others, whose names and dates an anonymised report must strike too. */
  leftOut: StudyRecording[];
  /** By time line. */
  events: Record<string, StudyEvent[]>;
  /** The reader's montage and filters, by time line. */
  views: Record<string, ViewSettings | undefined>;
  runs: ReportedRun[];
  /** Parts of each recording's reading that need not be worked out again. */
  upkeep?: Run[];
  draft: ReportDraft;
  figures: StoredFigure[];
  letterhead: Letterhead;
  paper: Paper;
  /** Set when moments are given as elapsed time. */
  isElapsed?: boolean;
}

export async function contentOf(library: Library, studyId: string): Promise<ReportContent> {
  const content = storedContent(library, studyId);
  const analyses = await Promise.all(content.runs.map(analysisOfRun));
  return { ...content, runs: content.runs.filter((_, index) => !analyses[index]?.isDisplayOnly) };
}

function withMapStates(library: Library, studyId: string, runs: Run[]): ReportedRun[] {
  const state = fmriStateOf(library, studyId, runs);
  return runs.map((run) =>
    state && run.name === MODEL_RUN
      ? { ...run, choices: state.reading, isOutdated: state.outdatedKeys.includes(run.key) }
      : run,
  );
}

/** Read without a pause, so that no edit falls between its parts. */
function storedContent(library: Library, studyId: string): ReportContent {
  const { settings } = library;
  const draft = { ...EMPTY_DRAFT, ...settings.get<ReportDraft>(studyId, REPORT_SETTINGS.draft) };
  const study = library.studies.get(studyId);
  const recordings = study.recordings.filter((recording) => !draft.omitted.includes(timelineOf(recording)));
  const timelines = recordings.filter(({ parentId }) => !parentId).map(({ id }) => id);
  const stored = library.runs
    .current(studyId)
    .filter(({ recordingId }) => !recordingId || recordings.some(({ id }) => id === recordingId));
  const runs = stored.filter(({ key }) => key !== UPKEEP_KEY);
  return {
    study: { ...study, recordings },
    leftOut: study.recordings.filter((recording) => !recordings.includes(recording)),
    events: Object.fromEntries(timelines.map((id) => [id, library.events.all(id)])),
    views: Object.fromEntries(timelines.map((id) => [id, settings.get<ViewSettings>(id, VIEW_SETTING)])),
    runs: withMapStates(library, studyId, runs),
    upkeep: stored.filter(({ key }) => key === UPKEEP_KEY),
    draft,
    figures: inChosenOrder(library.reports.figures(studyId), draft.figureOrder),
    letterhead: settings.get<Letterhead>(LIBRARY, REPORT_SETTINGS.letterhead) ?? NO_LETTERHEAD,
    paper: settings.get<Paper>(LIBRARY, REPORT_SETTINGS.paper) ?? 'A4',
    isElapsed: settings.get<boolean>(LIBRARY, ELAPSED_SETTING),
  };
}

/**
 * Changes with what the report says about the patient. Ids, paths, the view, the form of times, the letterhead and the paper
 * are left out, so that moving a study or changing the laboratory's address leaves its signed report standing.
 */
export function digestOf({ study, events, runs, draft: wholeDraft, figures }: ReportContent): string {
  const { classification, notes = {}, edits = [], ...draft } = wholeDraft;
  const written = Object.entries(notes)
    .filter(([, text]) => text.trim())
    .sort();
  const isWorded = classification || written.length + edits.length > 0;
  const sectionsOmitted = draft.omitted.filter((name) => !/^[\da-f-]{36}$/.test(name));
  const essence = [
    study.patient,
    study.recordings.map((recording) => [recording.name, inputFingerprint(recording)]),
    Object.values(events).map((list) =>
      list.map(({ onset, duration, label, status }) => [onset, duration, label, status]),
    ),
    runs.map(({ name, createdAt }) => [name, createdAt]),
    runs.find(({ choices }) => choices)?.choices,
    { ...draft, omitted: sectionsOmitted, figureOrder: null },
    figures.map(({ title, caption, figure }) => [title, caption, figure]),
    // Absent until set, so that what release 0.1.0 signed keeps its digest.
    ...(isWorded ? [classification, written, edits.map((edit) => ({ ...edit, recordingId: null }))] : []),
  ];
  return createHash('sha256').update(JSON.stringify(essence)).digest('hex');
}
