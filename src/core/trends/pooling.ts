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

/** Sums of so many rows are kept, so that a view of days adds up few. */
const ROWS_A_GROUP = 16;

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
  { bytes, width = 1 }: ByteSeries,
  values: Float32Array,
  [start, end]: readonly [number, number],
  { totals, counts }: Sums,
  step: number,
): void {
  for (let row = start; row < end; row++) {
    if (bytes[row * width] === UNMEASURED) continue;
    counts[step]++;
    for (let i = 0; i < width; i++) totals[step * width + i] += values[bytes[row * width + i]];
  }
}

function emptySums(count: number, width: number): Sums {
  return { totals: new Float32Array(count * width), counts: new Uint32Array(count) };
}

function groupsOf(series: ByteSeries, values: Float32Array): Sums {
  const { bytes, width = 1 } = series;
  const kept = groupSums.get(bytes) ?? new Map<Float32Array, Sums>();
  if (!kept.has(values)) {
    const sums = emptySums(Math.floor(bytes.length / width / ROWS_A_GROUP), width);
    sums.counts.forEach((_, group) =>
      addRows(series, values, [group * ROWS_A_GROUP, (group + 1) * ROWS_A_GROUP], sums, group),
    );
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
  const { width = 1 } = series;
  const rows = rowsOf(series, steps, leastSeconds);
  const sums = emptySums(steps.count, width);
  const { totals, counts } = sums;
  for (let step = 0; step < steps.count; step++) {
    const [start, end] = [rows[2 * step], rows[2 * step + 1]];
    const [first, last] = [Math.ceil(start / ROWS_A_GROUP), Math.floor(end / ROWS_A_GROUP)];
    if (first < last) {
      const groups = groupsOf(series, values);
      for (let group = first; group < last; group++) {
        counts[step] += groups.counts[group];
        for (let i = 0; i < width; i++) totals[step * width + i] += groups.totals[group * width + i];
      }
      addRows(series, values, [start, first * ROWS_A_GROUP], sums, step);
      addRows(series, values, [last * ROWS_A_GROUP, end], sums, step);
    } else addRows(series, values, [start, end], sums, step);
    for (let i = 0; i < width; i++) totals[step * width + i] /= counts[step];
  }
  return totals;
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
    counts.fill(0);
    for (let row = start; row < end; row++) counts[series.bytes[row]]++;
    const measured = end - start - counts[UNMEASURED];
    for (let byte = 1, below = 0, next = 0; measured > 0 && next < shares.length; byte++) {
      below += counts[byte];
      while (next < shares.length && below >= shares[next] * measured) quantiles[next++][step] = values[byte];
    }
  }
  return quantiles;
}
