/**
 * What the model is told of one wave. Every trait is a ratio or a cosine, so size, unit and polarity play no
 * part, and none counts electrodes.
 */
import { clamp, dot, quantileOfSorted } from '../../stats/descriptive.ts';
import type { Signals } from '../eeg.ts';
import { binAt, rmsOf } from './levels.ts';
import type { Probe } from './probe.ts';
import { type Trace, type Traces, WIDTHS_SECONDS } from './traces.ts';
import { extremeIn, FAST_SECONDS, FEWEST_FOR_A_FIELD, type Wave } from './waves.ts';

/** The traits in their order, under the question that each helps to answer. */
export const TRAITS = {
  background: [
    'narrow peak over its background',
    'middle peak over its background',
    'wide peak over its background',
    'height over the background',
    'peak over the waves before',
    'peak over the waves after',
    'peak over the pauses around',
    'peak over the pauses of its run',
    'like peak just before or after',
    'like peak a cycle away',
    'height over the head’s background',
    'own background over the head’s',
    'neighbours’ background over the head’s',
    'peak over the high waves around',
    'height over the high waves around',
    'height over the usual step nearby',
    'whole field over the head before',
    'whole field over the head after',
    'whole field over the head’s background',
  ],
  shape: [
    'width',
    'narrow over middle peak',
    'wide over middle peak',
    'rise',
    'fall',
    'time to rise',
    'time to fall',
    'steepest step',
    'peak over the swing around',
    'level before',
    'after-swing',
    'slow wave',
    'level after',
  ],
  muscle: ['fast activity at the peak', 'fast activity around', 'fast activity over the head'],
  field: [
    'share at the first neighbour',
    'share at the second neighbour',
    'likeness of the neighbours’ waveform',
    'smoothness',
    'roughness',
    'spread of the middle half of the electrodes',
    'share of the largest',
    'share of the waveforms that has this field',
    'novelty of the field',
    'whole field over its background',
    'rebuilt from bipolar pairs',
  ],
  normal: ['likeness to a vertex wave', 'likeness to a posterior wave'],
  eye: ['likeness to a blink', 'likeness to a glance', 'blink nearby', 'glance nearby'],
  movement: [
    'other activity over the head',
    'other activity in the seconds around',
    'largest slow wave nearby',
    'largest sharp wave nearby',
    'highest like peak close by',
    'highest sample close by',
  ],
} as const;

export type TraitGroup = keyof typeof TRAITS;

/** Ratios are held within this factor of 1, so that one extreme trait cannot outvote the rest. */
const MOST_RATIO = 30;
/** A wave's feet are looked for this far from its peak. */
const FOOT_SECONDS = 0.12;
/** Where the next wave of alpha or a spindle lies. */
const RHYTHM_SECONDS = [0.06, 0.18];
/** Where the next spike of spike-and-wave lies. */
const CYCLE_SECONDS = [0.2, 0.7];
/** From the peak: the stretches whose mean levels describe the whole complex. */
const STRETCHES_SECONDS = [
  [-0.25, -0.1],
  [0.04, 0.12],
  [0.13, 0.3],
  [0.3, 0.5],
];
/** Slow activity is read at this spacing. */
const SLOW_STEP_SECONDS = 0.04;
/** One second. */
const NEARBY_BINS = 4;
/** A field's background is sampled this far to each side. */
const AROUND_SECONDS = 1.5;
/** Alpha waxes and wanes, so a wave is also set against this quantile of the tops of the bins within 5 s. */
const HIGH_WAVES = 0.8;
/** Rhythmic delta is always on the move, and periodic discharges pause. Steps this long are sampled this far apart. */
const STEP = { seconds: 0.04, apartSeconds: 0.03 };
/** So many samples stand for the seconds around a wave. */
const AROUND = 41;
/** The traits of a usual discharge's field. */
const PLAIN_FIELD = [0.7, 0.5, 0.9, 0.6, -1.3, -0.8, 1, 0.75, 0.3];

/** A wave with what several traits need. */
interface MeasuredWave {
  wave: Wave;
  bin: number;
  sign: number;
  /** The size of its pointedness. */
  peak: number;
  /** Its pointedness at each electrode, as a share of that. */
  field: Float32Array;
}

/** Making arrays for each wave would cost more than measuring it. */
let scratch = { field: new Float32Array(0), spare: new Float32Array(0) };

export function traitsOf(traces: Traces, wave: Wave): number[] {
  const { row, width, tip } = wave;
  const { rows } = traces.pointed[width];
  const value = rows[row][tip];
  if (scratch.field.length !== rows.length)
    scratch = { field: new Float32Array(rows.length), spare: new Float32Array(rows.length) };
  const { field } = scratch;
  for (let other = 0; other < rows.length; other++) field[other] = rows[other][tip] / value;
  const bin = binAt(traces.bins, tip);
  const measured = { wave, bin, sign: Math.sign(value), peak: Math.abs(value), field };
  const traits: number[] = [];
  const height = addOwnChannel(traits, traces, measured);
  addMuscle(traits, traces, measured);
  addField(traits, traces, measured);
  const { fromPairs, vertex, posterior } = traces.head;
  traits.push(Number(fromPairs !== null), shareOf(field, vertex), shareOf(field, posterior));
  addEyesAndMovement(traits, traces, measured);
  traits.push(
    logRatio(highestCloseBy(traces.pointed[width], bin), measured.peak),
    logRatio(highestCloseBy(traces.smooth, bin), height),
  );
  return traits;
}

function logRatio(above: number, below: number): number {
  return Math.log(clamp(above / below, 1 / MOST_RATIO, MOST_RATIO)) || 0;
}

/** The squared cosine of a field with a pattern of unit length. */
function shareOf(field: Float32Array, pattern: Float32Array): number {
  return dot(field, pattern) ** 2 / dot(field, field) || 0;
}

function meanOf(signal: Float32Array, from: number, to: number): number {
  const start = Math.max(0, Math.round(from));
  const end = Math.min(signal.length, Math.round(to));
  let total = 0;
  for (let at = start; at < end; at++) total += signal[at];
  return total / (end - start) || 0;
}

/** The traits of `background` and of `shape`. Gives the wave's height from its lower foot. */
function addOwnChannel(traits: number[], traces: Traces, measured: MeasuredWave): number {
  const { wave, bin, sign, peak } = measured;
  const { rateHz, smooth, pointed, head, probe } = traces;
  const { row, width, tip } = wave;
  const signal = smooth.rows[row];
  const { rows, levels, usual } = pointed[width];
  const own = rows[row];
  const reach = WIDTHS_SECONDS[width] * rateHz;
  const top = extremeIn(signal, tip - reach, tip + reach, sign);
  const foot = FOOT_SECONDS * rateHz;
  const rise = sign * (signal[top] - signal[extremeIn(signal, top - foot, top, -sign)]);
  const fall = sign * (signal[top] - signal[extremeIn(signal, top, top + foot, -sign)]);
  const height = Math.max(rise, fall);

  const peaks = pointed.map((trace) =>
    Math.abs(trace.rows[row][extremeIn(trace.rows[row], tip - 2 * reach, tip + 2 * reach, 0)]),
  );
  for (let index = 0; index < peaks.length; index++)
    traits.push(logRatio(peaks[index], pointed[index].levels[row][bin]));
  const likePeak = ([near, far]: number[]): number =>
    Math.max(
      sign * own[extremeIn(own, tip - far * rateHz, tip - near * rateHz - reach, sign)],
      sign * own[extremeIn(own, tip + near * rateHz + reach, tip + far * rateHz, sign)],
    ) / peak;
  let nextDoor = 0;
  for (const other of head.neighbours[row])
    nextDoor += logRatio(levels[other][bin], usual[bin]) / head.neighbours[row].length;
  traits.push(
    logRatio(height, smooth.levels[row][bin]),
    logRatio(wave.overBefore, 1),
    logRatio(wave.overAfter, 1),
    logRatio(wave.overPauses, 1),
    logRatio(wave.overRun || 1, 1),
    clamp(likePeak(RHYTHM_SECONDS), 0, 1.5),
    clamp(likePeak(CYCLE_SECONDS), 0, 1.5),
    logRatio(height, 2 * smooth.usual[bin]),
    logRatio(levels[row][bin], usual[bin]),
    nextDoor,
    logRatio(peak, highWavesAround(probe, pointed[width].highs[row], bin)),
    logRatio(height, highWavesAround(probe, smooth.highs[row], bin)),
    logRatio(height, 2 * usualStep(probe, signal, top, rateHz)),
  );
  addWholeHead(traits, pointed[width], measured);

  let steepest = 0;
  for (let at = Math.max(1, top - (foot | 0)); at < Math.min(signal.length, top + foot); at++)
    steepest = Math.max(steepest, Math.abs(signal[at] - signal[at - 1]));
  traits.push(
    width,
    logRatio(peaks[0], peaks[1]),
    logRatio(peaks[2], peaks[1]),
    rise / height || 0,
    fall / height || 0,
    logRatio(samplesToDrop(signal, top, rise / 2, -1, foot), 0.02 * rateHz),
    logRatio(samplesToDrop(signal, top, fall / 2, 1, foot), 0.02 * rateHz),
    logRatio(steepest * rateHz * 0.02, height),
    logRatio(peak, swingIn(signal, top - 3 * foot, top + 3 * foot)),
  );
  for (const [from, to] of STRETCHES_SECONDS)
    traits.push(clamp((sign * meanOf(signal, top + from * rateHz, top + to * rateHz)) / height || 0, -1, 1));
  return height;
}

function highWavesAround(probe: Probe, highs: Float32Array, bin: number): number {
  const { along } = probe;
  const last = highs.length - 1;
  const first = clamp(bin - (AROUND >> 1), 0, Math.max(0, highs.length - AROUND));
  for (let index = 0; index < AROUND; index++) along[index] = highs[Math.min(first + index, last)];
  return probe.sizeOfRank(AROUND, Math.round(HIGH_WAVES * (AROUND - 1)));
}

function usualStep(probe: Probe, signal: Float32Array, top: number, rateHz: number): number {
  const { along } = probe;
  const last = signal.length - 1;
  for (let index = 0; index < AROUND; index++) {
    const seconds = (index - (AROUND >> 1)) * STEP.apartSeconds;
    const from = clamp((top + (seconds - STEP.seconds / 2) * rateHz + 0.5) | 0, 0, last);
    const to = clamp((top + (seconds + STEP.seconds / 2) * rateHz + 0.5) | 0, 0, last);
    along[index] = Math.abs(signal[to] - signal[from]);
  }
  return probe.sizeOfRank(AROUND, AROUND >> 1);
}

function swingIn(signal: Float32Array, from: number, to: number): number {
  return signal[extremeIn(signal, from, to, 1)] - signal[extremeIn(signal, from, to, -1)];
}

/** A wave that stands out at one quiet electrode may still be small for the head, amid a burst elsewhere. */
function addWholeHead(traits: number[], { sizes, levels }: Trace, { field, bin, peak }: MeasuredWave): void {
  const last = sizes[0].length - 1;
  let before = 0;
  let after = 0;
  let usual = 0;
  for (let row = 0; row < field.length; row++) {
    const own = sizes[row];
    before += own[Math.max(0, bin - 2)] ** 2 + own[Math.max(0, bin - 3)] ** 2;
    after += own[Math.min(last, bin + 2)] ** 2 + own[Math.min(last, bin + 3)] ** 2;
    if (levels[row][bin] < Infinity) usual += levels[row][bin] ** 2;
  }
  const size = peak * Math.sqrt(dot(field, field));
  traits.push(
    logRatio(size, Math.sqrt(before / 2)),
    logRatio(size, Math.sqrt(after / 2)),
    logRatio(size, Math.sqrt(usual)),
  );
}

/** Samples from a wave's top to where it has dropped by `drop`, in the direction of `step`. */
function samplesToDrop(signal: Float32Array, top: number, drop: number, step: number, most: number): number {
  const dropAt = (away: number): number => Math.abs(signal[top + step * away] - signal[top]);
  let away = 1;
  while (away < most && dropAt(away) < drop) away++;
  return away - clamp((dropAt(away) - drop) / (dropAt(away) - dropAt(away - 1)) || 0, 0, 1);
}

function addMuscle(
  traits: number[],
  { fast, rateHz }: Traces,
  { wave: { row, tip }, peak }: MeasuredWave,
): void {
  const [near, far] = [FAST_SECONDS * rateHz, 0.3 * rateHz];
  const around = Math.sqrt(
    rmsOf(fast[row], tip - far, tip - near) ** 2 + rmsOf(fast[row], tip + near, tip + far) ** 2,
  );
  let overHead = 0;
  for (const signal of fast) overHead += rmsOf(signal, tip - near, tip + near) / fast.length;
  traits.push(
    logRatio(3 * rmsOf(fast[row], tip - near, tip + near), peak),
    logRatio(3 * around, peak),
    logRatio(3 * overHead, peak),
  );
}

function addField(traits: number[], traces: Traces, measured: MeasuredWave): void {
  const { wave, field } = measured;
  const { neighbours } = traces.head;
  // With no electrode next door, the field can say nothing against a wave.
  if (field.length < FEWEST_FOR_A_FIELD)
    return void traits.push(...PLAIN_FIELD, overBackground(traces, measured));
  // An artefact on a few electrodes leaves the rest level, whatever it does to their average.
  const sorted = scratch.spare;
  sorted.set(field);
  const middle = quantileOfSorted(sorted.sort(), 0.5);
  const spread = quantileOfSorted(sorted, 0.75) - quantileOfSorted(sorted, 0.25);
  const largest = Math.max(sorted[sorted.length - 1] - middle, middle - sorted[0]);
  const shareAt = (row: number): number => clamp((field[row] - middle) / (1 - middle) || 0, -0.3, 1.2);
  const first = highestOf(field, neighbours[wave.row], -1);
  const second = highestOf(field, neighbours[wave.row], first);
  let squares = 0;
  let shared = 0;
  let rough = 0;
  for (let one = 0; one < field.length; one++) {
    let around = 0;
    const near = neighbours[one];
    for (let index = 0; index < near.length; index++) around += field[near[index]];
    around /= near.length;
    squares += field[one] ** 2;
    shared += field[one] * around;
    rough += (field[one] - around) ** 2;
  }

  const { rows } = traces.pointed[Math.min(wave.width, 1)];
  const reach = Math.round((0.08 + 0.04 * wave.width) * traces.rateHz);
  let ownSquares = 0;
  let nextSquares = 0;
  let products = 0;
  for (let at = wave.tip - reach; at <= wave.tip + reach; at += 2) {
    const next = rows[first][at] + rows[second][at] / 2;
    ownSquares += rows[wave.row][at] ** 2;
    nextSquares += next ** 2;
    products += rows[wave.row][at] * next;
  }
  traits.push(
    shareAt(first),
    shareAt(second),
    products / Math.sqrt(ownSquares * nextSquares) || 0,
    shared / squares,
    logRatio(rough, squares),
    logRatio(spread, largest),
    clamp((1 - middle) / largest || 0, 0, 1),
    shareAlong(traces.probe, rows, field, wave.tip - reach, wave.tip + reach),
    traces.novelty(field, wave.tip) || 0,
    overBackground(traces, measured),
  );
}

function highestOf(field: Float32Array, rows: readonly number[], except: number): number {
  let best = -1;
  for (const row of rows) if (row !== except && (best < 0 || field[row] > field[best])) best = row;
  return best < 0 ? except : best;
}

/** The share of the energy at every second sample from `from` to `to` that has this field. */
function shareAlong(probe: Probe, rows: Signals, field: Float32Array, from: number, to: number): number {
  const { times, along, energies } = probe;
  let count = 0;
  for (let at = from; at <= to; at += 2) times[count++] = at;
  probe.read(rows, field, count);
  let shared = 0;
  let energy = 0;
  for (let index = 0; index < count; index++) {
    shared += along[index] ** 2;
    energy += energies[index];
  }
  return shared / dot(field, field) / energy || 0;
}

/** The prominence of the best mixture of electrodes for this field, against the seconds around. */
function overBackground(
  { pointed, rateHz, probe }: Traces,
  { wave, bin, field, peak }: MeasuredWave,
): number {
  const { rows, levels } = pointed[wave.width];
  const { times, along } = probe;
  const weights = scratch.spare;
  const length = Math.min(2 * AROUND_SECONDS * rateHz, rows[0].length - 1);
  const step = length / AROUND;
  const first = clamp(wave.tip - length / 2, 0, rows[0].length - 1 - length);
  for (let row = 0; row < rows.length; row++) weights[row] = field[row] / levels[row][bin] ** 2;
  for (let index = 0; index < AROUND; index++) times[index] = first + index * step;
  probe.read(rows, weights, AROUND);
  for (let index = 0; index < AROUND; index++) along[index] = Math.abs(along[index]);
  return logRatio(peak * dot(weights, field), 2 * probe.sizeOfRank(AROUND, AROUND >> 1));
}

function addEyesAndMovement(traits: number[], traces: Traces, measured: MeasuredWave): void {
  const { head, smooth, pointed, rateHz, probe } = traces;
  const { field, bin, peak, wave } = measured;
  const squares = dot(field, field);
  let usual = 0;
  for (let row = 0; row < field.length; row++) {
    if (smooth.levels[row][bin] < Infinity) usual += smooth.levels[row][bin] ** 2;
  }
  const step = Math.max(1, Math.round(SLOW_STEP_SECONDS * rateHz));
  const { times, along, alongBlink, alongGlance, energies } = probe;
  let count = 0;
  for (let away = -30; away <= 30; away += away < -6 || away >= 6 ? 3 : 1) {
    const at = wave.tip + away * step;
    if (at >= 0 && at < smooth.rows[0].length) times[count++] = at;
  }
  probe.read(smooth.rows, field, count);
  let blink = 0;
  let glance = 0;
  const other = [0, 0];
  const counts = [0, 0];
  for (let index = 0; index < count; index++) {
    const isFar = Math.abs(times[index] - wave.tip) > 6 * step ? 1 : 0;
    other[isFar] += energies[index] - along[index] ** 2 / squares;
    counts[isFar]++;
    if (isFar) continue;
    blink = Math.max(blink, Math.abs(alongBlink[index]));
    glance = Math.max(glance, Math.abs(alongGlance[index]));
  }
  const size = peak * Math.sqrt(squares);
  traits.push(
    shareOf(field, head.blink),
    shareOf(field, head.glance),
    logRatio(blink + 0.2 * size, size),
    logRatio(glance + 0.2 * size, size),
    logRatio(other[0] / counts[0] + 0.2 * usual, usual) / 2,
    logRatio(other[1] / counts[1] + 0.2 * usual, usual) / 2,
    largestNearby(smooth, wave.row, bin),
    largestNearby(pointed[0], wave.row, bin),
  );
}

function largestWithin(values: Float32Array, bin: number, reach: number): number {
  return values[extremeIn(values, bin - reach, bin + reach, 1)];
}

/** On any electrode, within half a second. */
function highestCloseBy({ topHighs }: Trace, bin: number): number {
  return largestWithin(topHighs, bin, NEARBY_BINS / 2);
}

/** The largest bin of any electrode within a second, over the wave's own. */
function largestNearby({ sizes, topSizes }: Trace, row: number, bin: number): number {
  return logRatio(largestWithin(topSizes, bin, NEARBY_BINS), largestWithin(sizes[row], bin, 1));
}
