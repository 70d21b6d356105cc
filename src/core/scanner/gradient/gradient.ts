/**
 * Removes the gradient artefact from one low-passed channel (after Allen, Josephs and Turner 2000).
 * Filtering and subtracting commute, so this works at the output rate and not at a multiple of the input's.
 */
import { fftSize } from '../../dsp/fft.ts';
import { endOf, type Span } from '../../eeg/events.ts';
import { scannerKernel } from '../../kernels/scanner.ts';
import { clamp } from '../../stats/descriptive.ts';
import { subtractPlainMeans, subtractTemplates } from './template.ts';
import { subtractModulation } from './modulation.ts';
import { subtractHarmonicChanges } from './harmonic-tracking.ts';
import { subtractLevel } from './level.ts';
import type { RowMatrix } from './row-matrix.ts';
import { runMemory, type RunMemory } from './run-memory.ts';
import type { ScanRun } from '../volumes/run.ts';
import { LOW_PASS_REACH } from '../filters.ts';

export const GRADIENT_METHODS = ['adaptive', 'allen'] as const;

export interface GradientSettings {
  method: (typeof GRADIENT_METHODS)[number];
  runs: readonly ScanRun[];
  segments: readonly Span[];
  rateHz: number;
  originalRateHz: number;
  averagedVolumes: number;
  /** Leaves out the changes within a volume, which is enough for a first look at the pulse. */
  isRough?: boolean;
}

/** Where each volume starts among the run's samples, and the samples from one of its points to the next. */
interface VolumeGrid {
  positions: readonly number[];
  step: number;
}

/** Epochs start this long before their volume, so that they hold what the low-pass spreads ahead of it. */
const LEAD_SECONDS = 0.05;

/** Works in place, and gives the times at which the artefact changed shape. */
export function subtractGradient(signal: Float32Array, settings: GradientSettings): number[] {
  return settings.runs.flatMap((run) => subtractRun(signal, run, settings));
}

function subtractRun(signal: Float32Array, run: ScanRun, settings: GradientSettings): number[] {
  const { rateHz, originalRateHz, averagedVolumes } = settings;
  const isPlain = settings.method === 'allen';
  const start = Math.ceil(run.onset * rateHz);
  const scanned = signal.subarray(start, Math.ceil(endOf(run) * rateHz));
  const onsets = run.onsets.filter(
    (onset) => onset - LEAD_SECONDS >= run.onset && onset - LEAD_SECONDS + run.trSeconds <= endOf(run),
  );
  // Each volume is read on a grid of its own, a whole number of points to a TR, so all are exactly in step.
  const size = fftSize(run.trSeconds * rateHz);
  const step = (run.trSeconds * rateHz) / size;
  const positions = onsets.map((onset) => (onset - LEAD_SECONDS) * rateHz - start);
  const shape = { count: onsets.length, size };
  const memory = runMemory(scanned.length, shape, rateHz);
  const [templates, residuals] = memory.regions.map((region) => memory.matrixIn(region, shape));
  memory.signal.set(scanned);
  readVolumes(memory, { positions, step }, templates);
  subtractDrift(templates, memory.waveform);
  templates.toSpectra();

  residuals.values.set(templates.values);
  const samplePhases = onsets.map((onset) => (onset * originalRateHz) % 1);
  const changed = isPlain
    ? subtractPlainMeans(residuals.rows(), averagedVolumes)
    : subtractTemplates(residuals, memory, { averagedVolumes, samplePhases });
  templates.subtractMatrix(residuals);
  templates.toWaves();

  subtractVolumes(memory, { positions, step }, templates);
  if (!isPlain && !settings.isRough) {
    subtractModulation(memory, rateHz);
    if (run.sliceHz) subtractHarmonicChanges(memory, rateHz, run.sliceHz);
  }
  scanned.set(memory.signal);
  blankCutEnds(scanned, run, settings);
  subtractLevel(signal, run, rateHz);
  return changed.map((volume) => onsets[volume]);
}

function readVolumes(memory: RunMemory, { positions, step }: VolumeGrid, volumes: RowMatrix): void {
  const { call } = scannerKernel();
  const [rows, count, pitch] = volumes.place;
  const [signal, bank] = [memory.signal.byteOffset, memory.bank.byteOffset];
  memory.fillMargins(memory.signal);
  for (let v = 0; v < count; v++)
    call.readBetween(signal, positions[v], step, volumes.size, bank, rows + v * pitch);
}

/** Takes each epoch's level and drift away. They are mostly the electrode's, and would blur the template. */
function subtractDrift(epochs: RowMatrix, shape: Float32Array): void {
  const { count, size } = epochs;
  shape.fill(0).fill(1, 0, size);
  const levels = epochs.products(shape, shape).map((total) => total / size);
  epochs.subtract(levels, shape);
  const slopes = levels.map((_, v) => {
    const [before, after] = [Math.max(0, v - 1), Math.min(count - 1, v + 1)];
    return (levels[after] - levels[before]) / (after - before) / size;
  });
  for (let i = 0; i < size; i++) shape[i] = i - (size - 1) / 2;
  epochs.subtract(slopes, shape);
}

/**
 * Puts each volume's template back on the samples, as `artefact`, and subtracts that. The first and last also serve
 * the run's ragged ends. The templates lie in the first region, and the second is overwritten.
 */
function subtractVolumes(memory: RunMemory, { positions, step }: VolumeGrid, templates: RowMatrix): void {
  const { call } = scannerKernel();
  const [rows, count, pitch] = templates.place;
  const { length, byteOffset: artefact, byteLength, BYTES_PER_ELEMENT } = memory.artefact;
  const [bank, work] = [memory.bank.byteOffset, memory.regions[1].byteOffset];
  for (let v = 0, first = 0; v < count; v++) {
    const end = v + 1 < count ? clamp(Math.ceil(positions[v + 1]), first, length) : length;
    const phase = (first - positions[v]) / step;
    const to = artefact + BYTES_PER_ELEMENT * first;
    call.readCycle(rows + v * pitch, templates.size, phase, 1 / step, end - first, bank, to, work);
    first = end;
  }
  call.addMultiple(memory.signal.byteOffset, artefact, byteLength, -1);
}

/** Whether the recording starts or stops at this time, so that the low-pass saw only one side of it. */
export function isCutAt(seconds: number, segments: readonly Span[], rateHz: number): boolean {
  const isNear = (edge: number): boolean => Math.abs(edge - seconds) < LOW_PASS_REACH / rateHz;
  return segments.some((segment) => isNear(segment.onset) || isNear(endOf(segment)));
}

function blankCutEnds(scanned: Float32Array, run: ScanRun, { segments, rateHz }: GradientSettings): void {
  if (isCutAt(run.onset, segments, rateHz)) scanned.fill(scanned[LOW_PASS_REACH], 0, LOW_PASS_REACH);
  if (isCutAt(endOf(run), segments, rateHz)) scanned.fill(scanned.at(-LOW_PASS_REACH)!, -LOW_PASS_REACH);
}
