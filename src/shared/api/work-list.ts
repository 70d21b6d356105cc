import { z } from 'zod';
import type { FindingKind } from '../findings/finding.ts';
import type { Patient, Study, StudyRecording } from '../study.ts';
import { endpoint } from '../endpoint.ts';

/** `new` has had no first pass yet, and `ready` has; neither has been opened. A change after signing gives `reading`. */
export type StudyStatus = 'new' | 'ready' | 'reading' | 'signed';

/** `away`: the file was out of reach, and is tried again at the next launch. `stopped`: by a reader, or by signing. */
export type FirstPassState = 'waiting' | 'done' | 'failed' | 'away' | 'stopped';

/** Why the pass failed, or what it left out. `name` is then the analysis's. */
export interface FirstPassNote {
  name?: string;
  text: string;
}

export interface FirstPassStatus {
  state: FirstPassState;
  notes: FirstPassNote[];
}

/** An abnormal finding, as short as a list needs it. */
export interface ListedFinding {
  kind: FindingKind;
  name: string;
  confirmed: number;
  proposed: number;
  /** Set once a reader has accepted a finding that has no events to count. */
  isAccepted?: true;
}

export interface ListedRecording
  extends
    Pick<StudyRecording, 'id' | 'parentId' | 'name' | 'openedAt'>,
    Pick<StudyRecording['header'], 'startTime' | 'durationSeconds'> {
  firstPass: FirstPassStatus | null;
}

export interface ListedStudy extends Omit<Study, 'recordings'> {
  recordings: ListedRecording[];
  status: StudyStatus;
  /** Who signed it, or else who opened it last. */
  reader: string;
  /** Seizures first. */
  findings: ListedFinding[];
  /** False until they have been gathered, so that an empty list is not taken for none. */
  areFindingsKnown: boolean;
  /** An earlier study that seems to be the same patient's, until a reader has said whether it is. */
  samePatientAs: { id: string; patient: Patient; createdAt: string; isSigned: boolean } | null;
}

export interface RefusedFile {
  file: string;
  reason: string;
}

export interface IntakeSettings {
  runsFirstPass: boolean;
  /** Empty for none. */
  watchedFolder: string;
}

const studyId = z.string();
const recordingId = z.string();

export const workListApi = {
  /** Every study, without the bulk of its headers. */
  list: endpoint('studies.workList', z.void()).returns<ListedStudy[]>(),
  /** The same as JSON, in which thousands of studies reach the window several times sooner. */
  listAsJson: endpoint('studies.workListAsJson', z.void()).returns<string>(),
  /** Each file, and each recording in or under a folder, becomes a study unless the library has it already. */
  add: endpoint('studies.add', z.object({ paths: z.array(z.string().min(1)) })).returns<{
    added: number;
    known: number;
    failed: RefusedFile[];
  }>(),
  /** What could not be added since the launch, from a folder or by the watch. */
  refused: endpoint('studies.refused', z.void()).returns<RefusedFile[]>(),
  dismissRefused: endpoint('studies.dismissRefused', z.void()).returns(),
  /** Moves the study's recordings into that of `samePatientAs`, or drops the offer. */
  answerOffer: endpoint('studies.answerOffer', z.object({ studyId, joins: z.boolean() })).returns(),

  intake: endpoint('studies.intake', z.void()).returns<IntakeSettings>(),
  setIntake: endpoint(
    'studies.setIntake',
    z.object({ runsFirstPass: z.boolean().optional(), watchedFolder: z.string().optional() }),
  ).returns(),

  firstPass: endpoint('studies.firstPass', z.object({ recordingId })).returns<FirstPassStatus | null>(),
  /** For a study that has had none, or whose pass failed or was stopped. A signed study is refused. */
  requestFirstPass: endpoint('studies.requestFirstPass', z.object({ studyId })).returns(),
};

export function firstPassTag(timelineId: string): string {
  return `${timelineId} first pass`;
}
