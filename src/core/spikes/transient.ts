/** Measures of one sharp wave on one channel. */
import { applyTaps } from '../dsp/fir.ts';
import { mean } from '../stats/descriptive.ts';
import { selectQuantile } from '../stats/select.ts';

const BIN_SECONDS = 0.25;
/** The background is judged over this many bins on each side. */
const LEVEL_BINS = 10;
/** A bin this far below the ninth decile is a disconnection, not background. */
const DEAD_SHARE = 0.003;
/** A wave's feet are looked for this far from its peak. */
const FOOT_SECONDS = 0.1;
export const SLOW_WAVE_SECONDS = [0.13, 0.3];

/** How pointed the signal is at each sample: its response to a Mexican hat of that standard deviation. */
export function pointedness(signal: Float32Array, widthSeconds: number, rateHz: number): Float32Array {
  const half = Math.ceil(3.5 * widthSeconds * rateHz);
  const hat = Float32Array.from({ length: 2 * half + 1 }, (_, tap) => {
    const square = ((tap - half) / rateHz / widthSeconds) ** 2;
    return (1 - square) * Math.exp(-square / 2);
  });
  const level = mean(hat);
  return applyTaps(
    signal,
    hat.map((tap) => tap - level),
    half,
  );
}

export function rmsOf(signal: Float32Array, from: number, to: number): number {
  const start = Math.max(0, Math.round(from));
  const end = Math.min(signal.length, Math.round(to));
  let squares = 0;
  for (let i = start; i < end; i++) squares += signal[i] * signal[i];
  return end > start ? Math.sqrt(squares / (end - start)) : 0;
}

/** One level for each bin of `size` samples; the first bin starts `lead` samples before the signal. */
interface Levels {
  levels: Float64Array;
  size: number;
  lead: number;
}

/**
 * The background's size around each bin: the geometric mean over short bins, which a few discharges hardly
 * raise. The bins lie on the recording's own time line, so the answer does not depend on the block. Where the
 * channel is dead the level is infinite, so that nothing stands out from it.
 */
export function levelsOf(signal: Float32Array, firstSample: number, rateHz: number): Levels {
  const size = Math.round(BIN_SECONDS * rateHz);
  const lead = firstSample % size;
  const sizes = new Float64Array(Math.ceil((signal.length + lead) / size)).map((_, bin) =>
    rmsOf(signal, bin * size - lead, (bin + 1) * size - lead),
  );
  const dead = Math.log(DEAD_SHARE * selectQuantile(new Float32Array(sizes), 0.9));
  const logs = sizes.map(Math.log);
  const levels = logs.map((own, bin) => {
    if (own <= dead) return Infinity;
    const from = Math.max(0, bin - LEVEL_BINS);
    const to = Math.min(logs.length, bin + LEVEL_BINS + 1);
    let total = 0;
    let live = 0;
    for (let other = from; other < to; other++) {
      if (logs[other] <= dead) continue;
      total += logs[other];
      live++;
    }
    return Math.exp(total / live);
  });
  return { levels, size, lead };
}

export function levelAt({ levels, size, lead }: Levels, at: number): number {
  return levels[Math.floor((at + lead) / size)];
}

export interface WaveShape {
  /** The mean of its rise and its fall. */
  height: number;
  /** From the peak to half way down each side. */
  riseSeconds: number;
  fallSeconds: number;
  /** The mean of the wave that follows, in the peak's direction. */
  slowWave: number;
}

/** `sign` is 1 for a wave that points positive. */
export function shapeOf(signal: Float32Array, at: number, sign: number, rateHz: number): WaveShape {
  const valueAt = (index: number): number => sign * (signal[index] ?? 0);
  const side = (step: 1 | -1): { drop: number; seconds: number } => {
    let foot = valueAt(at);
    for (let away = 1; away <= FOOT_SECONDS * rateHz; away++)
      foot = Math.min(foot, valueAt(at + step * away));
    const halfWay = (valueAt(at) + foot) / 2;
    let away = 1;
    while (valueAt(at + step * away) > halfWay && away < FOOT_SECONDS * rateHz) away++;
    const [above, below] = [valueAt(at + step * (away - 1)), valueAt(at + step * away)];
    return {
      drop: valueAt(at) - foot,
      seconds: (away - 1 + ((above - halfWay) / (above - below) || 0)) / rateHz,
    };
  };
  const [rise, fall] = [side(-1), side(1)];
  const [from, to] = SLOW_WAVE_SECONDS.map((seconds) => at + Math.round(seconds * rateHz));
  return {
    height: (rise.drop + fall.drop) / 2,
    riseSeconds: rise.seconds,
    fallSeconds: fall.seconds,
    slowWave: sign * mean(signal.subarray(from, to)) || 0,
  };
}

export function halfWidthOf({ riseSeconds, fallSeconds }: WaveShape): number {
  return riseSeconds + fallSeconds;
}

/** The signal's own peak, at most `reach` samples from where it is most pointed. */
export function climb(signal: Float32Array, from: number, sign: number, reach: number): number {
  let best = from;
  for (let at = from - reach; at <= from + reach; at++)
    if (sign * signal[at] > sign * signal[best]) best = at;
  return best;
}
