/**
 * The gradient artefact of each volume, from the spectra of all volumes (real and imaginary part of each
 * harmonic of 1/TR in turn). A plain sliding average has one length for all frequencies, too short for the
 * EEG band, where it copies EEG into its neighbours, and too long for the slice harmonics, which change.
 */
import { scannerKernel } from '../../kernels/scanner.ts';
import { clamp, dot, mean, sum } from '../../stats/descriptive.ts';
import { addScaled, believedShare, meanRow, quietWeights, type Rows } from '../epochs.ts';
import { shapeChanges } from './head-movements.ts';
import type { RowMatrix } from './row-matrix.ts';
import { subtractSlidingMeans } from './sliding-harmonics.ts';
import type { RunMemory } from './run-memory.ts';

interface TemplateOptions {
  /** The middle of three lengths of sliding average. */
  averagedVolumes: number;
  /** Where each volume starts between two samples of the original recording, from 0 to 1. */
  samplePhases: readonly number[];
}

/** Harmonics this many times the EEG's power are followed from volume to volume. */
const STRONG_POWER = 4;
const WINDOW_SCALES = [4, 1, 0.2];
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

/** Subtracts the artefact from the volumes' spectra in place, and returns the volumes at which its shape changed. */
export function subtractTemplates(spectra: RowMatrix, memory: RunMemory, options: TemplateOptions): number[] {
  const { precision, waveform } = memory;
  const variances = eegVariances(spectra, memory);
  precision.fill(0).set(variances.map((variance) => 1 / variance));
  const changes = shapeChanges(spectra, precision);
  const bounds = [0, ...changes, spectra.count];
  const stretches = bounds.slice(1).map((end, index) => [bounds[index], end] as const);
  const strongest = new Float32Array(variances.length);
  const weights = stretches.flatMap(([first, end]) => {
    const own = subtractSteady(spectra.part(first, end), variances, memory);
    for (let i = 0; i < strongest.length; i++) strongest[i] = Math.max(strongest[i], waveform[i] ** 2);
    return own;
  });
  subtractAliases(spectra, weights, options.samplePhases, variances, waveform);
  const strong = [...variances.keys()].filter(
    (i) => i % 2 === 0 && strongest[i] + strongest[i + 1] > 2 * STRONG_POWER * variances[i],
  );
  const lengths = WINDOW_SCALES.map((scale) => Math.max(3, Math.round(scale * options.averagedVolumes) | 1));
  subtractSlidingMeans(spectra, memory, strong, weights, stretches, lengths);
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
function eegVariances(spectra: RowMatrix, { pairs, pairPowers, waveform }: RunMemory): Float32Array {
  const [rows, count, pitch] = spectra.place;
  pairs.set(pairs.map((_, pair) => pitch * Math.floor((pair * (count - 1)) / pairs.length)));
  scannerKernel().call.medianStepPowers(
    rows,
    pitch,
    pairs.byteOffset,
    pairs.length,
    waveform.byteOffset,
    pairPowers.byteOffset,
  );
  // The power of a complex difference is exponential with a mean of four variances.
  const variances = waveform.subarray(0, spectra.size + 2).map((power) => power / (4 * Math.LN2));
  // Above the low-pass there is only rounding error, which must not count as evidence.
  const floor = LEAST_VARIANCE_SHARE * variances.toSorted()[variances.length >> 1] + 1e-6;
  return variances.map((variance) => Math.max(variance, floor));
}

/** Subtracts the mean of volumes of one shape, scaled to fit each, and gives their weights. It stays in `waveform`. */
function subtractSteady(
  rows: RowMatrix,
  variances: Float32Array,
  { precision, waveform }: RunMemory,
): number[] {
  rows.combine(new Float32Array(rows.count).fill(1 / rows.count), waveform);
  const { sizes, misfits, energy } = fitSizes(rows, waveform, precision);
  const weights = quietWeights([...misfits]);
  const count = sum(weights);
  rows.combine(
    weights.map((weight) => weight / count),
    waveform,
  );
  keepBelieved(waveform, variances, TEMPLATE_CAUTION / count);
  const meanSize = dot(sizes, weights) / count || 1;
  const scales = sizes.map((size, v) => {
    const change = size / meanSize - 1;
    return 1 + change * believedShare(change ** 2, (SIZE_CAUTION * misfits[v]) / energy);
  });
  rows.subtract(scales, waveform);
  return weights;
}

/** The multiple of the template that best fits each row, and the power that it leaves. */
function fitSizes(
  rows: RowMatrix,
  template: Float32Array,
  precision: Float32Array,
): { sizes: Float64Array; misfits: Float64Array; energy: number } {
  let energy = 1e-9;
  for (let i = 0; i < template.length; i++) energy += precision[i] * template[i] * template[i];
  const crosses = rows.products(template, precision);
  const misfits = rows
    .products(rows, precision)
    .map((own, v) => Math.max(0, own - crosses[v] ** 2 / energy) / (rows.size + 2));
  return { sizes: crosses.map((cross) => cross / energy), misfits, energy };
}

/**
 * Whatever the amplifier let through above half its rate folds down with a phase that depends on where the
 * volume starts between two samples. No alignment undoes that, but it is a known regressor.
 */
function subtractAliases(
  rows: RowMatrix,
  weights: readonly number[],
  phases: readonly number[],
  variances: Float32Array,
  waveform: Float32Array,
): void {
  if (rows.count < FEWEST_ALIAS_VOLUMES) return;
  for (const fold of ALIAS_FOLDS) {
    for (const wave of [Math.cos, Math.sin]) {
      const raw = phases.map((phase) => wave(2 * Math.PI * fold * phase));
      const centre = mean(raw);
      const scores = raw.map((score) => score - centre);
      const energy = sum(scores.map((score, v) => weights[v] * score * score));
      if (energy < LEAST_PHASE_VARIANCE * rows.count) continue;
      rows.combine(
        scores.map((score, v) => (weights[v] * score) / energy),
        waveform,
      );
      keepBelieved(waveform, variances, ALIAS_CAUTION / energy);
      rows.subtract(scores, waveform);
    }
  }
}

/** Shrinks each harmonic by what the EEG would have put there, at `noiseShare` of its power in one volume. */
function keepBelieved(spectrum: Float32Array, variances: Float32Array, noiseShare: number): void {
  for (let i = 0; i < variances.length; i += 2) {
    const share = believedShare(spectrum[i] ** 2 + spectrum[i + 1] ** 2, 2 * variances[i] * noiseShare);
    spectrum[i] *= share;
    spectrum[i + 1] *= share;
  }
}
