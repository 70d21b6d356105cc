/** Sliding averages over volumes, one harmonic at a time, each as long as that harmonic's changes allow. */
import { scannerKernel } from '../../kernels/scanner.ts';
import { clamp } from '../../stats/descriptive.ts';
import type { RowMatrix } from './row-matrix.ts';
import { type RunMemory, WINDOW_VALUES } from './run-memory.ts';

/** The volumes [first, end) between two head movements. No average reaches across one. */
export type Stretch = readonly [first: number, end: number];

/** Standard errors by which neighbours must predict a volume before they are believed. */
const LEAST_EVIDENCE = 2.5;

/** `columns` are those of the harmonics' real parts. The lengths are tried in turn, on what the last one left. */
export function subtractSlidingMeans(
  residuals: RowMatrix,
  { windows, running }: RunMemory,
  columns: readonly number[],
  weights: readonly number[],
  stretches: readonly Stretch[],
  lengths: readonly number[],
): void {
  const { call } = scannerKernel();
  const [rows, count, pitch] = residuals.place;
  const [windowsAt, runningAt] = [windows.byteOffset, running.byteOffset];
  for (const length of lengths) {
    fillWindows(windows, weights, stretches, length);
    for (const column of columns)
      call.subtractNeighbours(rows + 4 * column, count, pitch, windowsAt, LEAST_EVIDENCE, runningAt);
  }
}

function fillWindows(
  windows: Float64Array,
  weights: readonly number[],
  stretches: readonly Stretch[],
  length: number,
): void {
  const totals = new Float64Array(weights.length + 1);
  weights.forEach((weight, v) => (totals[v + 1] = totals[v] + weight));
  for (const [first, end] of stretches) {
    for (let v = first; v < end; v++) {
      const from = clamp(v - (length >> 1), first, Math.max(first, end - length));
      const to = Math.min(end, from + length);
      const at = WINDOW_VALUES * v;
      windows[at] = weights[v];
      windows[at + 1] = from;
      windows[at + 2] = to;
      windows[at + 3] = 1 / (totals[to] - totals[from] - weights[v] + 1e-6);
    }
  }
}
