/**
 * Analytic signals, as SciPy's `hilbert` after padding with zeros to `fftSize`. Signals are of one length. The
 * ends are unreliable for a few cycles of the lowest frequency present, so read with a margin.
 */
import { FftBatch, fftSize } from './fft.ts';

/** The imaginary part of each analytic signal; the real part is the signal itself. */
export function hilbertTransforms(signals: readonly Float32Array[]): Float32Array[] {
  const length = signals[0]?.length ?? 0;
  const batch = quarterTurn(length);
  return batch.map(signals, batch.frames, length, () => batch.filter());
}

/** The magnitude of each analytic signal. */
export function envelopes(signals: readonly Float32Array[]): Float32Array[] {
  const length = signals[0]?.length ?? 0;
  const batch = quarterTurn(length);
  return batch.map(signals, batch.kept, length, () => {
    batch.frames.set(batch.kept);
    const turned = batch.filter();
    batch.call.magnitudes(batch.kept.byteOffset, turned, length);
    return turned;
  });
}

/** A filter whose gain is −i, but 0 at 0 Hz and at half the sampling rate. */
function quarterTurn(length: number): FftBatch {
  const size = fftSize(length);
  const batch = new FftBatch(size, size + 2);
  batch.weights.fill(0);
  for (let bin = 1; bin < size / 2; bin++) batch.weights[2 * bin + 1] = -1;
  return batch;
}
