import { meanOver, peakToPeak } from '../dsp/band-power.ts';
import type { SampleRange } from '../dsp/runs.ts';
import { argMax, median } from '../stats/descriptive.ts';
import { FRAME_SAMPLES, type BandedEeg } from './scene.ts';

/** Of the typical frame's power: half its amplitude. */
const EDGE_POWER_SHARE = 0.25;
/** A tenth of a second holds a whole cycle of the slowest GPFA, and little of a slow wave. */
const CYCLE_FRAMES = 2;

/** A candidate without the frames that smoothing added, and its typical wave on the channel where it is largest. */
export function measureParoxysm(
  candidate: SampleRange,
  { fast, broad }: BandedEeg,
): SampleRange & { channel: number; amplitudeUv: number } {
  const powers = Array.from({ length: candidate.end - candidate.start }, (_, index) =>
    median(fast.powers.map((power) => power[candidate.start + index])),
  );
  const edge = EDGE_POWER_SHARE * median(powers);
  const start = candidate.start + powers.findIndex((power) => power >= edge);
  const end = candidate.start + powers.findLastIndex((power) => power >= edge) + 1;
  const channel = argMax(fast.powers.map((power) => meanOver(power, start, end)));
  const waves = Array.from({ length: end - start }, (_, index) => {
    const first = (start + index) * FRAME_SAMPLES;
    return peakToPeak(broad.signals[channel].subarray(first, first + CYCLE_FRAMES * FRAME_SAMPLES));
  });
  return { start, end, channel, amplitudeUv: median(waves) };
}
