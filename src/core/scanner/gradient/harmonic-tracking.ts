/**
 * When the head moves, each slice harmonic changes in its own way for a moment. A notch would remove that,
 * and paroxysmal fast activity with it. So the change is first gauged at the harmonics above the EEG's
 * rhythms, and no more than a change of that size is taken from any harmonic.
 */
import { fftSize } from '../../dsp/fft.ts';
import { loadRows, roomFor, scannerKernel } from '../../kernels/scanner.ts';
import { release } from '../../release.ts';
import { clamp } from '../../stats/descriptive.ts';
import { selectQuantile } from '../../stats/select.ts';
import { emptyRows, type Rows } from '../epochs.ts';
import { toSpectra, toWaves } from './row-spectra.ts';

// Sizes without another source were tuned on a real artefact (one ECG channel, 14 min) and on the simulator.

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
 * above the alpha band, by as much as it exceeds `margin` times the EEG, and up to a change of a twentieth.
 */
const LASTING = { lowestHz: 13.5, margin: 1.3, largestVariance: 0.05 ** 2 };
/** The EEG's level at a harmonic is read this many bins to each side of it. */
const DECOY_BINS = 3;
/** The mean of two exponential powers has a median of 0.84 of its mean. */
const DECOY_MEAN_OVER_MEDIAN = 1.2;
/** A frame's own decoys count at this share, so that only a clear rise, and not chance, lifts its EEG level. */
const OWN_DECOY_SHARE = 0.5;
/** The EEG alone gives a gain whose power is one variance; only what exceeds this many counts as change. */
const CHANCE_POWER = 1.5;
const MEDIAN_FRAMES = 400;
/** For each frame: the artefact's energy, and its complex product with the residual and with both decoys. */
const PROJECTIONS = 7;
const BIN_BYTES = 2 * Float32Array.BYTES_PER_ELEMENT;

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
  const count = Math.floor((HIGHEST_SHARE * rateHz) / sliceHz);
  const edges = Array.from({ length: count + 1 }, (_, index) => binAt(index + 0.5));
  const harmonics = fitHarmonics(residuals, artefacts, sliceHz, edges);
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

/** `edges` holds the bins that part each harmonic from the next. */
function fitHarmonics(
  residuals: Rows,
  artefacts: Rows,
  sliceHz: number,
  edges: readonly number[],
): Harmonic[] {
  const kernel = scannerKernel();
  const [count, room] = [residuals.length, roomFor(residuals)];
  const { seen, expected, sums } = kernel.scratch({
    seen: [Float32Array, count * room],
    expected: [Float32Array, count * room],
    sums: [Float64Array, count * PROJECTIONS],
  });
  loadRows(residuals, seen);
  loadRows(artefacts, expected);
  return edges.slice(1).map((end, index) => {
    const first = edges[index];
    const [from, against] = [seen, expected].map(({ byteOffset }) => byteOffset + BIN_BYTES * first);
    kernel.call.projectRows(
      from,
      against,
      count,
      4 * room,
      end - first,
      BIN_BYTES * DECOY_BINS,
      sums.byteOffset,
    );
    return { first, end, ...gainsFrom(sums, (index + 1) * sliceHz) };
  });
}

function gainsFrom(sums: Float64Array, hz: number): Omit<Harmonic, 'first' | 'end'> {
  const frames = sums.length / PROJECTIONS;
  const [real, imaginary, powers, variances] = emptyRows(4, frames);
  for (let frame = 0, at = 0; frame < frames; frame++, at += PROJECTIONS) {
    const scale = 1 / (sums[at] + 1e-9);
    real[frame] = sums[at + 1] * scale;
    imaginary[frame] = sums[at + 2] * scale;
    powers[frame] = (sums[at + 1] ** 2 + sums[at + 2] ** 2) * scale * scale;
    const decoys = sums[at + 3] ** 2 + sums[at + 4] ** 2 + sums[at + 5] ** 2 + sums[at + 6] ** 2;
    variances[frame] = (decoys / 2) * scale * scale;
  }
  const usual = DECOY_MEAN_OVER_MEDIAN * sampledMedian(variances) + 1e-12;
  // A spike or muscle raises the decoys too, and is then left alone.
  for (let frame = 0; frame < frames; frame++)
    variances[frame] = Math.max(usual, OWN_DECOY_SHARE * variances[frame]);
  const excess = sampledMedian(powers) / Math.LN2 - LASTING.margin * usual;
  const lasting = hz < LASTING.lowestHz ? 0 : clamp(excess, 0, LASTING.largestVariance);
  return { hz, real, imaginary, powers, variances, lasting };
}

function sampledMedian(values: Float32Array): number {
  const stride = Math.ceil(values.length / MEDIAN_FRAMES);
  const sample = new Float32Array(Math.ceil(values.length / stride));
  for (let i = 0; i < sample.length; i++) sample[i] = values[i * stride];
  return selectQuantile(sample, 0.5);
}

/** For each frame, the variance of the artefact's relative change beyond what the EEG accounts for. */
function gaugedChanges(gauges: readonly Harmonic[], frames: number): Float32Array {
  return new Float32Array(frames).map((_, frame) => {
    let [excess, precision] = [0, 0];
    for (const { powers, variances } of gauges) {
      excess += powers[frame] / variances[frame] - CHANCE_POWER;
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
