/** The spectra and the spatial patterns of the quiet EEG around a candidate. */
import { inverse, Matrix } from 'ml-matrix';
import { meanProducts } from '../dsp/mix.ts';
import { meanDensities } from '../dsp/spectrum.ts';
import { newSamples } from '../release.ts';
import { dot, mean } from '../stats/descriptive.ts';
import { CANDIDATE_RISE } from './candidates.ts';
import { contextOf, FRAME_SAMPLES, GPFA_RATE_HZ, type BandedEeg, tileOf } from './scene.ts';

/** Half a second, which gives bins 2 Hz apart: wide enough for a rhythm that drifts. */
export const WINDOW_FRAMES = 10;
const WINDOW_STEP_FRAMES = 60;
const PATTERN_STEP_FRAMES = 2;
/** Of the mean variance, added to each channel's, since re-referenced or cleaned EEG lacks full rank. */
const RIDGE = 0.02;

/** A weighting of the channels that leaves of one what the others cannot predict, and its usual power. */
export interface Residual {
  weights: number[];
  power: number;
}

export function powerAlong(covariance: readonly number[][], weights: readonly number[]): number {
  return covariance.reduce((total, row, i) => total + weights[i] * dot(row, weights), 0);
}

/** Each channel's mean spectrum over the windows that start at the given frames. */
export function spectraAt({ broad }: BandedEeg, frames: readonly number[]): Float32Array[] {
  const starts = frames.map((frame) => frame * FRAME_SAMPLES);
  return meanDensities(broad.signals, GPFA_RATE_HZ, starts, WINDOW_FRAMES * FRAME_SAMPLES);
}

/** Worked out once a tile, and only for tiles that hold a candidate. */
export class Baseline {
  private readonly scene: BandedEeg;
  private readonly spectra: Float32Array[][] = [];
  private readonly residuals: Residual[][][];

  constructor(scene: BandedEeg) {
    this.scene = scene;
    this.residuals = scene.rhythms.map(() => []);
  }

  spectraAround(frame: number): Float32Array[] {
    return (this.spectra[tileOf(frame)] ??= spectraAt(
      this.scene,
      this.quietFrames(frame, WINDOW_STEP_FRAMES),
    ));
  }

  residualsAround(frame: number, band: number): Residual[] {
    return (this.residuals[band][tileOf(frame)] ??= this.measureResiduals(frame, band));
  }

  private measureResiduals(frame: number, band: number): Residual[] {
    const middles = this.quietFrames(frame, PATTERN_STEP_FRAMES).map(
      (at) => (at + WINDOW_FRAMES / 2) * FRAME_SAMPLES,
    );
    const covariance = meanProducts(
      this.scene.rhythms[band].signals.map((signal) => {
        const sample = newSamples(middles.length);
        for (let i = 0; i < sample.length; i++) sample[i] = signal[middles[i]];
        return sample;
      }),
    );
    const ridge = RIDGE * mean(covariance.map((row, i) => row[i])) || 1;
    return inverse(Matrix.eye(covariance.length).mul(ridge).add(covariance))
      .to2DArray()
      .map((weights) => ({ weights, power: powerAlong(covariance, weights) }));
  }

  /** The starts of windows whose middle is in no candidate; of any windows, where there are none such. */
  private quietFrames(frame: number, step: number): number[] {
    const { rise } = this.scene;
    const { start, end } = contextOf(frame, rise.length);
    const frames: number[] = [];
    for (let at = start; at + WINDOW_FRAMES <= end; at += step) frames.push(at);
    const quiet = frames.filter((at) => rise[at + WINDOW_FRAMES / 2] < CANDIDATE_RISE);
    return quiet.length > 0 ? quiet : frames;
  }
}
