import { resolve } from 'node:path';
import type { Corrections } from '../../../core/eeg/recording.ts';
import type { StudyRecording } from '../../../shared/study.ts';
import { fingerprintOf } from './fingerprint.ts';
import { openRecording } from './open-recording.ts';

/** What is known of a recording's file. */
export type LinkedFile = Pick<StudyRecording, 'path' | 'fingerprint' | 'corrections' | 'header'>;

export function describeFile(given: string, corrections: Corrections = {}): LinkedFile {
  const path = resolve(given);
  const file = openRecording({ path, corrections });
  const { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings } = file;
  file.close();
  const header = { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings };
  return { path, fingerprint: fingerprintOf(path), corrections, header };
}
