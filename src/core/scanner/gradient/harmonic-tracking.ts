/**
 * When the head moves, each slice harmonic changes in its own way for a moment. A notch would remove that,
 * and paroxysmal fast activity with it. So the change is first gauged at the harmonics above the EEG's
 * rhythms, and no more than a change of that size is taken from any harmonic.
 */
import { fftSize } from '../../dsp/fft.ts';
import { scannerKernel } from '../../kernels/scanner.ts';
import { clamp } from '../../stats/descriptive.ts';
import { selectQuantile } from '../../stats/select.ts';
import { emptyRows } from '../epochs.ts';
import { roomFor, RowMatrix, rowsOf, workFor } from './row-matrix.ts';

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
  // Frames half overlap, and start half a frame early so that every sample lies in two.
  const hop = size / 2;
  const frames = Math.ceil(residual.length / hop) + 1;
  const kernel = scannerKernel();
  const memory = kernel.scratch({
    ...workFor(frames, size),
    artefacts: rowsOf(frames, size),
    residuals: rowsOf(frames, size),
    padded: [Float32Array, frames * hop + roomFor(size)],
    taper: [Float32Array, roomFor(size)],
    sums: [Float64Array, frames * PROJECTIONS],
    gains: [Float32Array, 2 * frames],
  });
  const { padded, taper, gains } = memory;
  for (let i = 0; i < taper.length; i++) taper[i] = i < size ? Math.sin((Math.PI * (i + 0.5)) / size) : 0;
  const spectraOf = (signal: Float32Array, values: Float32Array): RowMatrix => {
    const rows = new RowMatrix(values.fill(0, frames * roomFor(size)), frames, size, memory);
    padded.fill(0).set(signal, hop);
    kernel.call.cutFrames(...rows.place, padded.byteOffset, hop, taper.byteOffset);
    rows.toSpectra();
    return rows;
  };
  const artefacts = spectraOf(artefact, memory.artefacts);
  const residuals = spectraOf(residual, memory.residuals);
  const binAt = (harmonic: number): number =>
    Math.min(size / 2 - DECOY_BINS, Math.max(DECOY_BINS, Math.round((harmonic * sliceHz * size) / rateHz)));
  const count = Math.floor((HIGHEST_SHARE * rateHz) / sliceHz);
  const edges = Array.from({ length: count + 1 }, (_, index) => binAt(index + 0.5));
  const harmonics = fitHarmonics(residuals, artefacts, sliceHz, edges, memory.sums);
  const changes = gaugedChanges(
    harmonics.filter(({ hz }) => hz >= LOWEST_GAUGE_HZ),
    frames,
  );
  if (!harmonics.some(({ lasting }) => lasting > 0) && !changes.some((change) => change > 0)) return;

  // The artefact's spectra become those of its change.
  const scale = (first: number, end: number): void =>
    kernel.call.scaleBins(...artefacts.place, first, end, gains.byteOffset);
  for (const harmonic of harmonics) {
    fillCorrections(gains, harmonic, changes);
    scale(harmonic.first, harmonic.end);
  }
  gains.fill(0);
  scale(0, edges[0]);
  scale(edges[count], size / 2 + 1);
  artefacts.toWaves();
  kernel.call.subtractFrames(...artefacts.place, padded.byteOffset, hop, taper.byteOffset);
  residual.set(padded.subarray(hop, hop + residual.length));
}

/** `edges` holds the bins that part each harmonic from the next. */
function fitHarmonics(
  residuals: RowMatrix,
  artefacts: RowMatrix,
  sliceHz: number,
  edges: readonly number[],
  sums: Float64Array,
): Harmonic[] {
  const [, count, pitch] = residuals.place;
  return edges.slice(1).map((end, index) => {
    const first = edges[index];
    const [from, against] = [residuals, artefacts].map(({ values }) => values.byteOffset + BIN_BYTES * first);
    scannerKernel().call.projectRows(
      from,
      against,
      count,
      pitch,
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
  const changes = new Float32Array(frames);
  for (let frame = 0; frame < frames; frame++) {
    let excess = 0;
    let precision = 0;
    for (const { powers, variances } of gauges) {
      excess += powers[frame] / variances[frame] - CHANCE_POWER;
      precision += 1 / variances[frame];
    }
    if (precision > LEAST_GAUGE_POWER) changes[frame] = Math.max(0, excess) / precision;
  }
  return changes;
}

/** For each frame, the part of the harmonic's gain to take away. It leaves the EEG's own level, and not a notch. */
function fillCorrections(
  gains: Float32Array,
  { real, imaginary, powers, variances, lasting }: Harmonic,
  changes: Float32Array,
): void {
  for (let frame = 0; frame < changes.length; frame++) {
    const seen = powers[frame];
    const excess = Math.min(ALLOWANCE * (changes[frame] + lasting), Math.max(0, seen - variances[frame]));
    const share = seen > 0 ? 1 - Math.sqrt(1 - excess / seen) : 0;
    gains[2 * frame] = share * real[frame];
    gains[2 * frame + 1] = share * imaginary[frame];
  }
}
