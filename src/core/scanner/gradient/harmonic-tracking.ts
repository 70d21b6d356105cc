/**
 * When the head moves, each slice harmonic changes in its own way for a moment. A notch would remove that,
 * and paroxysmal fast activity with it. So the change is first gauged at the harmonics above the EEG's
 * rhythms, and no more than a change of that size is taken from any harmonic.
 */
import { fftSize } from '../../dsp/fft.ts';
import { release } from '../../release.ts';
import { clamp, median } from '../../stats/descriptive.ts';
import { emptyRows } from '../epochs.ts';
import { toSpectra, toWaves } from './row-spectra.ts';

const FRAME_SECONDS = 1;
/** Of the sampling rate; the low-pass leaves little above it. */
const HIGHEST_SHARE = 0.4;
const LOWEST_GAUGE_HZ = 30;
/** The gauging harmonics must stand this far above the EEG in power. */
const LEAST_GAUGE_POWER = 100;
/** One harmonic may change by this many times the gauged variance. */
const ALLOWANCE = 20;
/**
 * A peak that stands on a harmonic for most of the run is no paroxysm, so that much may be taken as well:
 * above the alpha band, and up to a change of a twentieth.
 */
const LASTING = { lowestHz: 13.5, largestVariance: 0.05 ** 2 };
/** The EEG's level at a harmonic is read this many bins to each side of it. */
const DECOY_BINS = 3;
const MEDIAN_FRAMES = 400;

/** One harmonic, frame by frame: the complex gain of the artefact that best explains the residual. */
interface Harmonic {
  hz: number;
  first: number;
  end: number;
  real: Float32Array;
  imaginary: Float32Array;
  /** The gain's squared size. */
  powers: Float32Array;
  /** Of the gain, were the residual only EEG. */
  variances: Float32Array;
  /** The variance of the gain that is there all the time. */
  lasting: number;
}

/** Works on the residual in place. */
export function subtractHarmonicChanges(
  residual: Float32Array,
  artefact: Float32Array,
  rateHz: number,
  sliceHz: number,
): void {
  const size = fftSize(FRAME_SECONDS * rateHz);
  const taper = Float32Array.from({ length: size }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / size));
  const [residuals, artefacts] = [residual, artefact].map((signal) => framesOf(signal, taper));
  toSpectra([...residuals, ...artefacts], size);
  const binAt = (harmonic: number): number =>
    Math.min(size / 2 - DECOY_BINS, Math.max(DECOY_BINS, Math.round((harmonic * sliceHz * size) / rateHz)));
  const harmonics = Array.from({ length: Math.floor((HIGHEST_SHARE * rateHz) / sliceHz) }, (_, index) =>
    fitHarmonic(residuals, artefacts, (index + 1) * sliceHz, binAt(index + 0.5), binAt(index + 1.5)),
  );
  const changes = gaugedChanges(
    harmonics.filter(({ hz }) => hz >= LOWEST_GAUGE_HZ),
    residuals.length,
  );
  const isLasting = harmonics.some(({ lasting }) => lasting > 0);
  const frames = [...changes.keys()].filter((frame) => isLasting || changes[frame] > 0);
  const corrections = frames.map((frame) => correctionOf(artefacts[frame], harmonics, frame, changes[frame]));
  toWaves(corrections, size);
  corrections.forEach((values, index) => {
    const start = ((frames[index] - 1) * size) >> 1;
    const end = Math.min(size, residual.length - start);
    for (let i = Math.max(0, -start); i < end; i++) residual[start + i] -= taper[i] * values[i];
  });
  release(residuals[0], artefacts[0]);
}

/** Half-overlapping, and starting half a frame early so that every sample lies in two. */
function framesOf(signal: Float32Array, taper: Float32Array): Float32Array[] {
  const size = taper.length;
  const frames = emptyRows(Math.ceil((2 * signal.length) / size) + 1, size + 2);
  for (let frame = 0; frame < frames.length; frame++) {
    const values = frames[frame];
    const start = ((frame - 1) * size) >> 1;
    const end = Math.min(size, signal.length - start);
    for (let i = Math.max(0, -start); i < end; i++) values[i] = taper[i] * signal[start + i];
  }
  return frames;
}

function fitHarmonic(
  residuals: readonly Float32Array[],
  artefacts: readonly Float32Array[],
  hz: number,
  first: number,
  end: number,
): Harmonic {
  const [real, imaginary, powers, decoys] = [0, 0, 0, 0].map(() => new Float32Array(residuals.length));
  const sums = new Float64Array(6);
  for (let frame = 0; frame < residuals.length; frame++) {
    const energy = projections(residuals[frame], artefacts[frame], 2 * first, 2 * end, sums);
    real[frame] = sums[0] / energy;
    imaginary[frame] = sums[1] / energy;
    powers[frame] = (sums[0] * sums[0] + sums[1] * sums[1]) / (energy * energy);
    decoys[frame] = (sums[2] ** 2 + sums[3] ** 2 + sums[4] ** 2 + sums[5] ** 2) / (2 * energy * energy);
  }
  // A spike or muscle raises the decoys too, and is then left alone.
  const usual = 1.2 * sampledMedian(decoys) + 1e-12;
  const variances = decoys.map((power) => Math.max(usual, power / 2));
  const excess = sampledMedian(powers) / Math.LN2 - 1.3 * usual;
  const lasting = hz < LASTING.lowestHz ? 0 : clamp(excess, 0, LASTING.largestVariance);
  return { hz, first, end, real, imaginary, powers, variances, lasting };
}

function sampledMedian(values: Float32Array): number {
  const stride = Math.ceil(values.length / MEDIAN_FRAMES);
  return median(Array.from({ length: Math.ceil(values.length / stride) }, (_, i) => values[i * stride]));
}

/** Gives the artefact's energy. `sums` takes its complex product with the residual, and then with both decoys. */
function projections(r: Float32Array, a: Float32Array, from: number, to: number, sums: Float64Array): number {
  let energy = 1e-9;
  for (let i = from; i < to; i++) energy += a[i] * a[i];
  for (let place = 0; place < 3; place++) {
    const away = 2 * DECOY_BINS * (place === 2 ? -1 : place);
    let re = 0;
    let im = 0;
    for (let i = from; i < to; i += 2) {
      re += r[i + away] * a[i] + r[i + 1 + away] * a[i + 1];
      im += r[i + 1 + away] * a[i] - r[i + away] * a[i + 1];
    }
    sums[2 * place] = re;
    sums[2 * place + 1] = im;
  }
  return energy;
}

/** For each frame, the variance of the artefact's relative change beyond what the EEG accounts for. */
function gaugedChanges(gauges: readonly Harmonic[], frames: number): Float32Array {
  return new Float32Array(frames).map((_, frame) => {
    let [excess, precision] = [0, 0];
    for (const { powers, variances } of gauges) {
      excess += powers[frame] / variances[frame] - 1.5;
      precision += 1 / variances[frame];
    }
    return precision > LEAST_GAUGE_POWER ? Math.max(0, excess) / precision : 0;
  });
}

/** Turns the artefact's spectrum into that of its change. It leaves the EEG's own level, and not a notch. */
function correctionOf(
  spectrum: Float32Array,
  harmonics: readonly Harmonic[],
  frame: number,
  change: number,
): Float32Array {
  for (const { first, end, real, imaginary, powers, variances, lasting } of harmonics) {
    const seen = powers[frame];
    const excess = Math.min(ALLOWANCE * (change + lasting), Math.max(0, seen - variances[frame]));
    const share = seen > 0 ? 1 - Math.sqrt(1 - excess / seen) : 0;
    const re = share * real[frame];
    const im = share * imaginary[frame];
    for (let i = 2 * first; i < 2 * end; i += 2) {
      const x = spectrum[i];
      spectrum[i] = re * x - im * spectrum[i + 1];
      spectrum[i + 1] = re * spectrum[i + 1] + im * x;
    }
  }
  return spectrum.fill(0, 0, 2 * harmonics[0].first).fill(0, 2 * harmonics.at(-1)!.end);
}
