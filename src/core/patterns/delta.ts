/** The most rhythmic delta in a window, by autocorrelation, and the waves that make it up. */
import type { SampleRange } from '../dsp/runs.ts';
import { slidingDots } from '../dsp/sliding-dots.ts';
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

function meanSquare(signal: Float32Array, start: number, end: number, step: number): number {
  let total = 0;
  for (let i = start; i < end; i += step) total += signal[i] * signal[i];
  return (total * step) / (end - start);
}

/** By period. Samples are clipped first, so that one large artefact does not ring like a rhythm. */
function rhythmicities(signal: Float32Array, limit: number): Float32Array {
  const padded = new Float32Array(signal.length + LONGEST_PERIOD + 1);
  for (let i = 0; i < signal.length; i++) padded[i] = Math.max(-limit, Math.min(limit, signal[i]));
  const products = slidingDots(padded, padded.subarray(0, signal.length), 0, 1, LONGEST_PERIOD + 1);
  for (let lag = 0; lag <= LONGEST_PERIOD; lag++) products[lag] /= signal.length - lag;
  const byPeriod = new Float32Array(products.length);
  for (let lag = 0; lag < products.length; lag++) {
    byPeriod[lag] = (products[lag] - (products[lag >> 1] + products[(lag + 1) >> 1]) / 2) / 2 / products[0];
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

export function deltaWavesIn(
  { whole, slow, derivations }: ChainSignals,
  window: SampleRange,
): DeltaWaves | null {
  const [start, end] = [Math.ceil(window.start / SLOW_STEP), Math.floor(window.end / SLOW_STEP)];
  const clear = awayFromEyes(derivations);
  const isSlow = clear.map(
    (row) =>
      meanSquare(slow[row], start, end, 1) >=
      WORTH_A_LOOK.slowShare * meanSquare(whole[row], window.start, window.end, 3),
  );
  if (isSlow.filter(Boolean).length < 2) return null;
  const rows = clear.map((row) => slow[row].subarray(start, end));
  const room = new Float32Array(Math.floor((end - start) / 3));
  const heights = rows.map((signal) => MEDIAN_TO_HEIGHT * medianSize(signal, 0, 3, room));
  const second = heights[largest(heights, 2).at(-1)!];
  if (second < WORTH_A_LOOK.heightUv) return null;
  const large = rows.flatMap((signal, row) =>
    isSlow[row] && heights[row] >= second / 2
      ? { signal, byPeriod: rhythmicities(signal, heights[row]) }
      : [],
  );

  const count = rows.length > 8 ? 3 : 2;
  if (large.length < count) return null;
  let best = { rhythmicity: WORTH_A_LOOK.rhythmicity, period: 0, row: 0 };
  for (let period = SHORTEST_PERIOD; period <= LONGEST_PERIOD; period++) {
    const values = large.map(({ byPeriod }) => byPeriod[period]);
    if (Math.max(...values) <= best.rhythmicity) continue;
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
