/** The instants at which the artefact starts and stops, and what the low-pass filter makes of them. */
import { meanAndLimits } from '../../dsp/mix.ts';
import { reusingSamples } from '../../release.ts';
import type { Recording } from '../../eeg/recording.ts';
import { argMax } from '../../stats/descriptive.ts';
import { overlapDot } from '../epochs.ts';
import type { Probe } from './probe.ts';
import type { ScanRun } from './run.ts';
import { INTERPOLATOR, LOW_PASS_REACH, lowPassFor } from '../filters.ts';
import { slidingDots } from '../../dsp/sliding-dots.ts';

export type Side = 'start' | 'end';
type Timing = Pick<ScanRun, 'onsets' | 'trSeconds'>;

const REPEATS = 8;
/** Tips the balance in the silence between volumes, which is counted to the volume before it. */
const SILENCE_BIAS = 0.001;
const SLOPE_SECONDS = 0.0008;
/** The harm of subtracting this much artefact where there is none. */
const CHEAP_SECONDS = 0.001;

/** How far inward from a time near one end of the run the same part of the artefact comes again. */
function repeatShifts({ onsets }: Timing, side: Side): number[] {
  const inward = side === 'start' ? onsets : onsets.toReversed();
  return inward
    .slice(2, Math.min(2 + REPEATS, Math.max(3, onsets.length - 1)))
    .map((onset) => onset - inward[0]);
}

/** Looks a volume to each side for the sample from which subtracting the artefact does good and not harm. */
export function edgeSeconds(probe: Probe, run: Timing, side: Side): number {
  const { rateHz } = probe;
  const { onsets, trSeconds } = run;
  const first = Math.round((side === 'start' ? onsets[0] - trSeconds : onsets.at(-1)!) * rateHz);
  const count = Math.round(2 * trSeconds * rateHz);
  const { benefits, power } = benefitsOfSubtracting(probe, first, count, repeatShifts(run, side)[0]);
  let total = 0;
  const totals = benefits.map(
    (benefit) => (total += SILENCE_BIAS * power + (side === 'start' ? -benefit : benefit)),
  );
  const best = argMax(totals);
  // A volume may open or close with gradients too weak to tell. Where it costs little, the markers decide.
  const nominal = (count >> 1) + (side === 'start' ? -2 : 0);
  const isWider = side === 'start' ? nominal < best : nominal > best;
  const isCheap = totals[best] - totals[nominal] < CHEAP_SECONDS * rateHz * power;
  return (first + (isWider && isCheap ? nominal : best) + 0.5) / rateHz;
}

/** How much each sample's square falls when the same part of another volume is subtracted from it. */
function benefitsOfSubtracting(
  probe: Probe,
  first: number,
  count: number,
  shiftSeconds: number,
): { benefits: Float64Array; power: number } {
  const later = first + shiftSeconds * probe.rateHz;
  const repeats = probe.readRaw(Math.floor(later), count);
  // A slope over about a millisecond: blind to the EEG's level, and to what has aliased.
  const half = Math.max(1, Math.round(SLOPE_SECONDS * probe.rateHz));
  const taps = new Float32Array(2 * half).fill(1).fill(-1, 0, half);
  const slopeOf = (signal: Float32Array): Float32Array => slidingDots(signal, taps, -half, 1, count);
  const benefits = new Float64Array(count);
  let power = 0;
  probe.readRaw(first, count).forEach((signal, slot) => {
    const seen = slopeOf(signal);
    const expected = slopeOf(INTERPOLATOR.read(repeats[slot], { position: later % 1, step: 1, count }));
    for (let i = 0; i < count; i++) benefits[i] += expected[i] * (2 * seen[i] - expected[i]);
    power += overlapDot(expected, expected) / count;
  });
  return { benefits, power };
}

/**
 * A low-passed artefact that is switched on is not the same as an artefact that is switched on and then
 * low-passed. This is the difference for each channel (all of one rate), from sample `start` at `toHz`.
 */
export function edgeTransients(
  recording: Recording,
  channels: readonly number[],
  run: ScanRun,
  side: Side,
  toHz: number,
): { start: number; signals: Float32Array[] } {
  const { rateHz } = recording.channels[channels[0]];
  const edge = side === 'start' ? run.onset : run.onset + run.duration;
  const lowPass = lowPassFor(rateHz, toHz);
  const half = Math.ceil(LOW_PASS_REACH * Math.max(1, toHz / rateHz)) + 1;
  const start = Math.ceil(edge * toHz) - half;
  const first = Math.floor((start / toHz) * rateHz) - lowPass.reach;
  const count = Math.ceil(((2 * half) / toHz) * rateHz) + 2 * lowPass.reach + 2;
  const shifts = repeatShifts(run, side).map((seconds) => first + seconds * rateHz);
  const excerpt = { position: (start / toHz) * rateHz - first, step: rateHz / toHz, count: 2 * half };
  const isInside = (seconds: number): boolean => seconds >= edge === (side === 'start');
  const signals = meanArtefact(recording, channels, shifts, count, run.trSeconds * rateHz).map((artefact) => {
    const switched = artefact.map((value, i) => (isInside((first + i) / rateHz) ? value : 0));
    const steady = lowPass.read(artefact, excerpt);
    const actual = lowPass.read(switched, excerpt);
    return actual.map((value, i) => value - (isInside((start + i) / toHz) ? steady[i] : 0) || 0);
  });
  return { start, signals };
}

/** The mean of `count` samples from each position, about the level of the whole volume around them. */
function meanArtefact(
  recording: Recording,
  channels: readonly number[],
  positions: readonly number[],
  count: number,
  volumeSamples: number,
): Float32Array[] {
  const margin = Math.max(INTERPOLATOR.reach, Math.ceil((volumeSamples - count) / 2));
  const totals = channels.map(() => new Float32Array(count));
  for (const position of positions) {
    const first = Math.floor(position) - margin;
    reusingSamples(() =>
      recording.read(channels, first, count + 2 * margin).forEach((signal, slot) => {
        const level = meanAndLimits(signal.subarray(0, Math.round(volumeSamples))).mean;
        const aligned = INTERPOLATOR.read(signal, { position: position - first, step: 1, count });
        for (let i = 0; i < count; i++) totals[slot][i] += (aligned[i] - level) / positions.length;
      }),
    );
  }
  return totals;
}
