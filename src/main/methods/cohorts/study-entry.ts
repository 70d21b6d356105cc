import { ageAt } from '../../../core/eeg/age.ts';
import { InputError } from '../../../core/errors.ts';
import { cleanedCopyOf } from '../../../shared/scanner/copy.ts';
import { isConfirmed, timelineOf } from '../../../shared/study.ts';
import type { Services } from '../../frame/handlers/handler.ts';
import type { BatchEntry } from './batch.ts';

/** A recording of the library with its corrections and confirmed marks, or the reason that it is out of reach. */
export function studyEntry(
  recordingId: string,
  name: string,
  { library, recordings }: Services,
): BatchEntry & { person?: string } {
  try {
    const chosen = library.studies.recording(recordingId);
    // Scanner EEG can be measured only in its cleaned copy.
    const recording = cleanedCopyOf(library.studies.get(chosen.studyId), recordingId) ?? chosen;
    const timeline = timelineOf(recording);
    const marks = library.events
      .all(timeline)
      .filter(isConfirmed)
      .map(({ onset, duration, label, channels }) => ({ onset, duration, label, channels }));
    // A recording that was never shown has yet to have its annotations read into the study.
    const events = library.studies.needsAnnotations(timeline) ? undefined : marks;
    return {
      name,
      file: recording.path,
      source: recordings.source(recording.id),
      events,
      ageYears: ageAt(library.studies.get(recording.studyId).patient.birthDate, recording.header.startTime),
      person: recording.studyId,
    };
  } catch (error) {
    if (error instanceof InputError) return { name, file: '', reason: error.message };
    throw error;
  }
}
