import type { EegEvent } from '../core/eeg/events.ts';
import type { Verdicts } from '../core/eeg/reading.ts';
import type { Corrections, RecordingHeader } from '../core/eeg/recording.ts';
import { formatNumber } from './format.ts';

export interface Patient {
  name: string;
  code: string;
  birthDate: string;
  sex: string;
}

export interface StudyRecording {
  id: string;
  studyId: string;
  /** Set on a cleaned copy, which shares its original's time line and events. */
  parentId: string | null;
  name: string;
  path: string;
  fingerprint: string;
  corrections: Corrections;
  /** As last read, with the corrections applied, so that a study still shows when its file is away. */
  header: RecordingHeader;
  openedAt: string;
}

export interface Study {
  id: string;
  patient: Patient;
  simulated: boolean;
  createdAt: string;
  recordings: StudyRecording[];
}

/** A file of a study that is not EEG, such as an MRI run. Its feature gives `kind` and `details` their meaning. */
export interface Attachment<Details = unknown> {
  id: string;
  studyId: string;
  kind: string;
  path: string;
  fingerprint: string;
  details: Details;
}

/** `marked` comes from a reader or a file. A detection is `proposed` until a reader decides. */
export const EVENT_STATUSES = ['marked', 'proposed', 'accepted', 'rejected'] as const;
export type EventStatus = (typeof EVENT_STATUSES)[number];

export interface StudyEvent extends EegEvent {
  id: number;
  status: EventStatus;
  origin: 'file' | 'reader' | 'analysis';
  /** The reader who made it or last decided on it. */
  author: string;
  comment: string;
  runId: string | null;
  /** For detections: which set of proposals it belongs to. A rerun replaces the undecided ones of its set. */
  proposalSet: string | null;
}

export function isConfirmed(event: StudyEvent): boolean {
  return event.status === 'marked' || event.status === 'accepted';
}

/** `2 marked, 10 accepted, 1 rejected`; empty for none. */
export function statusesText(events: readonly { status: EventStatus }[]): string {
  const byStatus = Object.groupBy(events, ({ status }) => status);
  return (['marked', 'accepted', 'proposed', 'rejected'] as const)
    .flatMap((status) => (byStatus[status] ? `${formatNumber(byStatus[status].length)} ${status}` : []))
    .join(', ');
}

export function verdictsOf(events: readonly StudyEvent[]): Verdicts {
  return {
    confirmed: events.filter(isConfirmed),
    rejected: events.filter(({ status }) => status === 'rejected'),
  };
}

/** The key of runs that the program makes by itself to keep a recording's reading. They outdate no signed report. */
export const UPKEEP_KEY = 'upkeep';

/** One run of an analysis or job, with all that is needed to repeat it. */
export interface Run<Result = unknown, Parameters = Record<string, unknown>> {
  id: string;
  studyId: string;
  recordingId: string | null;
  name: string;
  /** Tells apart runs of one analysis that are kept side by side, such as one for each label. */
  key: string;
  title: string;
  version: number;
  parameters: Parameters;
  seed: number;
  fingerprint: string;
  createdAt: string;
  result: Result;
}

/** Added to a copy's warnings. It goes when the copy is made again or corrected itself. */
export const OUTDATED_COPY =
  "This copy was made before the original's file, units or polarity changed. Make it again from the original.";

export function timelineOf(recording: Pick<StudyRecording, 'id' | 'parentId'>): string {
  return recording.parentId ?? recording.id;
}

/** Each original in the order it was added, followed by its copies. */
export function withCopiesInPlace<Version extends Pick<StudyRecording, 'id' | 'parentId'>>(
  recordings: readonly Version[],
): Version[] {
  return [...Map.groupBy(recordings, timelineOf).values()].flat();
}

/** Changes with the file and with its corrections, so a run whose fingerprint differs is out of date. */
export function inputFingerprint({ fingerprint, corrections }: StudyRecording): string {
  return `${fingerprint} ${JSON.stringify(corrections)}`;
}

/** Whether a run is of this analysis as it now works, on this recording as it now is. */
export function isCurrentRun(
  run: Run,
  { name, version }: { name: string; version: number },
  recording: StudyRecording,
): boolean {
  const isOfRecording = run.recordingId === recording.id && run.fingerprint === inputFingerprint(recording);
  return isOfRecording && run.name === name && run.version === version;
}

export function patientOf({ patient }: RecordingHeader): Patient {
  return {
    name: patient.name ?? '',
    code: patient.code ?? '',
    birthDate: patient.birthDate ?? '',
    sex: patient.sex ?? '',
  };
}

export function studyTitle({
  patient,
  recordings,
}: {
  patient: Patient;
  recordings: readonly { name: string }[];
}): string {
  return patient.name || patient.code || recordings[0]?.name || 'Unnamed study';
}

/** The id of each time line's newest version. A cleaned copy comes after its original, and stands for it. */
export function newestVersions(recordings: readonly StudyRecording[]): Map<string, string> {
  return new Map(recordings.map((recording) => [timelineOf(recording), recording.id]));
}
