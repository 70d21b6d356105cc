/** The most rhythmic delta in a window, by autocorrelation, and the waves that make it up. */
import type { SampleRange } from '../dsp/runs.ts';
import { trainsKernel } from '../kernels/trains.ts';
import { quantile, sum } from '../stats/descriptive.ts';

import { awayFromEyes, type ChainSignals, largest, medianSize, SLOW_STEP } from './signals.ts';

/** Periods in samples at 16 Hz, from 4 Hz down to the 0.75 Hz of which a window holds six waves. */
const SHORTEST_PERIOD = 4;
const LONGEST_PERIOD = 21;
/** The median size of a sine's samples against its height from peak to peak. */
const MEDIAN_TO_HEIGHT = 2 * Math.SQRT2;
/** Less is not looked at further. */
const WORTH_A_LOOK = { slowShare: 0.5, heightUv: 12, rhythmicity: 0.4 };
/** A rhythm repeats at three periods too, so a longer period must do this much better. */
const MULTIPLE_MARGIN = 1.25;
/** A wave belongs to the run while its length and height stay within these shares of the usual. */
const WAVE = { shortest: 0.6, longest: 1.6, lowest: 0.35 };

export interface DeltaWaves {
  /** Samples at 64 Hz. */
  times: number[];
  /** Half the fall of the autocorrelation from one period to half a period: 1 for a sine, 0 for noise. */
  rhythmicity: number;
}

/** Whether delta has enough of a derivation's power, going by every third sample for the whole. */
function isSlowIn(
  { whole, slow }: ChainSignals,
  row: number,
  window: SampleRange,
  slowWindow: SampleRange,
): boolean {
  const { rmsOf, thinnedSquares } = trainsKernel().call;
  const count = window.end - window.start;
  const power = (3 * thinnedSquares(whole[row].byteOffset + 4 * window.start, 3, count)) / count;
  const slowUv = rmsOf(slow[row].byteOffset, slow[row].length, slowWindow.start, slowWindow.end);
  return slowUv ** 2 >= WORTH_A_LOOK.slowShare * power;
}

/** By period. Samples are clipped first, so that one large artefact does not ring like a rhythm. */
function rhythmicities(
  { work, result: products }: ChainSignals,
  signal: Float32Array,
  limit: number,
): number[] {
  const { byteOffset, length } = signal;
  const lags = LONGEST_PERIOD + 1;
  trainsKernel().call.clippedProducts(byteOffset, length, limit, lags, work.byteOffset, products.byteOffset);
  const byPeriod: number[] = [];
  for (let lag = 0; lag < lags; lag++) {
    products[lag] /= length - lag;
    byPeriod.push((products[lag] - (products[lag >> 1] + products[(lag + 1) >> 1]) / 2) / 2 / products[0]);
  }
  return byPeriod;
}

/** The crests of the longest run of like waves, in samples that need not be whole. */
function crestsOf(signal: Float32Array, period: number): number[] {
  const reach = Math.round(WAVE.shortest * period);
  const crests: { at: number; height: number }[] = [];
  for (let at = 1; at < signal.length - 1; at++) {
    const [before, here, after] = [signal[at - 1], signal[at], signal[at + 1]];
    if (here <= before || here < after) continue;
    const around = signal.subarray(Math.max(0, at - reach), at + reach + 1);
    if (around.some((value) => value > here)) continue;
    crests.push({
      at: at + (before - after) / (2 * (before - 2 * here + after)),
      height: here - Math.min(...around),
    });
  }
  const lowest =
    WAVE.lowest *
    quantile(
      crests.map(({ height }) => height),
      0.75,
    );
  const runs: number[][] = [[]];
  for (const { at } of crests.filter(({ height }) => height >= lowest)) {
    if (at - (runs.at(-1)!.at(-1) ?? at) > WAVE.longest * period) runs.push([]);
    runs.at(-1)!.push(at);
  }
  return runs.reduce((best, run) => (run.length > best.length ? run : best));
}

export function deltaWavesIn(signals: ChainSignals, window: SampleRange): DeltaWaves | null {
  const { slow, derivations } = signals;
  const slowWindow = { start: Math.ceil(window.start / SLOW_STEP), end: Math.floor(window.end / SLOW_STEP) };
  const { start, end } = slowWindow;
  const clear = awayFromEyes(derivations);
  const isSlow = clear.map((row) => isSlowIn(signals, row, window, slowWindow));
  if (isSlow.filter(Boolean).length < 2) return null;
  const heights = clear.map((row) => MEDIAN_TO_HEIGHT * medianSize(signals, slow[row], slowWindow, 3));
  const second = heights[largest(heights, 2).at(-1)!];
  if (second < WORTH_A_LOOK.heightUv) return null;
  const large = clear.flatMap((row, place) => {
    if (!isSlow[place] || heights[place] < second / 2) return [];
    const signal = slow[row].subarray(start, end);
    return { signal, byPeriod: rhythmicities(signals, signal, heights[place]) };
  });

  const count = clear.length > 8 ? 3 : 2;
  if (large.length < count) return null;
  let best = { rhythmicity: WORTH_A_LOOK.rhythmicity, period: 0, row: 0 };
  for (let period = SHORTEST_PERIOD; period <= LONGEST_PERIOD; period++) {
    if (large.every(({ byPeriod }) => byPeriod[period] <= best.rhythmicity)) continue;
    const values = large.map(({ byPeriod }) => byPeriod[period]);
    const top = largest(values, count);
    const rhythmicity = sum(top.map((row) => values[row])) / count;
    const margin = best.period > 0 && period > 2 * best.period ? MULTIPLE_MARGIN : 1;
    if (rhythmicity > margin * best.rhythmicity) best = { rhythmicity, period, row: top[0] };
  }
  if (best.period === 0) return null;
  const { signal } = large[best.row];
  const [crests, troughs] = [signal, signal.map((value) => -value)].map((one) => crestsOf(one, best.period));
  return {
    times: (crests.length >= troughs.length ? crests : troughs).map((at) =>
      Math.round((start + at) * SLOW_STEP),
    ),
    rhythmicity: best.rhythmicity,
  };
}
