import { createHash } from 'node:crypto';
import { LIBRARY } from '../../shared/api/session.ts';
import {
  EMPTY_DRAFT,
  inChosenOrder,
  type Letterhead,
  NO_LETTERHEAD,
  type Paper,
  REPORT_SETTINGS,
  type ReportDraft,
} from '../../shared/report.ts';
import { inputFingerprint, type Run, type Study, type StudyEvent, timelineOf } from '../../shared/study.ts';
import type { Library } from '../studies/library.ts';
import type { StoredFigure } from '../studies/reports.ts';

/** All that goes into a report, as plain data for a worker. */
export interface ReportContent {
  /** With only the recordings that the report covers. */
  study: Study;
  /** By time line. */
  events: Record<string, StudyEvent[]>;
  runs: Run[];
  draft: ReportDraft;
  figures: StoredFigure[];
  letterhead: Letterhead;
  paper: Paper;
}

export function contentOf(library: Library, studyId: string): ReportContent {
  const { settings } = library;
  const draft = { ...EMPTY_DRAFT, ...settings.get<ReportDraft>(studyId, REPORT_SETTINGS.draft) };
  const study = library.studies.get(studyId);
  const recordings = study.recordings.filter((recording) => !draft.omitted.includes(timelineOf(recording)));
  return {
    study: { ...study, recordings },
    events: Object.fromEntries(
      recordings.filter(({ parentId }) => !parentId).map(({ id }) => [id, library.events.all(id)]),
    ),
    runs: library.runs
      .current(studyId)
      .filter(({ recordingId }) => !recordingId || recordings.some(({ id }) => id === recordingId)),
    draft,
    figures: inChosenOrder(library.reports.figures(studyId), draft.figureOrder),
    letterhead: settings.get<Letterhead>(LIBRARY, REPORT_SETTINGS.letterhead) ?? NO_LETTERHEAD,
    paper: settings.get<Paper>(LIBRARY, REPORT_SETTINGS.paper) ?? 'A4',
  };
}

/** Analyses that serve the screen alone, which looking at a study may start. */
const UNREPORTED_RUNS = ['overview'];

/**
 * Changes with what the report says about the patient. Ids, paths, the letterhead and the paper are left out, so
 * that moving a study or changing the laboratory's address leaves its signed report standing.
 */
export function digestOf({ study, events, runs, draft, figures }: ReportContent): string {
  const sectionsOmitted = draft.omitted.filter((name) => !/^[\da-f-]{36}$/.test(name));
  const essence = [
    study.patient,
    study.recordings.map((recording) => [recording.name, inputFingerprint(recording)]),
    Object.values(events).map((list) =>
      list.map(({ onset, duration, label, status }) => [onset, duration, label, status]),
    ),
    runs
      .filter(({ name }) => !UNREPORTED_RUNS.includes(name))
      .map(({ name, createdAt }) => [name, createdAt]),
    { ...draft, omitted: sectionsOmitted, figureOrder: null },
    figures.map(({ title, caption, figure }) => [title, caption, figure]),
  ];
  return createHash('sha256').update(JSON.stringify(essence)).digest('hex');
}
