import { powerOfTwo, rfft } from './double-fft.ts';
import { FftBatch } from './fft.ts';

/** Blocks this many times the template's length waste little on overlap and stay in the cache. */
const BLOCK_TO_TEMPLATE = 6;
const SMALLEST_BLOCK = 512;

/**
 * Σ signal[i + k] · template[k] wherever the template fits, as NumPy's `correlate` in 'valid' mode, by
 * overlap-save. A NaN spoils its whole block, so pass one recorded segment at a time.
 */
export function correlate(signal: Float32Array, template: Float32Array): Float32Array {
  const output = new Float32Array(Math.max(0, signal.length - template.length + 1));
  const size = Math.max(SMALLEST_BLOCK, powerOfTwo(BLOCK_TO_TEMPLATE * template.length));
  const hop = size - template.length + 1;
  const conjugate = rfft(template, size).map((value, index) => (index % 2 === 0 ? value : -value));
  const blocks = Array.from({ length: Math.ceil(output.length / hop) }, (_, block) =>
    signal.subarray(block * hop, block * hop + size),
  );
  const batch = new FftBatch(size, conjugate.length);
  batch.weights.set(conjugate);
  batch.forEach(
    blocks,
    batch.frames,
    hop,
    () => batch.filter(),
    (result, block) => output.set(result.subarray(0, output.length - block * hop), block * hop),
  );
  return output;
}
