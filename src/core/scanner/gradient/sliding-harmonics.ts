/** Sliding averages over volumes, one harmonic at a time, each as long as that harmonic's changes allow. */
import { loadRows, roomFor, scannerKernel, unloadRows } from '../../kernels/scanner.ts';
import { clamp } from '../../stats/descriptive.ts';
import type { Rows } from '../epochs.ts';

/** The volumes [first, end) between two head movements. No average reaches across one. */
export type Stretch = readonly [first: number, end: number];

/** Standard errors by which neighbours must predict a volume before they are believed. */
const LEAST_EVIDENCE = 2.5;
/** For each volume: its weight, its neighbours [first, end), and one over their weight without its own. */
const WINDOW_VALUES = 4;

/** `columns` are those of the harmonics' real parts. The lengths are tried in turn, on what the last one left. */
export function subtractSlidingMeans(
  spectra: Rows,
  columns: readonly number[],
  weights: readonly number[],
  stretches: readonly Stretch[],
  lengths: readonly number[],
): void {
  const kernel = scannerKernel();
  const [count, room] = [spectra.length, roomFor(spectra)];
  const { matrix, windows, work } = kernel.scratch({
    matrix: [Float32Array, count * room],
    windows: [Float64Array, count * WINDOW_VALUES],
    work: [Float64Array, 2 * (2 * count + 1)],
  });
  loadRows(spectra, matrix);
  for (const length of lengths) {
    fillWindows(windows, weights, stretches, length);
    for (const column of columns) {
      const bin = matrix.byteOffset + 4 * column;
      kernel.call.subtractNeighbours(
        bin,
        count,
        4 * room,
        windows.byteOffset,
        LEAST_EVIDENCE,
        work.byteOffset,
      );
    }
  }
  unloadRows(matrix, spectra);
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
      windows.set(
        [weights[v], from, to, 1 / (totals[to] - totals[from] - weights[v] + 1e-6)],
        WINDOW_VALUES * v,
      );
    }
  }
}
