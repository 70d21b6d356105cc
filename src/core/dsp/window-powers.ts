import { loadRows } from '../kernels/kernel.ts';
import { newSamples } from '../release.ts';
import { dot } from '../stats/descriptive.ts';
import { fftKernel, LANES, twiddles } from './fft.ts';
import { binFrom, hann } from './spectrum.ts';

export interface Windowing {
  /** Its samples must be a transform's size. */
  seconds: number;
  hopSeconds?: number;
  /** For signals that have been through a high-pass filter. */
  keepsMean?: boolean;
}

/** Windows that are taken at a time; they stay in the processor's cache. */
const BATCH = 32;

/**
 * For each signal, windows × bands of the power in µV², as `bandPower` of `spectrogram` gives it, without a spectrum
 * being kept for each window. The bands lie above 0 Hz and below half the sampling rate.
 */
export function windowPowers(
  signals: readonly Float32Array[],
  rateHz: number,
  { seconds, hopSeconds = seconds, keepsMean = false }: Windowing,
  bandsHz: readonly (readonly [lowHz: number, highHz: number])[],
): Float32Array[] {
  const [size, hop] = [seconds * rateHz, hopSeconds * rateHz];
  const windows = Math.max(0, Math.floor(((signals[0]?.length ?? 0) - size) / hop) + 1);
  const pitch = Math.max((BATCH - 1) * hop + size, BATCH * bandsHz.length) + LANES;
  const kernel = fftKernel();
  const { rows, frames, powers, work, weights, table, bands } = kernel.scratch({
    rows: [Float32Array, LANES * pitch],
    frames: [Float32Array, LANES * pitch],
    powers: [Float32Array, LANES * pitch],
    work: [Float32Array, 3 * LANES * (size + 2)],
    weights: [Float32Array, size],
    table: [Float32Array, 2 * size],
    bands: [Int32Array, 2 * bandsHz.length],
  });
  const taper = hann(size);
  const scale = Math.sqrt(2 / (size * dot(taper, taper)));
  for (let i = 0; i < size; i++) weights[i] = scale * taper[i];
  table.set(twiddles(size));
  bands.set(bandsHz.flat().map((hz) => binFrom(hz, 1 / seconds)));

  const outputs = signals.map(() => newSamples(windows * bandsHz.length));
  for (let first = 0; first < signals.length; first += LANES) {
    const group = signals.slice(first, first + LANES);
    for (let done = 0; done < windows; done += BATCH) {
      const count = Math.min(BATCH, windows - done);
      const [samples, cells] = [(count - 1) * hop + size, count * bandsHz.length];
      loadRows(rows, pitch, group, done * hop, samples);
      kernel.call.transpose(rows.byteOffset, 4 * pitch, frames.byteOffset, samples, true);
      kernel.call.bandPowers(
        frames.byteOffset,
        hop,
        count,
        weights.byteOffset,
        size,
        !keepsMean,
        bands.byteOffset,
        bandsHz.length,
        table.byteOffset,
        work.byteOffset,
        powers.byteOffset,
      );
      kernel.call.transpose(rows.byteOffset, 4 * pitch, powers.byteOffset, cells, false);
      for (let lane = 0; lane < group.length; lane++)
        outputs[first + lane].set(rows.subarray(lane * pitch, lane * pitch + cells), done * bandsHz.length);
    }
  }
  return outputs;
}
