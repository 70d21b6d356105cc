/** Which waves stand out from their channel's background. */
import type { Signals } from './eeg.ts';
import { runAround, type Trace } from './runs.ts';
import { levelAt, levelsOf, rmsOf } from './transient.ts';

/** A wave less pointed than this many times its background is not measured. */
const LEAST_PROMINENCE = 3.5;
/** The spikes of a run are themselves much of the background, so they exceed it by less. */
const LEAST_IN_A_RUN = 2.2;
/** A wave is measured where it is large, since the average reference spreads a little of it everywhere. */
const LEAST_SHARE_OF_LARGEST = 0.6;
/** Activity this long before and after a wave tells whether it is part of a rhythm. */
const FLANK_SECONDS = 0.22;
/** The filters ring for this long at each end of a recorded stretch. */
const EDGE_SECONDS = 0.25;

export interface ProminentWave {
  row: number;
  /** The sample where it is most pointed. */
  tip: number;
  /** Its pointedness, over that of the background and of its own flanks, or of the pauses in its run. */
  prominence: number;
  /** Of a wave in a run of spike-and-wave. */
  cycleSeconds?: number;
}

/** Adds to `tips` the peaks and troughs larger than `least`. Every sample passes through this loop. */
function addTips(tips: number[], pointed: Float32Array, from: number, to: number, least: number): void {
  for (let at = from; at < to; at++) {
    const value = pointed[at];
    if (Math.abs(value) > least && (value - pointed[at - 1]) * (pointed[at + 1] - value) < 0) tips.push(at);
  }
}

function isLargeOn(points: Signals, row: number, at: number): boolean {
  const most = Math.abs(points[row][at]) / LEAST_SHARE_OF_LARGEST;
  for (const pointed of points) if (Math.abs(pointed[at]) > most) return false;
  return true;
}

function overBackground({ pointed, before, after, rateHz }: Trace, at: number, level: number): number {
  const height = Math.abs(pointed[at]);
  if (height <= LEAST_PROMINENCE * level) return 0;
  const flank = FLANK_SECONDS * rateHz;
  const left = rmsOf(pointed, at - before - flank, at - before);
  const right = rmsOf(pointed, at + after, at + after + flank);
  return height / Math.sqrt((level ** 2 + left ** 2 + right ** 2) / 3);
}

/**
 * Waves that stand out both from the seconds around and from their own flanks, as alpha and muscle do not.
 * `points` is each signal's pointedness at `widthSeconds`.
 */
export function prominentWaves(
  signals: Signals,
  points: Signals,
  widthSeconds: number,
  firstSample: number,
  rateHz: number,
): ProminentWave[] {
  const before = (0.03 + 3 * widthSeconds) * rateHz;
  const edge = Math.round(EDGE_SECONDS * rateHz);
  const waves: ProminentWave[] = [];
  points.forEach((pointed, row) => {
    const trace = { signal: signals[row], pointed, rateHz, before, after: 1.5 * before };
    const background = levelsOf(pointed, firstSample, rateHz);
    const { levels, size, lead } = background;
    const tips: number[] = [];
    for (let bin = 0; bin < levels.length; bin++) {
      const [from, to] = [
        Math.max(edge, bin * size - lead),
        Math.min(pointed.length - edge, (bin + 1) * size - lead),
      ];
      addTips(tips, pointed, from, to, LEAST_IN_A_RUN * levels[bin]);
    }
    for (const tip of tips) {
      if (!isLargeOn(points, row, tip)) continue;
      const alone = overBackground(trace, tip, levelAt(background, tip));
      const run = runAround(trace, tip, Math.max(alone, LEAST_PROMINENCE));
      if (run || alone > 0)
        waves.push({ row, tip, prominence: run?.prominence ?? alone, cycleSeconds: run?.cycleSeconds });
    }
  });
  return waves;
}
