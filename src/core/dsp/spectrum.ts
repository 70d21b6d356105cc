import { dot } from '../stats/descriptive.ts';
import { FftBatch, fftSize } from './fft.ts';

/** One-sided power density in µV²/Hz; bin k lies at k × `stepHz`. */
export interface Spectrum {
  stepHz: number;
  density: Float32Array;
}

/** The periodic form, as SciPy uses for spectra. */
export function hann(length: number): Float32Array {
  return new Float32Array(length).map((_, index) => Math.sin((Math.PI * index) / length) ** 2);
}

/**
 * The spectrum of each frame, less its mean. Frames are of one length, padded to `fftSize`. With several tapers
 * the estimates are averaged, which is the multitaper method.
 */
export function periodograms(
  frames: readonly Float32Array[],
  rateHz: number,
  tapers: readonly Float32Array[] = [hann(frames[0]?.length ?? 0)],
): Spectrum[] {
  const { length } = tapers[0];
  const size = fftSize(length);
  const batch = new FftBatch(size, tapers.length * length);
  const { call, kept, totals, weights, bins } = batch;
  tapers.forEach((taper, index) => weights.set(taper, index * length));
  const scales = tapers.map((taper) => 2 / (rateHz * dot(taper, taper) * tapers.length));
  const densities = batch.map(frames, kept, bins, () => {
    totals.fill(0);
    scales.forEach((scale, index) => {
      batch.frames.fill(0, 4 * length);
      call.taper(kept.byteOffset, batch.frames.byteOffset, weights.byteOffset + 4 * index * length, length);
      call.addPower(batch.forward(), totals.byteOffset, bins, scale);
    });
    return totals.byteOffset;
  });
  return densities.map((density) => {
    // These two bins have no negative frequency to stand for.
    density[0] /= 2;
    density[bins - 1] /= 2;
    return { stepHz: rateHz / size, density };
  });
}

/** Column i is the Hann window that starts at i × `hopSeconds`. A window that holds a NaN is all NaN. */
export function spectrogram(
  signal: Float32Array,
  rateHz: number,
  windowSeconds: number,
  hopSeconds: number,
): Spectrum[] {
  const length = Math.round(windowSeconds * rateHz);
  const frames: Float32Array[] = [];
  for (
    let start = 0;
    start + length <= signal.length;
    start = Math.round(frames.length * hopSeconds * rateHz)
  ) {
    frames.push(signal.subarray(start, start + length));
  }
  return periodograms(frames, rateHz);
}

/** The mean of spectra of one shape, leaving out those that are NaN. It has no bins when none is left. */
export function meanSpectrum(spectra: readonly Spectrum[]): Spectrum {
  const valid = spectra.filter(({ density }) => !Number.isNaN(density[0]));
  const totals = new Float64Array(valid[0]?.density.length ?? 0);
  for (const { density } of valid) addTo(totals, density);
  return {
    stepHz: spectra[0]?.stepHz ?? NaN,
    density: new Float32Array(totals.map((total) => total / valid.length)),
  };
}

function addTo(totals: Float64Array, values: Float32Array): void {
  for (let bin = 0; bin < totals.length; bin++) totals[bin] += values[bin];
}

/** Welch's method with half-overlapping Hann windows, as SciPy's default. */
export function welch(signal: Float32Array, rateHz: number, windowSeconds: number): Spectrum {
  return meanSpectrum(spectrogram(signal, rateHz, windowSeconds, windowSeconds / 2));
}

/** The power in µV² of the bins from `lowHz` up to, but not including, `highHz`. */
export function bandPower({ stepHz, density }: Spectrum, lowHz: number, highHz: number): number {
  // The allowance keeps a bin that lies exactly on an edge from being moved by rounding.
  const firstFrom = (hz: number): number => Math.max(0, Math.ceil(hz / stepHz - 1e-9));
  const end = Math.min(density.length, firstFrom(highHz));
  let total = 0;
  for (let bin = firstFrom(lowHz); bin < end; bin++) total += density[bin];
  return total * stepHz;
}
