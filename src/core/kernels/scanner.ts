import { lazyKernel } from './kernel.ts';

type Matrix = [rows: number, count: number, pitch: number];

/** See `assembly/scanner.ts`. Arrays are passed by their byte offset. */
interface ScannerFunctions {
  combineRows(rows: number, count: number, pitch: number, scores: number, total: number): void;
  subtractFromRows(rows: number, count: number, pitch: number, scores: number, waveform: number): void;
  rowProducts(
    ...given: [...Matrix, others: number, otherPitch: number, weights: number, products: number]
  ): void;
  transformRows(
    ...given: [...Matrix, size: number, twiddles: number, work: number, isForward: boolean]
  ): void;
  cutFrames(...given: [...Matrix, signal: number, hop: number, taper: number]): void;
  subtractFrames(...given: [...Matrix, signal: number, hop: number, taper: number]): void;
  scaleBins(...given: [...Matrix, first: number, end: number, gains: number]): void;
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
