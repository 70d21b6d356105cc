/** What a reader looks at to tell GPFA from its mimics. Ratios are natural logarithms of amplitudes. */
import { meanOver, samplesOf } from '../dsp/band-power.ts';
import { meanProducts } from '../dsp/mix.ts';
import { type Position, STANDARD_19 } from '../eeg/electrodes.ts';
import { clamp, mean, median, quantile } from '../stats/descriptive.ts';
import { type Baseline, powerAlong } from './baseline.ts';
import type { GpfaCandidate } from './candidates.ts';
import { logRatio, type Rhythm, rhythmOf } from './rhythm.ts';
import { type BandView, FRAME_RATE_HZ, FRAME_SAMPLES, type BandedEeg } from './scene.ts';

export interface GpfaTraits extends Omit<Rhythm, 'hz'> {
  /** Fast activity against the whole background, on the channels where it is larger. */
  size: number;
  /** The rhythm's band against the second before and the second after. */
  contrast: number;
  /** The steepest rise of fast activity within 0.2 s at the onset. */
  abruptness: number;
  /** How much of the contrast is not gained in that step: a spindle waxes. */
  waxing: number;
  /** 0.3–3 Hz against its background. */
  slowComponent: number;
  /** The rise in what each channel does not share with the others in the quiet EEG: a new field. */
  novelty: number;
  /** 0 up to 13.5 Hz, rising to 1 at 16 Hz, above which there are no spindles. */
  beyondSigma: number;
  /** Hertz below 10. */
  tooSlow: number;
  /** The logarithm of the kurtosis: 0.4 for a sine, 1.1 for noise and more for separate spikes. */
  spikiness: number;
  /** The weaker moments against the mean; a train of spikes has pauses. */
  steadiness: number;
  /** The logarithm of the length in seconds, up to 1.5 s. */
  length: number;
  /** The rise on the channels where it is least. */
  reach: number;
  /** The rise on the channel where it is most, less that on the median one. */
  focality: number;
  /** The difference in rise between left and right. */
  asymmetry: number;
  /** The rise at the front less that at the back. */
  frontal: number;
  /** Amplitude near the vertex, where spindles are, above that on the outer ring. Never below 0, as a Cz reference would make it. */
  central: number;
  /** How far the montage falls short of the standard set, as a logarithm. Few channels agree more by chance. */
  sparseness: number;
}

/** No one trait can outweigh all the others, however large an artefact makes it. */
const LARGEST_TRAIT = 2.5;
const SIGMA_TOP = { fromHz: 13.5, toHz: 16 };

const SLOWEST_HZ = 10;
const LONG_ENOUGH_SECONDS = 1.5;
/** On the unit sphere: parts the frontal and parietal rows from the central, and the outer ring from the rest. */
const REGION_EDGE = 0.3;

type Places = readonly (Position | undefined)[];

/** Each channel's amplitude over some frames against its background at `tileFrame`. */
function risesOver(view: BandView, start: number, end: number, tileFrame: number): number[] {
  const background = view.backgroundAt(tileFrame);
  return view.powers.map((power, channel) => logRatio(meanOver(power, start, end), background[channel]));
}

/** Dead channels, and frames outside the recording, give values that are not finite. */
function finiteMean(values: readonly number[]): number {
  return mean(values.filter(Number.isFinite));
}

function timeCourse(
  candidate: GpfaCandidate,
  scene: BandedEeg,
): Pick<GpfaTraits, 'contrast' | 'abruptness' | 'waxing' | 'steadiness'> {
  const { start, end, band } = candidate;
  const level = (view: BandView, from: number, to: number): number =>
    finiteMean(risesOver(view, from, to, start));
  const rhythm = scene.rhythms[band];
  const surroundings = finiteMean([level(rhythm, start - 24, start - 4), level(rhythm, end + 4, end + 24)]);
  const steps = Array.from({ length: 7 }, (_, index) => {
    const frame = start - 1 + index;
    // Where the recording starts with it, the usual background stands in for what came before.
    return level(scene.fast, frame, frame + 3) - (frame > 1 ? level(scene.fast, frame - 4, frame - 1) : 0);
  });
  // The smoothing that found the candidate has widened it by a frame or two at each end.
  const moments = Array.from({ length: Math.max(1, end - start - 4) }, (_, index) =>
    level(scene.fast, start + 2 + index, start + 3 + index),
  );
  const contrast = level(rhythm, start, end) - surroundings;
  const abruptness = Math.max(0, ...steps.filter(Number.isFinite));
  return {
    contrast,
    abruptness,
    waxing: Math.max(0, contrast - abruptness),
    steadiness: quantile(moments, 0.2) - level(scene.fast, start, end),
  };
}

function field(
  rises: readonly number[],
  fastPowers: readonly number[],
  places: Places,
): Pick<GpfaTraits, 'reach' | 'focality' | 'asymmetry' | 'frontal' | 'central'> {
  const over = (values: readonly number[], isIn: (place: Position) => boolean): number =>
    finiteMean(values.filter((_, channel) => places[channel] && isIn(places[channel])));
  const amplitudes = fastPowers.map((power) => logRatio(power, 1));
  const live = rises.filter(Number.isFinite);
  return {
    reach: quantile(live, 0.2),
    focality: Math.max(...live) - median(live),
    asymmetry: Math.abs(over(rises, ([x]) => x > 0.1) - over(rises, ([x]) => x < -0.1)),
    frontal: over(rises, ([, y]) => y > REGION_EDGE) - over(rises, ([, y]) => y < -REGION_EDGE),
    central: Math.max(
      0,
      over(amplitudes, ([, , z]) => z > REGION_EDGE) - over(amplitudes, ([, , z]) => z < REGION_EDGE),
    ),
  };
}

function logKurtosis(signal: Float32Array): number {
  let [squares, fourths] = [0, 0];
  for (let i = 0; i < signal.length; i++) {
    const square = signal[i] * signal[i];
    squares += square;
    fourths += square * square;
  }
  return Math.log((fourths * signal.length) / squares ** 2);
}

function noveltyOf(candidate: GpfaCandidate, scene: BandedEeg, baseline: Baseline): number {
  const { signals } = scene.rhythms[candidate.band];
  const covariance = meanProducts(signals.map((signal) => samplesOf(signal, candidate, FRAME_SAMPLES)));
  const residuals = baseline.residualsAround(candidate.start, candidate.band);
  return median(residuals.map(({ weights, power }) => logRatio(powerAlong(covariance, weights), power)));
}

/** A trait that the montage cannot give, such as asymmetry without named electrodes, is NaN. */
export function traitsOf(
  candidate: GpfaCandidate,
  scene: BandedEeg,
  baseline: Baseline,
  places: Places,
): { traits: GpfaTraits; hz: number } {
  const { start, end, band } = candidate;
  const fastPowers = scene.fast.powers.map((power) => meanOver(power, start, end));
  const broad = scene.broad.backgroundAt(start);
  const { hz, ...rhythm } = rhythmOf(candidate, scene, baseline, fastPowers);
  const traits: GpfaTraits = {
    ...rhythm,
    ...timeCourse(candidate, scene),
    ...field(risesOver(scene.rhythms[band], start, end, start), fastPowers, places),
    size: quantile(
      fastPowers.map((power, channel) => logRatio(power, broad[channel])).filter(Number.isFinite),
      0.75,
    ),
    slowComponent: median(risesOver(scene.slow, start - 2, end + 8, start)),
    novelty: noveltyOf(candidate, scene, baseline),
    beyondSigma: clamp((hz - SIGMA_TOP.fromHz) / (SIGMA_TOP.toHz - SIGMA_TOP.fromHz), 0, 1),
    sparseness: Math.max(0, Math.log(STANDARD_19.length / places.length)),
    tooSlow: Math.max(0, SLOWEST_HZ - hz),
    spikiness: median(
      scene.fast.signals.map((signal) => logKurtosis(samplesOf(signal, candidate, FRAME_SAMPLES))),
    ),
    length: Math.log(Math.min(LONG_ENOUGH_SECONDS, (end - start) / FRAME_RATE_HZ)),
  };
  for (const key of Object.keys(traits) as (keyof GpfaTraits)[])
    traits[key] = clamp(traits[key], -LARGEST_TRAIT, LARGEST_TRAIT);
  return { traits, hz };
}
