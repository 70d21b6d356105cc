import { lazyKernel } from './kernel.ts';
import type { SignalFunctions } from './signals.ts';

type Matrix = [rows: number, count: number, pitch: number];
type Between = [first: number, step: number, count: number, bank: number, output: number];
type Blocks = [size: number, blocks: number];

/** See `assembly/scanner/`. Arrays are passed by their byte offset. */
interface ScannerFunctions extends Pick<SignalFunctions, 'slide'> {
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
  addMultiple(target: number, source: number, bytes: number, factor: number): void;
  readBetween(input: number, ...between: Between): void;
  readCycle(cycle: number, size: number, ...rest: [...Between, work: number]): void;
  medianStepPowers(
    rows: number,
    pitch: number,
    firsts: number,
    pairs: number,
    medians: number,
    work: number,
  ): void;
  subtractNeighbours(...given: [...Matrix, windows: number, leastEvidence: number, work: number]): void;
  projectRows(residuals: number, ...rest: [...Matrix, bins: number, away: number, fits: number]): void;
  bendProducts(
    signal: number,
    shape: number,
    first: number,
    end: number,
    ...rest: [...Blocks, sums: number]
  ): void;
  subtractRamps(signal: number, shape: number, length: number, gains: number, ...blocks: Blocks): void;
}

export const scannerKernel = lazyKernel<ScannerFunctions>('scanner');
