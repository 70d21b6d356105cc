/** Where one run of one channel is worked on, in the scanner kernel. It is valid until the next is laid out. */
import { fftSize } from '../../dsp/fft.ts';
import { scannerKernel } from '../../kernels/scanner.ts';
import { INTERPOLATOR } from '../filters.ts';
import { roomFor, RowMatrix, valuesFor, workFor } from './row-matrix.ts';

export interface RunMemory {
  /** The run's samples, from which the artefact is taken step by step. This and the next have margins. */
  signal: Float32Array;
  artefact: Float32Array;
  /** Sets the margins of one of those to a value, or else to its first and last sample. */
  fillMargins(samples: Float32Array, value?: number): void;
  /** Two regions that each step uses in its own way. Each holds a row a volume, a row a frame, or the run twice. */
  regions: readonly [Float32Array, Float32Array];
  /** Makes a region a matrix of zeros. */
  matrixIn(region: Float32Array, shape: MatrixShape): RowMatrix;
  /** Frames half overlap, and start half a frame early so that every sample lies in two. */
  frames: MatrixShape;
  /** That of `INTERPOLATOR`. */
  bank: Float32Array;
  /** One row each. `precision` weights each column by the inverse of the EEG's variance there. */
  precision: Float32Array;
  waveform: Float32Array;
  /** For a short filter, or a frame's taper. */
  taps: Float32Array;
  /** For the EEG's variance. */
  pairs: Uint32Array;
  pairPowers: Float32Array;
  /** For the sliding averages. */
  windows: Float64Array;
  running: Float64Array;
  /** For the slice harmonics. */
  frameValues: Float32Array;
}

interface MatrixShape {
  count: number;
  size: number;
}

/** For each volume: its weight, its neighbours [first, end), and one over their weight without its own. */
export const WINDOW_VALUES = 4;
/** What `projectRows` gives for each frame. */
export const FRAME_VALUES = 4;
/** Pairs of successive volumes from which the EEG's variance is taken. */
const NOISE_PAIRS = 48;
/** Of the frames in which slice harmonics are followed. */
const FRAME_SECONDS = 1;

export function runMemory(length: number, volumes: MatrixShape, rateHz: number): RunMemory {
  const frameSize = fftSize(FRAME_SECONDS * rateHz);
  const frames = { count: Math.ceil((2 * length) / frameSize) + 1, size: frameSize };
  const margin = roomFor(frameSize);
  const region = Math.max(...[volumes, frames].map(({ count, size }) => valuesFor(count, size)));
  const pairs = Math.min(NOISE_PAIRS, volumes.count - 1);
  const memory = scannerKernel().scratch({
    ...workFor(volumes.count, Math.max(volumes.size, frameSize)),
    signal: [Float32Array, length + 2 * margin],
    artefact: [Float32Array, length + 2 * margin],
    first: [Float32Array, region],
    second: [Float32Array, region],
    bank: [Float32Array, INTERPOLATOR.bank.length],
    precision: [Float32Array, roomFor(volumes.size)],
    waveform: [Float32Array, roomFor(volumes.size)],
    taps: [Float32Array, roomFor(frameSize)],
    pairs: [Uint32Array, pairs],
    pairPowers: [Float32Array, 4 * pairs],
    windows: [Float64Array, volumes.count * WINDOW_VALUES],
    running: [Float64Array, 2 * (2 * volumes.count + 1)],
    frameValues: [Float32Array, frames.count * FRAME_VALUES],
  });
  memory.bank.set(INTERPOLATOR.bank);
  return {
    ...memory,
    signal: memory.signal.subarray(margin, -margin),
    artefact: memory.artefact.subarray(margin, -margin),
    fillMargins(samples, value) {
      const at = samples.byteOffset - margin * samples.BYTES_PER_ELEMENT;
      new Float32Array(samples.buffer, at, length + 2 * margin)
        .fill(value ?? samples[0], 0, margin)
        .fill(value ?? samples[length - 1], -margin);
    },
    regions: [memory.first, memory.second],
    matrixIn: (values, { count, size }) =>
      new RowMatrix(values.subarray(0, valuesFor(count, size)).fill(0), count, size, memory),
    frames,
  };
}
