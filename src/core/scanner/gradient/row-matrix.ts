import { twiddles } from '../../dsp/fft.ts';
import { scannerKernel } from '../../kernels/scanner.ts';

/** The kernel works on four values, and transforms four rows, at a time. */
const LANES = 4;
const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;

function inFours(count: number): number {
  return LANES * Math.ceil(count / LANES);
}

/** The values that a row of `size` samples takes, with room for the last bin of its spectrum. */
export function roomFor(size: number): number {
  return inFours(size + 2);
}

/** The values that `count` such rows take. */
export function valuesFor(count: number, size: number): number {
  return inFours(count) * roomFor(size);
}

/** The part that every `RowMatrix` of the layout works in. */
export function workFor(
  count: number,
  size: number,
): Record<'table' | 'frames' | 'scores', [Float32ArrayConstructor, number]> & {
  products: [Float64ArrayConstructor, number];
} {
  return {
    table: [Float32Array, 2 * size],
    frames: [Float32Array, 3 * LANES * roomFor(size)],
    scores: [Float32Array, count],
    products: [Float64Array, count],
  };
}

type Work = Record<'table' | 'frames' | 'scores', Float32Array> & { products: Float64Array };

/**
 * Rows of samples, or their spectra (the real and imaginary part of each bin in turn), in the scanner kernel's
 * scratch memory. Any other array given to a method must lie there too, and be `roomFor(size)` long.
 */
export class RowMatrix {
  readonly values: Float32Array;
  readonly count: number;
  readonly size: number;
  readonly room: number;
  private readonly work: Work;

  constructor(values: Float32Array, count: number, size: number, work: Work) {
    this.values = values;
    this.count = count;
    this.size = size;
    this.room = roomFor(size);
    this.work = work;
  }

  /** Where the rows start, how many they are, and the bytes from one to the next. */
  get place(): [rows: number, count: number, pitch: number] {
    return [this.values.byteOffset, this.count, FLOAT_BYTES * this.room];
  }

  rows(): Float32Array[] {
    const { values, room } = this;
    return Array.from({ length: this.count }, (_, row) => values.subarray(row * room, (row + 1) * room));
  }

  /** A view of the rows [first, end). */
  part(first: number, end = this.count): RowMatrix {
    return new RowMatrix(this.values.subarray(first * this.room), end - first, this.size, this.work);
  }

  toSpectra(): void {
    this.transform(true);
  }

  toWaves(): void {
    this.transform(false);
  }

  /** For each row, Σ weights × row × other: with one waveform, or with the same row of another matrix. */
  products(other: Float32Array | RowMatrix, weights: Float32Array): Float64Array {
    const [at, , pitch] = other instanceof RowMatrix ? other.place : [other.byteOffset, 0, 0];
    const { products } = this.work;
    scannerKernel().call.rowProducts(...this.place, at, pitch, weights.byteOffset, products.byteOffset);
    return products.slice(0, this.count);
  }

  /** total = Σ scores[v] × row v. */
  combine(scores: ArrayLike<number>, total: Float32Array): void {
    this.work.scores.set(scores);
    scannerKernel().call.combineRows(...this.place, this.work.scores.byteOffset, total.byteOffset);
  }

  /** row v −= scores[v] × waveform. */
  subtract(scores: ArrayLike<number>, waveform: Float32Array): void {
    this.work.scores.set(scores);
    scannerKernel().call.subtractFromRows(...this.place, this.work.scores.byteOffset, waveform.byteOffset);
  }

  subtractMatrix(other: RowMatrix): void {
    const [rows, count, pitch] = this.place;
    scannerKernel().call.addMultiple(rows, other.values.byteOffset, count * pitch, -1);
  }

  private transform(isForward: boolean): void {
    const { table, frames } = this.work;
    table.set(twiddles(this.size));
    scannerKernel().call.transformRows(
      ...this.place,
      this.size,
      table.byteOffset,
      frames.byteOffset,
      isForward,
    );
  }
}
