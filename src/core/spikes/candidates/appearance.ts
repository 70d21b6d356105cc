/** How alike two waves are in field and waveform. */
import { lazyKernel } from '../../kernels/kernel.ts';
import type { SignalFunctions } from '../../kernels/signals.ts';
import { clamp, dot, mean, unit } from '../../stats/descriptive.ts';
import type { Traces } from './traces.ts';
import type { Wave } from './waves.ts';

const STEP_SECONDS = 1 / 64;
const STEPS_BEFORE = 12;
const STEPS = 36;
/** Two discharges of one kind may be caught at different peaks, this many steps apart. */
const MOST_LAG = 7;
/** Fields less alike than this are of different sources, whatever the waveforms. */
const LEAST_FIELD_COSINE = 0.5;
const SLOW_WAVE_SECONDS = [0.13, 0.3];
const LAGS = 2 * MOST_LAG + 1;

const lagKernel = lazyKernel<Pick<SignalFunctions, 'slidingDots'>>('lags');
let lagRoom: Record<'first' | 'padded' | 'products', Float32Array> | undefined;

/** Both are of unit length, and the waveform's peak is positive. */
export interface Appearance {
  field: Float32Array;
  waveform: Float32Array;
}

/** It is centred on the discharge's own time, whichever of its waves was judged. */
export function appearanceOf(traces: Traces, { row: own, width, tip }: Wave, onset: number): Appearance {
  const { pointed, smooth, rateHz, probe } = traces;
  const centre = Math.round(onset * rateHz) - traces.firstSample;
  const { rows } = pointed[width];
  const field = new Float32Array(rows.length);
  const isReversed = (pointed[0].rows[own][centre] + pointed[1].rows[own][centre]) * rows[own][tip] < 0;
  for (let row = 0; row < rows.length; row++) field[row] = isReversed ? -rows[row][tip] : rows[row][tip];
  const sampleOf = (step: number): number =>
    centre + Math.round((step - STEPS_BEFORE) * STEP_SECONDS * rateHz);
  for (let step = 0; step < STEPS; step++) probe.times[step] = clamp(sampleOf(step), 0, rows[0].length - 1);
  probe.read(smooth.rows, field, STEPS);
  const waveform = probe.along.slice(0, STEPS);
  for (let step = 0; step < STEPS; step++) if (probe.times[step] !== sampleOf(step)) waveform[step] = 0;
  const level = mean(waveform);
  for (let step = 0; step < STEPS; step++) waveform[step] -= level;
  return { field: unit(field), waveform: unit(waveform) };
}

/** From 0 to 1: the product of the cosines of the fields and of the waveforms, at the best lag. */
export function likeness(a: Appearance, b: Appearance): number {
  const field = dot(a.field, b.field);
  if (Math.abs(field) < LEAST_FIELD_COSINE) return 0;
  const kernel = lagKernel();
  const { first, padded, products } = (lagRoom ??= kernel.scratch({
    first: [Float32Array, STEPS],
    padded: [Float32Array, STEPS + LAGS],
    products: [Float32Array, LAGS],
  }));
  first.set(a.waveform);
  padded.set(b.waveform, MOST_LAG);
  kernel.call.slidingDots(padded.byteOffset, products.byteOffset, LAGS, first.byteOffset, STEPS, 1);
  let best = 0;
  for (let lag = 0; lag < LAGS; lag++) best = Math.max(best, field * products[lag]);
  return best;
}

/** The same at no lag, which is far quicker, and tells a peak from a trough. */
export function alignedLikeness(a: Appearance, b: Appearance): number {
  const field = dot(a.field, b.field);
  return field < LEAST_FIELD_COSINE ? 0 : field * dot(a.waveform, b.waveform);
}

export function meanAppearance(members: readonly Appearance[]): Appearance {
  const [field, waveform] = (['field', 'waveform'] as const).map((part) => {
    const total = new Float32Array(members[0][part].length);
    for (const member of members) for (let at = 0; at < total.length; at++) total[at] += member[part][at];
    return unit(total);
  });
  return { field, waveform };
}

/** The mean of the wave that follows the peak, as a share of the peak. */
export function slowWaveShare({ waveform }: Appearance): number {
  const [from, to] = SLOW_WAVE_SECONDS.map((seconds) => STEPS_BEFORE + Math.round(seconds / STEP_SECONDS));
  const baseline = mean(waveform.subarray(STEPS_BEFORE - 7, STEPS_BEFORE - 3));
  return (mean(waveform.subarray(from, to)) - baseline) / (waveform[STEPS_BEFORE] - baseline);
}
