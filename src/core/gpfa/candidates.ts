import { type SampleRange, runsAbove } from '../dsp/runs.ts';
import { argMax } from '../stats/descriptive.ts';
import type { BandedEeg } from './scene.ts';

/** Frames in which one of the rhythm bands stands out over the head. */
export interface GpfaCandidate extends SampleRange {
  band: number;
}

/** In multiples of the background amplitude. */
export const CANDIDATE_RISE = 1.8;
const EDGE_RISE = 1.45;
/** A candidate ends where its rise falls to this share of its peak. */
const EDGE_SHARE = 0.5;
const FEWEST_FRAMES = 5;

/** The stretch around each peak of the rise, from the highest peak down. */
export function candidatesIn({ rise, rises }: BandedEeg): GpfaCandidate[] {
  const candidates: GpfaCandidate[] = [];
  const stretches = runsAbove(rise, EDGE_RISE);
  for (let stretch = stretches.pop(); stretch; stretch = stretches.pop()) {
    if (stretch.end - stretch.start < FEWEST_FRAMES) continue;
    const peak = stretch.start + argMax(rise.subarray(stretch.start, stretch.end));
    if (rise[peak] < CANDIDATE_RISE) continue;
    const edge = EDGE_SHARE * rise[peak];
    let [start, end] = [peak, peak + 1];
    while (start > stretch.start && rise[start - 1] > edge) start--;
    while (end < stretch.end && rise[end] > edge) end++;
    if (end - start >= FEWEST_FRAMES)
      candidates.push({ start, end, band: argMax(rises.map((band) => band[peak])) });
    stretches.push({ start: stretch.start, end: start }, { start: end, end: stretch.end });
  }
  return candidates.sort((a, b) => a.start - b.start);
}

/** A core is at least this large, this long, and ends at this share of its peak. */
const CORE = { leastRise: 3, fewestFrames: 8, edgeShare: 0.7 };

/**
 * The part of a candidate in which the fastest band is strongest. Sharp theta or delta waves often lead into a
 * paroxysm, and over the whole candidate they would pass for its rhythm.
 */
export function fastCoreOf({ start, end }: GpfaCandidate, { rises }: BandedEeg): GpfaCandidate | null {
  const band = rises.length - 1;
  const rise = rises[band].subarray(start, end);
  const peak = argMax(rise);
  const core = runsAbove(rise, CORE.edgeShare * rise[peak]).find((run) => run.end > peak);
  if (!core || rise[peak] < CORE.leastRise || core.end - core.start < CORE.fewestFrames) return null;
  return { start: start + core.start, end: start + core.end, band };
}
