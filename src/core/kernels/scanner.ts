import { lazyKernel } from './kernel.ts';

/** See `assembly/scanner.ts`. Arrays are passed by their byte offset. */
interface ScannerFunctions {
  combineRows(rows: number, count: number, pitch: number, scores: number, total: number): void;
  subtractFromRows(rows: number, count: number, pitch: number, scores: number, waveform: number): void;
  subtractNeighbours(
    bin: number,
    count: number,
    pitch: number,
    windows: number,
    leastEvidence: number,
    work: number,
  ): void;
  projectRows(
    residuals: number,
    artefacts: number,
    count: number,
    pitch: number,
    bins: number,
    away: number,
    sums: number,
  ): void;
  bendProducts(
    signal: number,
    shape: number,
    first: number,
    end: number,
    size: number,
    blocks: number,
    sums: number,
  ): void;
}

export const scannerKernel = lazyKernel<ScannerFunctions>('scanner');

/** The values that a row takes in the kernel, which works on four at a time. */
export function roomFor(rows: readonly Float32Array[]): number {
  return 4 * Math.ceil(rows[0].length / 4);
}

/** Copies rows of one length into a matrix in the kernel's memory. */
export function loadRows(rows: readonly Float32Array[], matrix: Float32Array): void {
  const room = roomFor(rows);
  matrix.fill(0);
  rows.forEach((row, index) => matrix.set(row, index * room));
}

export function unloadRows(matrix: Float32Array, rows: readonly Float32Array[]): void {
  const room = roomFor(rows);
  rows.forEach((row, index) => row.set(matrix.subarray(index * room, index * room + row.length)));
}
