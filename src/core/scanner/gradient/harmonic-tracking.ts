/**
 * When the head moves, each slice harmonic changes in its own way for a moment. A notch would remove that,
 * and paroxysmal fast activity with it. So the change is first gauged at the harmonics above the EEG's
 * rhythms, and no more than a change of that size is taken from any harmonic.
 */
import { scannerKernel } from '../../kernels/scanner.ts';
import { clamp, quantileOfSorted } from '../../stats/descriptive.ts';
import type { RowMatrix } from './row-matrix.ts';
import { FRAME_VALUES, type RunMemory } from './run-memory.ts';

// Sizes without another source were tuned on a real artefact (one ECG channel, 14 min) and on the simulator.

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

/** Works on the run's signal, from which the artefact has been subtracted. */
export function subtractHarmonicChanges(memory: RunMemory, rateHz: number, sliceHz: number): void {
  const { call } = scannerKernel();
  const { frames, taps: taper, frameValues: gains } = memory;
  const { size } = frames;
  const hop = size / 2;
  const firstFrame = (samples: Float32Array): number => samples.byteOffset - hop * samples.BYTES_PER_ELEMENT;
  for (let i = 0; i < taper.length; i++) taper[i] = i < size ? Math.sin((Math.PI * (i + 0.5)) / size) : 0;
  const [artefacts, residuals] = [memory.artefact, memory.signal].map((samples, index) => {
    const rows = memory.matrixIn(memory.regions[index], frames);
    memory.fillMargins(samples, 0);
    call.cutFrames(...rows.place, firstFrame(samples), hop, taper.byteOffset);
    rows.toSpectra();
    return rows;
  });
  const binAt = (harmonic: number): number =>
    Math.min(size / 2 - DECOY_BINS, Math.max(DECOY_BINS, Math.round((harmonic * sliceHz * size) / rateHz)));
  const count = Math.floor((HIGHEST_SHARE * rateHz) / sliceHz);
  const edges = Array.from({ length: count + 1 }, (_, index) => binAt(index + 0.5));
  const harmonics = fitHarmonics(residuals, artefacts, sliceHz, edges, memory.frameValues);
  const changes = gaugedChanges(
    harmonics.filter(({ hz }) => hz >= LOWEST_GAUGE_HZ),
    frames.count,
  );
  if (!harmonics.some(({ lasting }) => lasting > 0) && !changes.some((change) => change > 0)) return;

  // The artefact's spectra become those of its change.
  const scale = (first: number, end: number): void =>
    call.scaleBins(...artefacts.place, first, end, gains.byteOffset);
  for (const harmonic of harmonics) {
    fillCorrections(gains, harmonic, changes);
    scale(harmonic.first, harmonic.end);
  }
  gains.fill(0);
  scale(0, edges[0]);
  scale(edges[count], size / 2 + 1);
  artefacts.toWaves();
  call.subtractFrames(...artefacts.place, firstFrame(memory.signal), hop, taper.byteOffset);
}

/** `edges` holds the bins that part each harmonic from the next. */
function fitHarmonics(
  residuals: RowMatrix,
  artefacts: RowMatrix,
  sliceHz: number,
  edges: readonly number[],
  fits: Float32Array,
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
      fits.byteOffset,
    );
    return { first, end, ...gainsFrom(fits.slice(), (index + 1) * sliceHz) };
  });
}

function gainsFrom(fits: Float32Array, hz: number): Omit<Harmonic, 'first' | 'end'> {
  const frames = fits.length / FRAME_VALUES;
  const [real, imaginary, powers, variances] = [0, 1, 2, 3].map((row) =>
    fits.subarray(row * frames, (row + 1) * frames),
  );
  const usual = DECOY_MEAN_OVER_MEDIAN * medianOf(variances) + 1e-12;
  floorDecoys(variances, usual);
  const excess = medianOf(powers) / Math.LN2 - LASTING.margin * usual;
  const lasting = hz < LASTING.lowestHz ? 0 : clamp(excess, 0, LASTING.largestVariance);
  return { hz, real, imaginary, powers, variances, lasting };
}

/** A spike or muscle raises the decoys too, and is then left alone. */
function floorDecoys(variances: Float32Array, usual: number): void {
  for (let frame = 0; frame < variances.length; frame++)
    variances[frame] = Math.max(usual, OWN_DECOY_SHARE * variances[frame]);
}

/** The engine's own sort needs no compiling, which here costs more than selecting would save. */
function medianOf(values: Float32Array): number {
  return quantileOfSorted(values.toSorted(), 0.5);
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
