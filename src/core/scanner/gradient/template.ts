/**
 * The gradient artefact of each volume, from the spectra of all volumes (real and imaginary part of each
 * harmonic of 1/TR in turn). A plain sliding average has one length for all frequencies, too short for the
 * EEG band, where it copies EEG into its neighbours, and too long for the slice harmonics, which change.
 */
import { loadRows, roomFor, scannerKernel, unloadRows } from '../../kernels/scanner.ts';
import { clamp, mean, sum } from '../../stats/descriptive.ts';
import { selectQuantile } from '../../stats/select.ts';
import { addScaled, believedShare, meanRow, quietWeights, regress, type Rows } from '../epochs.ts';
import { shapeChanges } from './head-movements.ts';
import { subtractSlidingMeans } from './sliding-harmonics.ts';

interface TemplateOptions {
  /** The middle of three lengths of sliding average. */
  averagedVolumes: number;
  /** Where each volume starts between two samples of the original recording, from 0 to 1. */
  samplePhases: readonly number[];
}

/** Harmonics this many times the EEG's power are followed from volume to volume. */
const STRONG_POWER = 4;
const WINDOW_SCALES = [4, 1, 0.2];
const NOISE_PAIRS = 48;
/** An alias is believed only where its power is this many times what the EEG would give. */
const ALIAS_CAUTION = 3;
/**
 * The same for the mean volume. At 1, a third of the EEG's own mean passes for artefact, which in a run of seven
 * volumes took a tenth of each planted discharge. Chosen on that real run.
 */
const TEMPLATE_CAUTION = 4;
/** And for a volume's departure from the mean size. */
const SIZE_CAUTION = 2;
/** What lay around once and twice the sampling rate; amplifiers pass next to nothing higher. */
const ALIAS_FOLDS = [1, 2];
/** Four regressors on fewer volumes would fit the EEG. */
const FEWEST_ALIAS_VOLUMES = 20;
/** A tenth of what freely drifting clocks give. Below it they are in step, and the alias is part of the mean. */
const LEAST_PHASE_VARIANCE = 0.05;
/** Of the median harmonic's. */
const LEAST_VARIANCE_SHARE = 0.05;

/** Subtracts the artefact from the spectra in place, and returns the volumes at which its shape changed. */
export function subtractTemplates(spectra: Rows, options: TemplateOptions): number[] {
  const variances = eegVariances(spectra);
  const precision = variances.map((variance) => 1 / variance);
  const changes = shapeChanges(spectra, precision);
  const bounds = [0, ...changes, spectra.length];
  const stretches = bounds.slice(1).map((end, index) => [bounds[index], end] as const);
  const strongest = new Float32Array(variances.length);
  const weights = stretches.flatMap(([first, end]) => {
    const steady = subtractSteady(spectra.slice(first, end), variances, precision);
    steady.template.forEach((value, i) => (strongest[i] = Math.max(strongest[i], value * value)));
    return steady.weights;
  });
  subtractAliases(spectra, weights, options.samplePhases, variances);
  const strong = [...variances.keys()].filter(
    (i) => i % 2 === 0 && strongest[i] + strongest[i + 1] > 2 * STRONG_POWER * variances[i],
  );
  const lengths = WINDOW_SCALES.map((scale) => Math.max(3, Math.round(scale * options.averagedVolumes) | 1));
  subtractSlidingMeans(spectra, strong, weights, stretches, lengths);
  return changes;
}

/** Allen's own average: of `count` volumes, each in full, with the volume itself. It notices no change of shape. */
export function subtractPlainMeans(spectra: Rows, count: number): [] {
  const originals = spectra.map((row) => row.slice());
  spectra.forEach((row, v) => {
    const first = clamp(v - (count >> 1), 0, Math.max(0, spectra.length - count));
    addScaled(row, meanRow(originals.slice(first, first + count)), -1);
  });
  return [];
}

/** From differences of successive volumes, in which the artefact cancels. */
function eegVariances(spectra: Rows): Float32Array {
  const pairs = Math.min(NOISE_PAIRS, spectra.length - 1);
  const firsts = Array.from({ length: pairs }, (_, pair) =>
    Math.floor((pair * (spectra.length - 1)) / pairs),
  );
  const variances = new Float32Array(spectra[0].length);
  const powers = new Float32Array(pairs);
  const middle = (pairs >> 1) / Math.max(1, pairs - 1);
  for (let i = 0; i < variances.length; i += 2) {
    for (let pair = 0; pair < pairs; pair++) {
      const [a, b] = [spectra[firsts[pair]], spectra[firsts[pair] + 1]];
      powers[pair] = (a[i] - b[i]) ** 2 + (a[i + 1] - b[i + 1]) ** 2;
    }
    // The power of a complex difference is exponential with a mean of four variances.
    variances[i] = variances[i + 1] = selectQuantile(powers, middle) / (4 * Math.LN2);
  }
  // Above the low-pass there is only rounding error, which must not count as evidence.
  const floor = LEAST_VARIANCE_SHARE * variances.toSorted()[variances.length >> 1] + 1e-6;
  return variances.map((variance) => Math.max(variance, floor));
}

/** Subtracts the mean of volumes of one shape, scaled to fit each. */
function subtractSteady(
  rows: Rows,
  variances: Float32Array,
  precision: Float32Array,
): { template: Float32Array; weights: number[] } {
  const rough = meanRow(rows);
  const fits = rows.map((row) => fitSize(row, rough, precision));
  const weights = quietWeights(fits.map(({ misfit }) => misfit));
  const template = regress(rows, weights);
  const count = sum(weights);
  keepBelieved(template, variances, TEMPLATE_CAUTION / count);
  const meanSize = sum(fits.map(({ size }, v) => size * weights[v])) / count || 1;
  rows.forEach((row, v) => {
    const change = fits[v].size / meanSize - 1;
    addScaled(row, template, -1 - change * believedShare(change ** 2, SIZE_CAUTION * fits[v].sizeVariance));
  });
  return { template, weights };
}

function fitSize(
  row: Float32Array,
  template: Float32Array,
  precision: Float32Array,
): { size: number; sizeVariance: number; misfit: number } {
  let own = 0;
  let cross = 0;
  let energy = 1e-9;
  for (let i = 0; i < row.length; i++) {
    const weighted = precision[i] * template[i];
    own += precision[i] * row[i] * row[i];
    cross += weighted * row[i];
    energy += weighted * template[i];
  }
  const misfit = Math.max(0, own - (cross * cross) / energy) / row.length;
  return { size: cross / energy, sizeVariance: misfit / energy, misfit };
}

/**
 * Whatever the amplifier let through above half its rate folds down with a phase that depends on where the
 * volume starts between two samples. No alignment undoes that, but it is a known regressor.
 */
function subtractAliases(
  rows: Rows,
  weights: readonly number[],
  phases: readonly number[],
  variances: Float32Array,
): void {
  if (rows.length < FEWEST_ALIAS_VOLUMES) return;
  const kernel = scannerKernel();
  const [count, room] = [rows.length, roomFor(rows)];
  const { matrix, factors, waveform } = kernel.scratch({
    matrix: [Float32Array, count * room],
    factors: [Float32Array, count],
    waveform: [Float32Array, room],
  });
  const places = [matrix.byteOffset, count, 4 * room, factors.byteOffset, waveform.byteOffset] as const;
  loadRows(rows, matrix);
  for (const fold of ALIAS_FOLDS) {
    for (const wave of [Math.cos, Math.sin]) {
      const raw = phases.map((phase) => wave(2 * Math.PI * fold * phase));
      const centre = mean(raw);
      const scores = raw.map((score) => score - centre);
      const energy = sum(scores.map((score, v) => weights[v] * score * score));
      if (energy < LEAST_PHASE_VARIANCE * count) continue;
      factors.set(scores.map((score, v) => (weights[v] * score) / energy));
      kernel.call.combineRows(...places);
      keepBelieved(waveform, variances, ALIAS_CAUTION / energy);
      factors.set(scores);
      kernel.call.subtractFromRows(...places);
    }
  }
  unloadRows(matrix, rows);
}

/** Shrinks each harmonic by what the EEG would have put there, at `noiseShare` of its power in one volume. */
function keepBelieved(spectrum: Float32Array, variances: Float32Array, noiseShare: number): void {
  for (let i = 0; i < variances.length; i += 2) {
    const share = believedShare(spectrum[i] ** 2 + spectrum[i + 1] ** 2, 2 * variances[i] * noiseShare);
    spectrum[i] *= share;
    spectrum[i + 1] *= share;
  }
}
