import { lazyKernel } from './kernel.ts';

/** See `assembly/signals/`. Arrays are passed by their byte offset. */
export interface SignalFunctions {
  transpose(rows: number, rowBytes: number, frames: number, count: number, toFrames: boolean): void;
  filterFrames(
    stages: number,
    exact: number,
    quick: number,
    states: number,
    frames: number,
    count: number,
    pad: number,
  ): void;
  weightedSum(target: number, base: number, terms: number, termCount: number, count: number): void;
  addProducts(rows: number, count: number, rowBytes: number, sums: number): void;
  squares(samples: number, count: number, to: number): void;
  extent(samples: number, count: number, to: number): void;
  slide(input: number, output: number, count: number, taps: number, tapCount: number): void;
  slidingDots(
    input: number,
    output: number,
    count: number,
    taps: number,
    tapCount: number,
    step: number,
  ): void;
  moments(
    signal: number,
    fast: number,
    edges: number,
    count: number,
    means: number,
    variances: number,
    powers: number,
  ): void;
  binPowers(signal: number, count: number, size: number, powers: number): void;
  binHeights(signal: number, count: number, size: number, heights: number): void;
}

export const signalsKernel = lazyKernel<SignalFunctions>('signals');
