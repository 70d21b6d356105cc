/** Times each volume to a small fraction of a sample, by matching it with one typical volume. */
import { dot, mean, median } from '../../stats/descriptive.ts';
import { highest, peaksOf } from '../peaks.ts';
import type { Probe } from './probe.ts';
import { slidingDots } from '../../dsp/sliding-dots.ts';

export interface Match {
  /** The expected time, when the waveform there is unlike the template. */
  onset: number;
  /** Whether the scanner was running at all. */
  isLoud: boolean;
  /** Whether a whole volume like the template lies there. */
  isWhole: boolean;
}

/** Enough for a sloppy marker, and less than half a slice. */
const SEARCH_SECONDS = 0.011;
/** Onsets this near a straight line, in samples, are put on it: both clocks are steadier than any estimate. */
const ON_LINE_SAMPLES = 0.04;
/** When this share of a run's onsets lies on the line, all join it that are not further off than `STRAY_SAMPLES`. */
const STEADY_SHARE = 0.8;
const STRAY_SAMPLES = 5 * ON_LINE_SAMPLES;
/** Against the typical volume. These allow for a head movement, and were set on the simulator. */
const LEAST_CORRELATION = 0.6;
const WHOLE_GAIN = 0.6;
const LOUD_POWER = 0.1;

type Matcher = (expectedSeconds: number) => Match;

export function matcherFor(probe: Probe, onsetSeconds: number, trSeconds: number): Matcher {
  const { rateHz } = probe;
  const length = Math.floor(trSeconds * rateHz);
  const reach = Math.ceil(SEARCH_SECONDS * rateHz) + 1;
  const template = probe.read(Math.round(onsetSeconds * rateHz), length);
  const energy = dot(template, template);
  return (expectedSeconds) => {
    const first = Math.round(expectedSeconds * rateHz) - reach;
    const signal = probe.read(first, length + 2 * reach);
    const middle = signal.subarray(reach, reach + length);
    const power = dot(middle, middle) / energy;
    const peak = highest(peaksOf(slidingDots(signal, template, 0, 1, 2 * reach + 1)));
    const gain = (peak?.height ?? 0) / energy;
    const isAlike = gain > LEAST_CORRELATION * Math.sqrt(power);
    return {
      onset: peak && isAlike ? (first + peak.position) / rateHz : expectedSeconds,
      isLoud: power > LOUD_POWER,
      isWhole: isAlike && gain > WHOLE_GAIN,
    };
  };
}

/** Whole volumes that follow `onset` at steps of `stepSeconds`, which is negative for going back. */
export function follow(match: Matcher, onset: number, stepSeconds: number, limitSeconds: number): number[] {
  const onsets: number[] = [];
  for (let last = onset; Math.sign(stepSeconds) * (limitSeconds - last - stepSeconds) >= 0;) {
    const next = match(last + stepSeconds);
    if (!next.isWhole) break;
    onsets.push((last = next.onset));
  }
  return onsets;
}

export function steadied(onsets: readonly number[], rateHz: number): number[] {
  const half = onsets.length >> 1;
  if (half < 2) return [...onsets];
  const slope = median(onsets.slice(half).map((onset, index) => (onset - onsets[index]) / half));
  const first = median(onsets.map((onset, index) => onset - index * slope));
  const errors = onsets.map((onset, index) => Math.abs(onset - first - index * slope) * rateHz);
  if (mean(errors.map((error) => Number(error < ON_LINE_SAMPLES))) < STEADY_SHARE) return [...onsets];
  return onsets.map((onset, index) => (errors[index] < STRAY_SAMPLES ? first + index * slope : onset));
}
