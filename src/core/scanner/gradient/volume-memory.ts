import { scannerKernel } from '../../kernels/scanner.ts';
import { roomFor, RowMatrix, rowsOf, workFor } from './row-matrix.ts';

/** Everything that the templates of one run are worked out in. It is valid until the kernel is next laid out. */
export interface VolumeMemory {
  /** A row for each volume, all zero at first. */
  templates: RowMatrix;
  residuals: RowMatrix;
  /** One row each. `precision` weights each column by the inverse of the EEG's variance there. */
  precision: Float32Array;
  waveform: Float32Array;
  /** For the sliding averages. */
  windows: Float64Array;
  running: Float64Array;
}

/** For each volume: its weight, its neighbours [first, end), and one over their weight without its own. */
export const WINDOW_VALUES = 4;

export function volumeMemory(count: number, size: number): VolumeMemory {
  const memory = scannerKernel().scratch({
    ...workFor(count, size),
    templates: rowsOf(count, size),
    residuals: rowsOf(count, size),
    precision: [Float32Array, roomFor(size)],
    waveform: [Float32Array, roomFor(size)],
    windows: [Float64Array, count * WINDOW_VALUES],
    running: [Float64Array, 2 * (2 * count + 1)],
  });
  const matrixOf = (values: Float32Array): RowMatrix => new RowMatrix(values.fill(0), count, size, memory);
  return { ...memory, templates: matrixOf(memory.templates), residuals: matrixOf(memory.residuals) };
}
