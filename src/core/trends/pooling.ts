/** Brings a stored trend to the steps of a picture or a table, quickly at any zoom. */
import type { Span } from '../eeg/events.ts';
import { clamp } from '../stats/descriptive.ts';
import { UNMEASURED } from './trends.ts';

/** Equal steps over a span. */
export interface TimeSteps extends Span {
  count: number;
}

/** Rows of `width` bytes, one every `seconds` from the first sample. A row is measured wholly or not at all. */
export interface ByteSeries {
  bytes: Uint8Array;
  seconds: number;
  width?: number;
}

/** Across a picture. The time to draw one goes with their number, and zooming shows what lies within a step. */
export const MOST_STEPS = 900;

interface Sums {
  totals: Float32Array;
  counts: Uint32Array;
}

const groupSums = new WeakMap<Uint8Array, Map<Float32Array, Sums>>();

/**
 * The rows [start, end) of each step in turn: at least one, and at least `leastSeconds` about the step's middle.
 * Where a step is longer than that, each row falls in exactly one.
 */
export function rowsOf(
  { bytes, seconds, width = 1 }: ByteSeries,
  { onset, duration, count }: TimeSteps,
  leastSeconds = 0,
): Int32Array {
  const rows = new Int32Array(2 * count);
  const step = duration / count;
  const reach = Math.max(step, leastSeconds, seconds) / 2;
  for (let at = 0; at < rows.length; at++) {
    const edge = onset + ((at >> 1) + 0.5) * step + (at % 2 ? reach : -reach);
    rows[at] = clamp(Math.round(edge / seconds - 1e-6), 0, bytes.length / width);
  }
  return rows;
}

function addRows(
  bytes: Uint8Array,
  width: number,
  values: Float32Array,
  start: number,
  end: number,
  { totals, counts }: Sums,
  step: number,
): void {
  const to = step * width;
  for (let from = start * width; from < end * width; from += width) {
    if (bytes[from] === UNMEASURED) continue;
    counts[step]++;
    for (let i = 0; i < width; i++) totals[to + i] += values[bytes[from + i]];
  }
}

function addGroups(
  groups: Sums,
  width: number,
  first: number,
  last: number,
  { totals, counts }: Sums,
  step: number,
): void {
  const to = step * width;
  const sums = groups.totals;
  for (let group = first; group < last; group++) {
    counts[step] += groups.counts[group];
    for (let i = 0, from = group * width; i < width; i++) totals[to + i] += sums[from + i];
  }
}

function divideByCounts({ totals, counts }: Sums, width: number): void {
  for (let step = 0; step < counts.length; step++)
    for (let i = 0; i < width; i++) totals[step * width + i] /= counts[step];
}

/** Sums of so many rows are kept. A step of the whole recording then adds about as many sums as single rows. */
function rowsAGroup({ bytes, width = 1 }: ByteSeries): number {
  return Math.max(4, Math.round(Math.sqrt(bytes.length / width / MOST_STEPS)));
}

function emptySums(count: number, width: number): Sums {
  return { totals: new Float32Array(count * width), counts: new Uint32Array(count) };
}

function groupsOf(series: ByteSeries, values: Float32Array): Sums {
  const { bytes, width = 1 } = series;
  const kept = groupSums.get(bytes) ?? new Map<Float32Array, Sums>();
  if (!kept.has(values)) {
    const size = rowsAGroup(series);
    const sums = emptySums(Math.floor(bytes.length / width / size), width);
    for (let group = 0; group < sums.counts.length; group++)
      addRows(bytes, width, values, group * size, (group + 1) * size, sums, group);
    groupSums.set(bytes, kept.set(values, sums));
  }
  return kept.get(values)!;
}

/** Steps × width of the means of what the bytes stand for in `values`; NaN where nothing was measured. */
export function meansOver(
  series: ByteSeries,
  values: Float32Array,
  steps: TimeSteps,
  leastSeconds = 0,
): Float32Array {
  const { bytes, width = 1 } = series;
  const size = rowsAGroup(series);
  const rows = rowsOf(series, steps, leastSeconds);
  const sums = emptySums(steps.count, width);
  let groups: Sums | undefined;
  for (let step = 0; step < steps.count; step++) {
    const start = rows[2 * step];
    const end = rows[2 * step + 1];
    const first = Math.ceil(start / size);
    const last = Math.floor(end / size);
    if (first < last) {
      addGroups((groups ??= groupsOf(series, values)), width, first, last, sums, step);
      addRows(bytes, width, values, start, first * size, sums, step);
    }
    addRows(bytes, width, values, first < last ? last * size : start, end, sums, step);
  }
  divideByCounts(sums, width);
  return sums.totals;
}

function countBytes(bytes: Uint8Array, start: number, end: number, counts: Uint32Array): void {
  counts.fill(0);
  for (let row = start; row < end; row++) counts[bytes[row]]++;
}

/** For each of `shares`, which rise, that quantile in each step; NaN where nothing was measured. */
export function quantilesOver(
  series: ByteSeries,
  values: Float32Array,
  steps: TimeSteps,
  shares: readonly number[],
  leastSeconds = 0,
): Float32Array[] {
  const rows = rowsOf(series, steps, leastSeconds);
  const quantiles = shares.map(() => new Float32Array(steps.count).fill(NaN));
  const counts = new Uint32Array(256);
  for (let step = 0; step < steps.count; step++) {
    const [start, end] = [rows[2 * step], rows[2 * step + 1]];
    countBytes(series.bytes, start, end, counts);
    const measured = end - start - counts[UNMEASURED];
    for (let byte = 1, below = 0, next = 0; measured > 0 && next < shares.length; byte++) {
      below += counts[byte];
      while (next < shares.length && below >= shares[next] * measured) quantiles[next++][step] = values[byte];
    }
  }
  return quantiles;
}
