/** Ranks sharp transients by the IFCN's criteria for an epileptiform discharge. Size and polarity play no part. */
import { clamp, sum } from '../stats/descriptive.ts';
import { type Eyes, isPartOfBlink } from './blinks.ts';
import type { Signals } from './eeg.ts';
import { type Candidate, looksOf, raisedScore } from './families.ts';
import { BEAT_SECONDS, beatsRegularly, followsEcg } from './heartbeat.ts';
import { strongest } from './peaks.ts';
import { type ProminentWave, prominentWaves } from './prominence.ts';
import { climb, halfWidthOf, levelAt, levelsOf, pointedness, shapeOf, type WaveShape } from './transient.ts';

/** Chosen on half of the healthy volunteers' recordings; docs/methods/spikes.md gives the rate on the rest. */
export const CANDIDATE_THRESHOLD = 6;
/** Mexican hats that suit a spike and a sharp wave. */
const WIDTHS_SECONDS = [0.012, 0.024];
/** A QRS complex is narrower than this at half its height. */
const WIDEST_QRS_SECONDS = 0.04;
/** Four complexes alike are better evidence than one, and their slow waves have counted against them. */
const RUN_GAIN = 1.3;
const AFTER_SWING_SECONDS = 0.08;

export interface CandidateSettings {
  rateHz: number;
  /** For each channel, those next to it on the scalp. */
  neighbours: number[][];
  /** In a chain, one electrode shows on two channels with opposite signs. */
  bipolar: boolean;
  eyes: Eyes;
}

/** A wave against what is around it. */
interface Standing extends Pick<ProminentWave, 'prominence' | 'cycleSeconds'> {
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
): Candidate[] {
  const { rateHz, eyes } = settings;
  const levels = signals.map((signal) => levelsOf(signal, firstSample, rateHz));
  const byWidth = WIDTHS_SECONDS.map((width) => signals.map((signal) => pointedness(signal, width, rateHz)));
  const peaks = WIDTHS_SECONDS.flatMap((width, index) => {
    const points = byWidth[index];
    const beats = ecg && pointedness(ecg, width, rateHz);
    return prominentWaves(signals, points, width, firstSample, rateHz).flatMap(
      ({ row, tip, prominence, cycleSeconds }) => {
        const pointed = points[row];
        const sign = Math.sign(pointed[tip]);
        const at = climb(signals[row], tip, sign, Math.ceil(width * rateHz));
        const shape = shapeOf(signals[row], at, sign, rateHz);
        const spread = spreadOf(settings, points, row, tip);
        const score = scoreOf(shape, { prominence, cycleSeconds, level: levelAt(levels[row], at), spread });
        if (!(score > 0 && score < Infinity)) return [];
        if (isPartOfBlink({ eyes, signals, points, rateHz }, { row, tip, at, sign, shape })) return [];
        // A heartbeat stays in the contest, with a minus sign, so that its own side lobes lose to it.
        const signed = beats && followsEcg(pointed, beats, tip, rateHz) ? -score : score;
        const isNarrow = isQrsLike(shape, cycleSeconds);
        return [{ onset: (firstSample + at) / rateHz, score: signed, row, pointed, tip, isNarrow }];
      },
    );
  });
  return strongest(peaks.sort((a, b) => a.onset - b.onset))
    .filter(({ score }) => score > 0)
    .map((peak) => {
      const { score, row, pointed, tip, isNarrow } = peak;
      const at = spikeTime(
        signals[row],
        byWidth[0][row],
        Math.round(peak.onset * rateHz) - firstSample,
        rateHz,
      );
      // An ECG lead that is unplugged or saturated reads as zero once filtered, and is as good as none.
      const mayBeHeartbeat = !ecg?.[tip] && isNarrow && beatsRegularly(pointed, tip, rateHz);
      const candidate = { onset: (firstSample + at) / rateHz, score, row, mayBeHeartbeat };
      if (raisedScore(score) < CANDIDATE_THRESHOLD) return candidate;
      const field = Float32Array.from(signals, (_, other) => sum(byWidth.map((points) => points[other][at])));
      return { ...candidate, looks: looksOf(signals, field, at, rateHz) };
    });
}

/** Narrow, and not in a run that is faster than a heart. */
function isQrsLike(shape: WaveShape, cycleSeconds = Infinity): boolean {
  return halfWidthOf(shape) < WIDEST_QRS_SECONDS && cycleSeconds >= BEAT_SECONDS[0];
}

/** A spike's after-swing can outscore it; the event's time is then that of the sharper wave just before. */
function spikeTime(signal: Float32Array, pointed: Float32Array, at: number, rateHz: number): number {
  const sign = -Math.sign(pointed[at]);
  const reach = Math.round((AFTER_SWING_SECONDS * rateHz) / 2);
  const tip = climb(pointed, at - reach, sign, reach);
  return sign * pointed[tip] > Math.abs(pointed[at]) ? climb(signal, tip, sign, 1) : at;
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

/** 0 at `from` and 1 at `to`, in either direction. */
function ramp(value: number, from: number, to: number): number {
  return clamp((value - from) / (to - from), 0, 1);
}

function scoreOf(wave: WaveShape, { prominence, cycleSeconds, level, spread }: Standing): number {
  const { riseSeconds, fallSeconds, height } = wave;
  const halfWidth = halfWidthOf(wave);
  // A wave of 20 to 200 ms is 10 to 100 ms wide at half its height.
  const duration = ramp(halfWidth, 0.012, 0.02) * ramp(halfWidth, 0.13, 0.09);
  const asymmetry = ramp(Math.abs(Math.log(fallSeconds / riseSeconds)) || 0, 0, 0.4);
  const slowWave = ramp(wave.slowWave / level, 0, 2);
  // Background alone puts about 1 ÷ prominence on one neighbour or another.
  const field = ramp(spread - 1 / prominence, 0.05, 0.3);
  // In a run, the level is that of the discharges and says nothing against them.
  const unlikeBackground = cycleSeconds ? RUN_GAIN * prominence : prominence ** 0.7 * (height / level) ** 0.3;
  return unlikeBackground * duration * field * (0.75 + 0.05 * asymmetry + 0.3 * slowWave);
}
