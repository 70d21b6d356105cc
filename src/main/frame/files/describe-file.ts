import type { Channel, Corrections } from '../../../core/eeg/recording.ts';
import type { StudyRecording } from '../../../shared/study.ts';
import { presentFingerprint } from './file-state.ts';
import { openRecording } from './open-recording.ts';

/** What is known of a recording's file. */
export type LinkedFile = Pick<StudyRecording, 'path' | 'fingerprint' | 'corrections' | 'header'>;

export function describeFile(given: string, corrections: Corrections = {}): LinkedFile {
  const file = openRecording({ path: given, corrections });
  const { path } = file.source;
  const { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings } = file;
  file.close();
  const header = { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings };
  return { path, fingerprint: presentFingerprint(path), corrections, header };
}

/** EDF keeps only labels, so what the reader or the header said of a channel is carried to a copy as corrections. */
export function correctionsFor(
  written: readonly Channel[],
  originals: readonly Channel[],
  earlier: readonly Channel[] = [],
): Corrections {
  const differing = originals.flatMap(({ electrode, kind, bad: wasBad }, index) => {
    const bad = wasBad || earlier[index]?.bad === true;
    const isSame = written[index].electrode === electrode && written[index].kind === kind;
    return isSame && !bad ? [] : [[index, isSame ? { bad } : { electrode, kind, bad }] as const];
  });
  return differing.length > 0 ? { channels: Object.fromEntries(differing) } : {};
}
