/** A detector's score along the whole recording, small enough to keep with the study. */
import { clamp } from '../stats/descriptive.ts';
import type { GpfaScores } from './detector.ts';

export interface ScoreTrace {
  rateHz: number;
  low: number;
  high: number;
  /** 0 where nothing was analysed; 1 to 255 run from `low` to `high`. */
  codes: Uint8Array;
}

/** The fastest that keeps a day under a megabyte, then slower ones for longer recordings. */
const RATES_HZ = [20, 10, 4, 1];
const MOST_POINTS = 1_000_000;
const STEPS = 254;

/** Without a `range`, it covers all but the lowest scores, which come from flat stretches. */
export function scoreTraceOf(
  scored: GpfaScores,
  durationSeconds: number,
  range?: [number, number],
): ScoreTrace {
  const rateHz = RATES_HZ.find((hz) => hz * durationSeconds <= MOST_POINTS) ?? RATES_HZ.at(-1)!;
  const peaks = scored.peaks(rateHz);
  const [low, high] = range ?? [scored.thresholdAt(0.02), scored.thresholdAt(1)];
  const codes = new Uint8Array(peaks.length);
  // A NaN is stored as 0.
  for (let i = 0; i < peaks.length; i++)
    codes[i] = 1 + Math.round(STEPS * clamp((peaks[i] - low) / (high - low), 0, 1));
  return { rateHz, low, high, codes };
}

/** Times and scores from `from` to `to` seconds, as at most `most` maxima. Null is a stretch not analysed. */
export function scoresBetween(
  trace: ScoreTrace,
  from: number,
  to: number,
  most: number,
): [number, number | null][] {
  const { rateHz, low, high, codes } = trace;
  const first = Math.max(0, Math.floor(from * rateHz));
  const end = Math.min(codes.length, Math.ceil(to * rateHz));
  const step = Math.max(1, Math.ceil((end - first) / most));
  return Array.from({ length: Math.ceil((end - first) / step) }, (_, index) => {
    const start = first + index * step;
    const code = codes.subarray(start, start + step).reduce((a, b) => Math.max(a, b));
    return [(start + step / 2) / rateHz, code === 0 ? null : low + ((code - 1) / STEPS) * (high - low)];
  });
}
