import { lazyKernel } from './kernel.ts';

/** See `assembly/trains.ts`. Arrays are passed by their byte offset. */
interface TrainFunctions {
  rmsOf(signal: number, length: number, from: number, to: number): number;
  medianSize(signal: number, step: number, count: number, work: number): number;
  thinnedSquares(signal: number, step: number, count: number): number;
  addSquares(powers: number, signal: number, weight: number, count: number): void;
  smoothedRoots(powers: number, count: number, reach: number, roots: number): void;
  clippedProducts(
    signal: number,
    count: number,
    limit: number,
    lags: number,
    work: number,
    products: number,
  ): void;
}

export const trainsKernel = lazyKernel<TrainFunctions>('trains');
