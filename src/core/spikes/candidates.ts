/** Ranks sharp transients by the IFCN's criteria for an epileptiform discharge. Size and polarity play no part. */
import { clamp, sum } from '../stats/descriptive.ts';
import type { Signals } from './eeg.ts';
import { beatsRegularly, followsEcg } from './heartbeat.ts';
import { type Peak, strongest } from './peaks.ts';
import { levelAt, levelsOf, pointedness, rmsOf, shapeOf, type WaveShape } from './transient.ts';

/** Mexican hats that suit a spike and a sharp wave. */
const WIDTHS_SECONDS = [0.012, 0.024];
/** A wave less pointed than this many times its background is not measured. */
const LEAST_PROMINENCE = 3.5;
/** A wave is measured where it is large, since the average reference spreads a little of it everywhere. */
const LEAST_SHARE_OF_LARGEST = 0.6;
/** Activity this long before and after a wave tells whether it is part of a run. */
const FLANK_SECONDS = 0.22;
/** A QRS complex is narrower than this at half its height. */
const WIDEST_QRS_SECONDS = 0.04;
const AFTER_SWING_SECONDS = 0.08;
const NARROWEST_BLINK_SECONDS = 0.045;
/** The filters ring for this long at each end of a recorded stretch. */
const EDGE_SECONDS = 0.25;

export interface CandidateSettings {
  rateHz: number;
  /** For each channel, those next to it on the scalp. */
  neighbours: number[][];
  /** In a chain, one electrode shows on two channels with opposite signs. */
  bipolar: boolean;
  /** The channels over the left eye and over the right. */
  eyes: number[][];
}

interface Wave extends WaveShape {
  /** Pointedness, over that of the background and of its own flanks. */
  prominence: number;
  /** The size of the background on its channel. */
  level: number;
  /** The share of it that shows next door. */
  spread: number;
}

export function candidatePeaks(
  settings: CandidateSettings,
  signals: Signals,
  firstSample: number,
  ecg: Float32Array | undefined,
): Peak[] {
  const { rateHz } = settings;
  const levels = signals.map((signal) => levelsOf(signal, firstSample, rateHz));
  const byWidth = WIDTHS_SECONDS.map((width) => signals.map((signal) => pointedness(signal, width, rateHz)));
  const peaks = WIDTHS_SECONDS.flatMap((width, index) => {
    const points = byWidth[index];
    const beats = ecg && pointedness(ecg, width, rateHz);
    const judge = (row: number, tip: number, prominence: number): Peak[] => {
      const pointed = points[row];
      if (points.some((other) => LEAST_SHARE_OF_LARGEST * Math.abs(other[tip]) > Math.abs(pointed[tip])))
        return [];
      const sign = Math.sign(pointed[tip]);
      const at = climb(signals[row], tip, sign, Math.ceil(width * rateHz));
      const shape = shapeOf(signals[row], at, sign, rateHz);
      if (isBlinkShaped(shape) && hasBlinkField(settings, points, tip)) return [];
      const spread = spreadOf(settings, points, row, tip);
      const score = scoreOf({ ...shape, prominence, level: levelAt(levels[row], at), spread });
      if (!(score > 0 && score < Infinity)) return [];
      const isHeartbeat = beats
        ? followsEcg(pointed, beats, tip, rateHz)
        : halfWidthOf(shape) < WIDEST_QRS_SECONDS && beatsRegularly(pointed, tip, rateHz);
      // A heartbeat stays in the contest, with a minus sign, so that its own side lobes lose to it.
      return [{ onset: (firstSample + at) / rateHz, score: isHeartbeat ? -score : score, row }];
    };
    return points.flatMap((pointed, row) =>
      prominentWaves(pointed, width, firstSample, rateHz).flatMap(({ at, prominence }) =>
        judge(row, at, prominence),
      ),
    );
  });
  return strongest(peaks.sort((a, b) => a.onset - b.onset))
    .filter(({ score }) => score > 0)
    .map((peak) => spikeBefore(peak, signals, byWidth[0], firstSample, rateHz));
}

function halfWidthOf({ riseSeconds, fallSeconds }: WaveShape): number {
  return riseSeconds + fallSeconds;
}

/** The high-pass filter makes a blink swing back, where a discharge has its slow wave. */
function isBlinkShaped(shape: WaveShape): boolean {
  return halfWidthOf(shape) > NARROWEST_BLINK_SECONDS && shape.slowWave < 0;
}

/** Waves that stand out both from the seconds around and from their own flanks, as alpha and muscle do not. */
function prominentWaves(
  pointed: Float32Array,
  widthSeconds: number,
  firstSample: number,
  rateHz: number,
): { at: number; prominence: number }[] {
  const { levels, size, lead } = levelsOf(pointed, firstSample, rateHz);
  const [near, flank] = [(0.03 + 3 * widthSeconds) * rateHz, FLANK_SECONDS * rateHz];
  const edge = Math.round(EDGE_SECONDS * rateHz);
  const waves = [];
  for (let bin = 0; bin < levels.length; bin++) {
    const least = LEAST_PROMINENCE * levels[bin];
    const end = Math.min(pointed.length - edge, (bin + 1) * size - lead);
    for (let at = Math.max(edge, bin * size - lead); at < end; at++) {
      const height = Math.abs(pointed[at]);
      if (height <= least || (pointed[at] - pointed[at - 1]) * (pointed[at + 1] - pointed[at]) >= 0) continue;
      const before = rmsOf(pointed, at - near - flank, at - near);
      const after = rmsOf(pointed, at + 1.5 * near, at + 1.5 * near + flank);
      waves.push({ at, prominence: height / Math.sqrt((levels[bin] ** 2 + before ** 2 + after ** 2) / 3) });
    }
  }
  return waves;
}

/** A spike's after-swing can outscore it; the event's time is then that of the sharper wave just before. */
function spikeBefore(
  peak: Peak,
  signals: Signals,
  sharpest: Signals,
  firstSample: number,
  rateHz: number,
): Peak {
  const [signal, pointed] = [signals[peak.row!], sharpest[peak.row!]];
  const at = Math.round(peak.onset * rateHz) - firstSample;
  const sign = -Math.sign(pointed[at]);
  const reach = Math.round((AFTER_SWING_SECONDS * rateHz) / 2);
  const tip = climb(pointed, at - reach, sign, reach);
  if (sign * pointed[tip] <= Math.abs(pointed[at])) return peak;
  return { ...peak, onset: (firstSample + climb(signal, tip, sign, 1)) / rateHz };
}

/** The signal's own peak, at most `reach` samples from where it is most pointed. */
function climb(signal: Float32Array, from: number, sign: number, reach: number): number {
  let best = from;
  for (let at = from - reach; at <= from + reach; at++)
    if (sign * signal[at] > sign * signal[best]) best = at;
  return best;
}

function spreadOf(
  { neighbours, bipolar }: CandidateSettings,
  points: Signals,
  row: number,
  at: number,
): number {
  const shares = neighbours[row].map((other) => points[other][at] / points[row][at]);
  const ranked = (bipolar ? shares.map(Math.abs) : shares).sort((a, b) => b - a);
  // With no channel next door, the criterion cannot count against a wave.
  return ranked[bipolar ? 1 : 0] ?? 1;
}

/** Of one sign over both eyes, and larger there than anywhere else. */
function hasBlinkField({ eyes }: CandidateSettings, points: Signals, at: number): boolean {
  const values = points.map((pointed) => pointed[at]);
  const sign = Math.sign(sum(eyes.flat().map((row) => values[row])));
  const [left, right] = eyes.map((rows) => Math.max(0, ...rows.map((row) => sign * values[row])));
  const elsewhere = values.filter((_, row) => !eyes.flat().includes(row)).map(Math.abs);
  const largest = Math.max(left, right);
  return Math.min(left, right) > 0.4 * largest && Math.max(...elsewhere) < 0.9 * largest;
}

/** 0 at `from` and 1 at `to`, in either direction. */
function ramp(value: number, from: number, to: number): number {
  return clamp((value - from) / (to - from), 0, 1);
}

function scoreOf(wave: Wave): number {
  const { riseSeconds, fallSeconds, height, level } = wave;
  const halfWidth = halfWidthOf(wave);
  // A wave of 20 to 200 ms is 10 to 100 ms wide at half its height.
  const duration = ramp(halfWidth, 0.012, 0.02) * ramp(halfWidth, 0.13, 0.09);
  const asymmetry = ramp(Math.abs(Math.log(fallSeconds / riseSeconds)) || 0, 0, 0.4);
  const slowWave = ramp(wave.slowWave / level, 0, 2);
  // Background alone puts about 1 ÷ prominence on one neighbour or another.
  const field = ramp(wave.spread - 1 / wave.prominence, 0.05, 0.3);
  const unlikeBackground = wave.prominence ** 0.7 * (height / level) ** 0.3;
  return unlikeBackground * duration * field * (0.75 + 0.05 * asymmetry + 0.3 * slowWave);
}
