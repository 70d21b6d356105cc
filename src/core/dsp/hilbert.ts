import { FftBatch, fftSize } from './fft.ts';

/**
 * The imaginary part of each analytic signal, as SciPy's `hilbert` after padding with zeros to `fftSize`; the
 * real part is the signal itself. Signals are of one length. The ends are unreliable for a few cycles of the
 * lowest frequency present, so read with a margin.
 */
export function hilbertTransforms(signals: readonly Float32Array[]): Float32Array[] {
  const length = signals[0]?.length ?? 0;
  const size = fftSize(length);
  const batch = new FftBatch(size, size + 2);
  // A gain of −i, but 0 at 0 Hz and at half the sampling rate.
  batch.weights.fill(0);
  for (let bin = 1; bin < size / 2; bin++) batch.weights[2 * bin + 1] = -1;
  return batch.map(signals, batch.frames, length, () => batch.filter());
}
