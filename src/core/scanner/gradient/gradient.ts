/**
 * Removes the gradient artefact from one low-passed channel (after Allen, Josephs and Turner 2000).
 * Filtering and subtracting commute, so this works at the output rate and not at a multiple of the input's.
 */
import { fftSize } from '../../dsp/fft.ts';
import type { Excerpt } from '../../dsp/sinc-filter.ts';
import { endOf, type Span } from '../../eeg/events.ts';
import { release } from '../../release.ts';
import { clamp } from '../../stats/descriptive.ts';
import { addScaled } from '../epochs.ts';
import { subtractPlainMeans, subtractTemplates } from './template.ts';
import { subtractModulation } from './modulation.ts';
import { subtractHarmonicChanges } from './harmonic-tracking.ts';
import { subtractLevel } from './level.ts';
import type { RowMatrix } from './row-matrix.ts';
import { volumeMemory } from './volume-memory.ts';
import type { ScanRun } from '../volumes/run.ts';
import { INTERPOLATOR, LOW_PASS_REACH } from '../filters.ts';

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

/** Epochs start this long before their volume, so that they hold what the low-pass spreads ahead of it. */
const LEAD_SECONDS = 0.05;

/** The signal without the artefact, and the times at which the artefact changed shape. */
export function withoutGradient(
  signal: Float32Array,
  settings: GradientSettings,
): { signal: Float32Array; changes: number[] } {
  const cleaned = signal.slice();
  return { signal: cleaned, changes: settings.runs.flatMap((run) => subtractRun(cleaned, run, settings)) };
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
  const epochs = onsets.map((onset) => ({
    position: (onset - LEAD_SECONDS) * rateHz - start,
    step,
    count: size,
  }));
  const memory = volumeMemory(epochs.length, size);
  const { templates, residuals } = memory;
  const rows = templates.rows();
  INTERPOLATOR.readInto(scanned, epochs, rows);
  subtractDrift(templates, memory.waveform);
  templates.toSpectra();

  residuals.values.set(templates.values);
  const samplePhases = onsets.map((onset) => (onset * originalRateHz) % 1);
  const changed = isPlain
    ? subtractPlainMeans(residuals.rows(), averagedVolumes)
    : subtractTemplates(memory, { averagedVolumes, samplePhases });
  templates.subtractMatrix(residuals);
  templates.toWaves();

  const artefact = layOut(rows, epochs, scanned.length);
  addScaled(scanned, artefact, -1);
  if (!isPlain && !settings.isRough) {
    subtractModulation(scanned, artefact, rateHz);
    if (run.sliceHz) subtractHarmonicChanges(scanned, artefact, rateHz, run.sliceHz);
  }
  release(artefact);
  blankCutEnds(scanned, run, settings);
  subtractLevel(signal, run, rateHz);
  return changed.map((volume) => onsets[volume]);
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

/** Puts each volume's template back on the samples. The first and last also serve the run's ragged ends. */
function layOut(templates: Float32Array[], epochs: readonly Excerpt[], length: number): Float32Array {
  const { step, count: size } = epochs[0];
  const firsts = epochs.map(({ position }, v) => (v === 0 ? 0 : clamp(Math.ceil(position), 0, length)));
  const counts = firsts.map((first, v) => (firsts[v + 1] ?? length) - first);
  const margin = INTERPOLATOR.reach + 2;
  const room = (count: number): number => Math.ceil(count / step) + 2 * margin;
  const joined = new Float32Array(counts.reduce((total, count) => total + room(count), 0));
  let at = 0;
  const excerpts = templates.map((template, v) => {
    const phase = (firsts[v] - epochs[v].position) / step;
    const position = at + margin + phase - Math.floor(phase);
    let from = (((Math.floor(phase) - margin) % size) + size) % size;
    for (const end = at + room(counts[v]); at < end; from = 0) {
      const part = template.subarray(from, Math.min(size, from + end - at));
      joined.set(part, at);
      at += part.length;
    }
    return { position, step: 1 / step, count: counts[v] };
  });
  const artefact = new Float32Array(length);
  INTERPOLATOR.readInto(
    joined,
    excerpts,
    firsts.map((first) => artefact.subarray(first)),
  );
  release(joined);
  return artefact;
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
