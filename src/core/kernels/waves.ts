import { lazyKernel } from './kernel.ts';
import type { SignalFunctions } from './signals.ts';

type Rows = [rows: number, electrodes: number, pitch: number];

/** See `assembly/waves.ts`. Arrays are passed by their byte offset. */
interface WaveFunctions extends Pick<SignalFunctions, 'slidingDots'> {
  remainder(signal: number, step: number, smoothed: number, rest: number, count: number): void;
  threeHats(
    signal: number,
    count: number,
    taps: number,
    middleReach: number,
    wideReach: number,
    output: number,
    traceBytes: number,
  ): void;
  columnMaxima(...given: [...Rows, count: number, maxima: number]): void;
  project(
    ...given: [...Rows, times: number, count: number, fields: number, sums: number, sumBytes: number]
  ): void;
  rmsOf(signal: number, length: number, from: number, to: number): number;
  sizeOfRank(sizes: number, count: number, rank: number): number;
  spikeBeside(
    signal: number,
    pointed: number,
    length: number,
    rateHz: number,
    before: number,
    at: number,
    step: number,
  ): number;
  binSizes(signal: number, length: number, size: number, lead: number, sizes: number, highs: number): void;
  useTraces(
    count: number,
    samples: number,
    rateHz: number,
    rowBytes: number,
    smooth: number,
    fast: number,
    fastSamples: number,
    neighbours: number,
    binSize: number,
    binLead: number,
    binPitch: number,
  ): void;
  useWidth(index: number, seconds: number, pointed: number, levels: number, highs: number): void;
  findWaves(first: number, end: number, found: number): number;
}

export const wavesKernel = lazyKernel<WaveFunctions>('waves');

/** The bytes from one of a trace's rows to the next. */
export function pitchOf(rows: readonly Float32Array[]): number {
  return (rows[1] ?? rows[0]).byteOffset - rows[0].byteOffset;
}
