import type { Channel, Corrections } from '../../../core/eeg/recording.ts';
import type { StudyRecording } from '../../../shared/study.ts';
import { presentFingerprint } from './file-state.ts';
import { keepOpen } from './open-files.ts';
import { openRecording } from './open-recording.ts';

/** What is known of a recording's file. */
export type LinkedFile = Pick<StudyRecording, 'path' | 'fingerprint' | 'corrections' | 'header'>;

/** One that `isToBeShown` stays open on this thread, which on a share spares its first page a tenth of a second. */
export function describeFile(given: string, corrections: Corrections = {}, isToBeShown = false): LinkedFile {
  const file = openRecording({ path: given, corrections });
  const { path } = file.source;
  const { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings } = file;
  const header = { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings };
  let isKept = false;
  try {
    const source = { path, corrections, fingerprint: presentFingerprint(path) };
    if (isToBeShown) keepOpen(source, file);
    isKept = isToBeShown;
    return { ...source, header };
  } finally {
    if (!isKept) file.close();
  }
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
