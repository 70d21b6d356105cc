/** One window of EEG in the bands that the robust detector reads, with its running background. */
import { framePower, inBand, meanOver, movingMean } from '../dsp/band-power.ts';
import type { Band } from '../dsp/filter-design.ts';
import type { SampleRange } from '../dsp/runs.ts';
import { reusingSamples } from '../release.ts';
import { selectRank } from '../stats/select.ts';

export const GPFA_RATE_HZ = 100;
export const FRAME_SAMPLES = 5;
export const FRAME_RATE_HZ = GPFA_RATE_HZ / FRAME_SAMPLES;

/** The background is measured anew for each tile, over the tile and its context on both sides. */
export const TILE_SECONDS = 30;
const CONTEXT_SECONDS = 30;
const TILE_FRAMES = TILE_SECONDS * FRAME_RATE_HZ;
const CONTEXT_FRAMES = CONTEXT_SECONDS * FRAME_RATE_HZ;

/** Overlapping, so that any rhythm of 9 to 26 Hz fills one, and alpha does not mask the faster two. */
const RHYTHM_BANDS = [
  { lowHz: 8, highHz: 14 },
  { lowHz: 12, highHz: 20 },
  { lowHz: 16, highHz: 28 },
];
const FAST_BAND = { lowHz: 8, highHz: 32 };
const BROAD_BAND = { lowHz: 1, highHz: 48 };
const SLOW_BAND = { lowHz: 0.3, highHz: 3 };
/** A low order keeps onsets sharp. */
const FILTER_ORDER = 2;
/** Power is averaged over seven frames, 0.35 s, which is about the shortest paroxysm. */
const SMOOTHING_REACH = 3;
const BACKGROUND_STEP_FRAMES = 14;
/** Power this far below the ninth decile is a disconnection, not background. */
const DEAD_SHARE = 1e-4;

/** Every channel in one band. */
export class BandView {
  readonly signals: Float32Array[];
  /** By channel and frame, in µV². */
  readonly powers: Float32Array[];
  private readonly backgrounds = new Map<number, number[]>();

  constructor(signals: readonly Float32Array[], band: Band) {
    this.signals = inBand(signals, FILTER_ORDER, band, GPFA_RATE_HZ);
    this.powers = this.signals.map((signal) => framePower(signal, FRAME_SAMPLES));
  }

  /** Each channel's median power around a frame; infinite for a dead channel, so that nothing exceeds it. */
  backgroundAt(frame: number): number[] {
    return this.backgrounds.get(tileOf(frame)) ?? this.measureBackground(frame);
  }

  /** By frame, how many times its background amplitude the band has over the head as a whole. */
  rise(): Float32Array {
    // A geometric mean, which one channel cannot carry.
    const products = new Float64Array(this.powers[0].length).fill(1);
    this.powers.forEach((power, channel) =>
      reusingSamples(() => {
        const smoothed = movingMean(power, SMOOTHING_REACH);
        for (let start = 0; start < products.length; start += TILE_FRAMES)
          multiplyTile(products, smoothed, start, this.backgroundAt(start)[channel]);
      }),
    );
    return risesOf(products, this.powers.length);
  }

  private measureBackground(frame: number): number[] {
    const { start, end } = contextOf(frame, this.powers[0].length);
    const sample = new Float32Array(Math.ceil((end - start) / BACKGROUND_STEP_FRAMES));
    const background = this.powers.map((power) => {
      for (let i = 0, at = start; i < sample.length; i++, at += BACKGROUND_STEP_FRAMES) {
        sample[i] = meanOver(power, at, at + 2 * SMOOTHING_REACH + 1);
      }
      return liveMedian(sample);
    });
    this.backgrounds.set(tileOf(frame), background);
    return background;
  }
}

function liveMedian(sample: Float32Array): number {
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < sample.length; i++) {
    if (sample[i] < least) least = sample[i];
    if (sample[i] > most) most = sample[i];
  }
  if (least > DEAD_SHARE * most) return selectRank(sample, sample.length >> 1);
  const floor = DEAD_SHARE * selectRank(sample, Math.floor(0.9 * sample.length));
  const live = sample.filter((value) => value > floor);
  return live.length > 0 ? selectRank(live, live.length >> 1) : Infinity;
}

/** Adding 1 keeps a quiet channel from sinking the product. */
function multiplyTile(products: Float64Array, power: Float32Array, start: number, background: number): void {
  const end = Math.min(products.length, start + TILE_FRAMES);
  for (let frame = start; frame < end; frame++) products[frame] *= 1 + power[frame] / background;
}

function risesOf(products: Float64Array, channels: number): Float32Array {
  const rises = new Float32Array(products.length);
  for (let frame = 0; frame < rises.length; frame++)
    rises[frame] = Math.sqrt(Math.exp(Math.log(products[frame]) / channels) - 1);
  return rises;
}

export function tileOf(frame: number): number {
  return Math.floor(frame / TILE_FRAMES);
}

/** The frames that make the background of a frame's tile. */
export function contextOf(frame: number, frameCount: number): SampleRange {
  const first = tileOf(frame) * TILE_FRAMES;
  return {
    start: Math.max(0, first - CONTEXT_FRAMES),
    end: Math.min(frameCount, first + TILE_FRAMES + CONTEXT_FRAMES),
  };
}

export interface BandedEeg {
  rhythms: BandView[];
  fast: BandView;
  broad: BandView;
  slow: BandView;
  /** For each of `rhythms`, and the largest of them. */
  rises: Float32Array[];
  rise: Float32Array;
}

/** The signals start on the edge of a tile. */
export function sceneOf(signals: readonly Float32Array[]): BandedEeg {
  const rhythms = RHYTHM_BANDS.map((band) => new BandView(signals, band));
  const rises = rhythms.map((view) => view.rise());
  const [fast, broad, slow] = [FAST_BAND, BROAD_BAND, SLOW_BAND].map((band) => new BandView(signals, band));
  const rise = rises.reduce((most, next) => most.map((value, frame) => Math.max(value, next[frame])));
  return { rhythms, fast, broad, slow, rises, rise };
}
