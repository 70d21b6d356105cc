/** One-off transforms in double precision, by fft.js. Work on every block of a recording goes through `fft.ts`. */
import FFT from 'fft.js';

/** The smallest size from `atLeast` up that these transforms take. */
export function powerOfTwo(atLeast: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(atLeast)));
}

/** As NumPy's `rfft`: the real and imaginary part of size/2 + 1 bins in turn. */
export function rfft(signal: ArrayLike<number>, size: number): Float64Array {
  const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
  padded.set(signal);
  new FFT(size).realTransform(spectrum, padded);
  return spectrum.subarray(0, size + 2);
}

/** The first size/2 + 1 samples of the signal whose bins are all real, such as a power spectrum. It is even. */
export function evenSignalOf(valueAt: (bin: number) => number, size: number): Float64Array {
  // For a real and even spectrum, the inverse transform is the forward one over its size.
  const spectrum = new Float64Array(size).map((_, bin) => valueAt(Math.min(bin, size - bin)));
  const signal = rfft(spectrum, size);
  return new Float64Array(size / 2 + 1).map((_, sample) => signal[2 * sample] / size);
}
