import { newSamples } from '../release.ts';
import { dot } from '../stats/descriptive.ts';
import { FftBatch, fftSize, LANES } from './fft.ts';

/** One-sided power density in µV²/Hz; bin k lies at k × `stepHz`. */
export interface Spectrum {
  stepHz: number;
  density: Float32Array;
}

let lastHann = new Float32Array();

/** The periodic form, as SciPy uses for spectra. The array is shared: do not change it. */
export function hann(length: number): Float32Array {
  if (lastHann.length !== length)
    lastHann = new Float32Array(length).map((_, index) => Math.sin((Math.PI * index) / length) ** 2);
  return lastHann;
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
  return densities.map((density) => ({ stepHz: rateHz / size, density: oneSided(density) }));
}

/** For each signal, the mean of the `periodograms` of `length` samples from each of `starts`, which hold no NaN. */
export function meanDensities(
  signals: readonly Float32Array[],
  rateHz: number,
  starts: readonly number[],
  length: number,
): Float32Array[] {
  const batch = new FftBatch(fftSize(length), length);
  const { call, frames, kept, totals, weights, bins } = batch;
  weights.set(hann(length));
  const scale = 2 / (rateHz * dot(weights, weights) * starts.length);
  const all = newSamples(signals.length * bins);
  for (let first = 0; first < signals.length; first += LANES) {
    const lanes = Math.min(LANES, signals.length - first);
    totals.fill(0);
    for (const start of starts) {
      for (let lane = 0; lane < lanes; lane++) {
        const signal = signals[first + lane];
        for (let i = 0; i < length; i++) kept[LANES * i + lane] = signal[start + i];
      }
      if (length < 2 * (bins - 1)) frames.fill(0, LANES * length);
      call.taper(kept.byteOffset, frames.byteOffset, weights.byteOffset, length);
      call.addPower(batch.forward(), totals.byteOffset, bins, scale);
    }
    for (let lane = 0; lane < lanes; lane++)
      for (let bin = 0; bin < bins; bin++) all[(first + lane) * bins + bin] = totals[LANES * bin + lane];
  }
  return signals.map((_, row) => oneSided(all.subarray(row * bins, (row + 1) * bins)));
}

/** The first and the last bin have no negative frequency to stand for. */
function oneSided(density: Float32Array): Float32Array {
  density[0] /= 2;
  density[density.length - 1] /= 2;
  return density;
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

/** The first bin at or above a frequency. The allowance keeps one exactly on it from being moved by rounding. */
export function binFrom(hz: number, stepHz: number): number {
  return Math.max(0, Math.ceil(hz / stepHz - 1e-9));
}

/** The power in µV² of the bins from `lowHz` up to, but not including, `highHz`. */
export function bandPower({ stepHz, density }: Spectrum, lowHz: number, highHz: number): number {
  const end = Math.min(density.length, binFrom(highHz, stepHz));
  let total = 0;
  for (let bin = binFrom(lowHz, stepHz); bin < end; bin++) total += density[bin];
  return total * stepHz;
}
