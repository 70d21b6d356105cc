import { z } from 'zod';
import { CHANNEL_KINDS } from '../../core/eeg/recording.ts';
import type { Study, StudyRecording } from '../study.ts';
import { endpoint } from '../endpoint.ts';

const studyId = z.string();
const recordingId = z.string();
const path = z.string().min(1);
const line = z.string().trim().max(300);

const corrections = z.object({
  unit: line.optional(),
  invert: z.boolean().optional(),
  channels: z
    .record(
      z.string(),
      z.object({
        electrode: line.nullable().optional(),
        kind: z.enum(CHANNEL_KINDS).optional(),
        unit: line.optional(),
        invert: z.boolean().optional(),
        bad: z.boolean().optional(),
      }),
    )
    .optional(),
});

export type FileState = 'present' | 'missing' | 'changed';

export const studiesApi = {
  list: endpoint('studies.list', z.void()).returns<Study[]>(),
  get: endpoint('studies.get', z.object({ studyId })).returns<Study>(),
  /** The study that a recording is in, if it is still in the library. */
  holding: endpoint(
    'studies.holding',
    z.object({ recordingId: recordingId.nullable() }),
  ).returns<Study | null>(),
  /** Adds the file to `studyId`; without one, reopens the study that holds it or starts a new one. */
  openFile: endpoint(
    'studies.openFile',
    z.object({ path, studyId: studyId.optional() }),
  ).returns<StudyRecording>(),
  setPatient: endpoint(
    'studies.setPatient',
    z.object({ studyId, patient: z.object({ name: line, code: line, birthDate: line, sex: line }) }),
  ).returns(),
  remove: endpoint('studies.remove', z.object({ studyId })).returns(),

  /** Notes the recording as the most recent, and reads its annotations if that is still to do. */
  visit: endpoint('studies.visit', z.object({ recordingId })).returns(),
  fileState: endpoint('studies.fileState', z.object({ recordingId })).returns<FileState>(),
  /** Refuses a file with other content unless `acceptChange` is set. */
  relink: endpoint(
    'studies.relink',
    z.object({ recordingId, path, acceptChange: z.boolean().default(false) }),
  ).returns<{
    linked: boolean;
  }>(),
  correct: endpoint('studies.correct', z.object({ recordingId, corrections })).returns(),
  removeRecording: endpoint('studies.removeRecording', z.object({ recordingId })).returns(),
};
