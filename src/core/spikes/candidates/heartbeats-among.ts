/** Without an ECG: which of the waves that keep a heart's time are its beats, going by the waves around them. */
import { dot } from '../../stats/descriptive.ts';
import { alignedLikeness } from './appearance.ts';
import { BEAT_SECONDS } from './heartbeat.ts';
import type { Candidate } from './scan.ts';

const LEAST_LIKENESS = 0.5;
/** Of this many candidates on each side of a wave, so many must be discharges with about its field. */
const AMID_DISCHARGES = { reach: 3, fewest: 4, fieldCosine: 0.4 };
/** Another beat is looked for among this many candidates on each side, within this time. */
const OTHER_BEATS = { reach: 12, seconds: 30 };

/**
 * `candidates` are in time order. `familyIsHeartbeat` holds the verdict on each one's family, and nothing where it
 * has none.
 */
export function isBeatAmong(
  candidates: readonly Candidate[],
  familyIsHeartbeat: readonly (boolean | undefined)[],
  index: number,
): boolean {
  const wave = candidates[index];
  const around = (reach: number, seconds: number): number[] =>
    Array.from({ length: 2 * reach + 1 }, (_, step) => index - reach + step).filter(
      (other) => other !== index && Math.abs(candidates[other]?.onset - wave.onset) < seconds,
    );
  const isAlike = (other: number): boolean =>
    alignedLikeness(candidates[other].appearance, wave.appearance) > LEAST_LIKENESS;
  // A lone discharge finds four peaks of the background in step with it by chance. A heart has other such beats.
  const recurs = (): boolean =>
    around(OTHER_BEATS.reach, OTHER_BEATS.seconds).some(
      (other) => candidates[other].mayBeHeartbeat && isAlike(other),
    );
  if (!(familyIsHeartbeat[index] ?? (wave.mayBeHeartbeat && recurs()))) return false;

  // Every second spike of a quick run keeps a heart's time, but no heart has a like beat so soon after the last.
  if (around(1, BEAT_SECONDS[0]).some(isAlike)) return false;
  // The fainter discharges of a steady run fall outside its family.
  const { reach, fewest, fieldCosine } = AMID_DISCHARGES;
  const discharges = around(reach, reach * BEAT_SECONDS[1]).filter(
    (other) =>
      familyIsHeartbeat[other] === false &&
      dot(candidates[other].appearance.field, wave.appearance.field) > fieldCosine,
  );
  return discharges.length < fewest;
}
