import { lazyKernel } from '../kernels/kernel.ts';

interface FftFunctions {
  transpose(rows: number, rowBytes: number, frames: number, count: number, toFrames: boolean): void;
  forward(frames: number, spare: number, spectrum: number, size: number, twiddles: number): void;
  inverse(spectrum: number, frames: number, spare: number, size: number, twiddles: number): number;
  applyGains(spectrum: number, gains: number, bins: number): void;
  toPowers(spectrum: number, bins: number): void;
  taper(from: number, to: number, weights: number, count: number): void;
  addPower(spectrum: number, totals: number, bins: number, scale: number): void;
  bandPowers(
    frames: number,
    hop: number,
    windows: number,
    weights: number,
    size: number,
    lessMean: boolean,
    bands: number,
    bandCount: number,
    twiddles: number,
    work: number,
    powers: number,
  ): void;
}

export const fftKernel = lazyKernel<FftFunctions>('fft');
export const LANES = 4;
const MOST_TABLES = 8;
const tables = new Map<number, Float32Array>();

/** The smallest size from `atLeast` up that can be transformed: even, with no prime factor above 5. */
export function fftSize(atLeast: number): number {
  for (let size = Math.max(2, 2 * Math.ceil(atLeast / 2)); ; size += 2) {
    let rest = size;
    for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
    if (rest === 1) return size;
  }
}

/** exp(−2πik/size) for each k, as real and imaginary part. The table is shared: do not change it. */
export function twiddles(size: number): Float32Array {
  if (size !== fftSize(size)) throw new Error(`${size} is not a transform size; use fftSize.`);
  let table = tables.get(size);
  if (!table) {
    table = new Float32Array(2 * size);
    for (let k = 0; k < size; k++) {
      table[2 * k] = Math.cos((2 * Math.PI * k) / size);
      table[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
    }
    if (tables.size >= MOST_TABLES) tables.clear();
    tables.set(size, table);
  }
  return table;
}

/**
 * The kernel's memory, laid out for real transforms of one size, four signals at a time. It is valid until the
 * next one is made. Buffers are passed by their byte offset.
 */
export class FftBatch {
  readonly call: FftFunctions;
  readonly bins: number;
  /** The input of `forward`, which overwrites it. */
  readonly frames: Float32Array;
  readonly spectrum: Float32Array;
  /** Two buffers of frames and one of plain numbers that the transforms leave alone. */
  readonly kept: Float32Array;
  readonly totals: Float32Array;
  readonly weights: Float32Array;
  private readonly size: number;
  private readonly rows: Float32Array;
  private readonly rowLength: number;
  private readonly spareAt: number;
  private readonly tableAt: number;

  constructor(size: number, weightCount = 0) {
    const kernel = fftKernel();
    this.size = size;
    this.bins = size / 2 + 1;
    this.rowLength = LANES * Math.ceil((size + 2) / LANES);
    const buffer = [Float32Array, LANES * this.rowLength] as const;
    const memory = kernel.scratch({
      frames: buffer,
      spare: buffer,
      spectrum: buffer,
      rows: buffer,
      kept: buffer,
      totals: [Float32Array, LANES * this.bins],
      table: [Float32Array, 2 * size],
      weights: [Float32Array, weightCount],
    });
    memory.table.set(twiddles(size));
    this.call = kernel.call;
    this.frames = memory.frames;
    this.spectrum = memory.spectrum;
    this.kept = memory.kept;
    this.totals = memory.totals;
    this.weights = memory.weights;
    this.rows = memory.rows;
    this.spareAt = memory.spare.byteOffset;
    this.tableAt = memory.table.byteOffset;
  }

  /**
   * Loads each four signals into `input`, padded with zeros, and runs `work`, which returns the offset of its
   * result. `take` gets each signal's first `count` results, in an array that is then reused.
   */
  forEach(
    signals: readonly Float32Array[],
    input: Float32Array,
    count: number,
    work: () => number,
    take: (result: Float32Array, index: number) => void,
  ): void {
    const { rows, rowLength } = this;
    const results = Array.from({ length: LANES }, (_, lane) =>
      rows.subarray(lane * rowLength, lane * rowLength + count),
    );
    for (let first = 0; first < signals.length; first += LANES) {
      const lanes = Math.min(LANES, signals.length - first);
      for (let lane = 0; lane < lanes; lane++) {
        rows.set(signals[first + lane], lane * rowLength);
        rows.fill(0, lane * rowLength + signals[first + lane].length, (lane + 1) * rowLength);
      }
      this.call.transpose(rows.byteOffset, 4 * rowLength, input.byteOffset, rowLength, true);
      this.call.transpose(rows.byteOffset, 4 * rowLength, work(), count, false);
      for (let lane = 0; lane < lanes; lane++) take(results[lane], first + lane);
    }
  }

  /** The same, keeping a copy of each result. */
  map(
    signals: readonly Float32Array[],
    input: Float32Array,
    count: number,
    work: () => number,
  ): Float32Array[] {
    const results: Float32Array[] = [];
    this.forEach(signals, input, count, work, (result) => results.push(result.slice()));
    return results;
  }

  /** From `frames` to `spectrum`, whose offset it returns. */
  forward(): number {
    const { byteOffset } = this.spectrum;
    this.call.forward(this.frames.byteOffset, this.spareAt, byteOffset, this.size, this.tableAt);
    return byteOffset;
  }

  /** From `spectrum` to the frames whose offset it returns. */
  inverse(): number {
    const { byteOffset } = this.spectrum;
    return this.call.inverse(byteOffset, this.frames.byteOffset, this.spareAt, this.size, this.tableAt);
  }

  /** Replaces each bin of `spectrum` by its squared magnitude. */
  toPowers(): void {
    this.call.toPowers(this.spectrum.byteOffset, this.bins);
  }

  /** Forward, times the complex gain of each bin held in `weights`, and back. */
  filter(): number {
    this.call.applyGains(this.forward(), this.weights.byteOffset, this.bins);
    return this.inverse();
  }
}
