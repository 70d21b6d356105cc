/** Tells the heart's electrical artefact from a spike. All signals here are of pointedness. */

/** From 150 beats a minute down to 43. */
export const BEAT_SECONDS = [0.4, 1.4];
/** How much one interval may differ from the usual in a regular rhythm. */
const BEAT_JITTER = 0.1;
const COINCIDENCE_SECONDS = 0.04;
/** A repeat counts when it is this large against the wave in question. */
const REPEAT_SHARE = 0.45;
/** A run has this many beats besides the wave in question. */
const OTHER_BEATS = 4;

function highest(
  signal: Float32Array,
  from: number,
  to: number,
  sign?: number,
): { at: number; height: number } {
  const last = Math.min(signal.length - 1, Math.floor(to)) | 0;
  let best = -1;
  let most = 0;
  for (let at = Math.max(0, Math.round(from)) | 0; at <= last; at++) {
    const height = sign ? sign * signal[at] : Math.abs(signal[at]);
    if (!(height > most)) continue;
    best = at;
    most = height;
  }
  return { at: best, height: most };
}

function recursNear(eeg: Float32Array, at: number, other: number, reach: number): boolean {
  return (
    highest(eeg, other - reach, other + reach, Math.sign(eeg[at])).height >= REPEAT_SHARE * Math.abs(eeg[at])
  );
}

/** Whether the wave falls on an R wave, and the beats before and after bring the same wave. */
export function followsEcg(eeg: Float32Array, ecg: Float32Array, at: number, rateHz: number): boolean {
  const reach = COINCIDENCE_SECONDS * rateHz;
  const [shortest, longest] = BEAT_SECONDS.map((seconds) => seconds * rateHz);
  const beat = highest(ecg, at - reach, at + reach);
  if (beat.at < 0) return false;
  return [highest(ecg, at - longest, at - shortest), highest(ecg, at + shortest, at + longest)].every(
    (other) =>
      other.at < 0 ||
      (beat.height > other.height / 2 && recursNear(eeg, at, other.at + at - beat.at, reach / 2)),
  );
}

/** Without an ECG channel: whether the wave is one of a run at a steady heart rate. */
export function beatsRegularly(eeg: Float32Array, at: number, rateHz: number): boolean {
  const [sign, least] = [Math.sign(eeg[at]), REPEAT_SHARE * Math.abs(eeg[at])];
  const beatsFrom = (from: number, gap: number, most: number): number => {
    const reach = BEAT_JITTER * Math.abs(gap);
    const next = highest(eeg, from + gap - reach, from + gap + reach, sign);
    return most > 0 && next.height >= least ? 1 + beatsFrom(next.at, gap, most - 1) : 0;
  };
  for (let gap = BEAT_SECONDS[0] * rateHz; gap <= BEAT_SECONDS[1] * rateHz; gap *= 1 + BEAT_JITTER / 2) {
    if (beatsFrom(at, gap, OTHER_BEATS) + beatsFrom(at, -gap, OTHER_BEATS) >= OTHER_BEATS) return true;
  }
  return false;
}
