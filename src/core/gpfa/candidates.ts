import { type Run, runsAbove } from '../dsp/runs.ts';
import { argMax } from '../stats/descriptive.ts';
import type { Scene } from './scene.ts';

/** Frames in which one of the rhythm bands stands out over the head. */
export interface Candidate extends Run {
  band: number;
}

/** In multiples of the background amplitude. */
export const CANDIDATE_RISE = 1.8;
const EDGE_RISE = 1.45;
/** A candidate ends where its rise falls to this share of its peak. */
const EDGE_SHARE = 0.5;
const FEWEST_FRAMES = 5;

/** The stretch around each peak of the rise, from the highest peak down. */
export function candidatesIn({ rise, rises }: Scene): Candidate[] {
  const candidates: Candidate[] = [];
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
