import { endOf, type Span } from '../../eeg/events.ts';
import { clamp, mean } from '../../stats/descriptive.ts';

/** The step at an edge is read between these distances on each side of it. */
const STEP_SECONDS = { near: 0.008, far: 0.04 };
const LEVEL_SECONDS = 3;
/** The EEG and the pulse make steps up to about this size. */
const SMALLEST_STEP_UV = 25;
/** The two steps and the lasting level must agree to within this share. */
const STEP_TOLERANCE = 0.35;
/** The low-pass spreads a step over about this many samples. */
const STEP_SAMPLES = 1.4;

/**
 * An artefact whose mean is not zero lifts the whole run. Within the run that cannot be told from the
 * electrode's offset, so it is read from the steps at the two ends, and taken away only if they are lasting.
 */
export function subtractLevel(signal: Float32Array, run: Span, rateHz: number): void {
  const meanOver = (edge: number, from: number, to: number): number => {
    const [first, end] = [from, to].map((away) =>
      clamp(Math.round((edge + away) * rateHz), 0, signal.length),
    );
    return mean(signal.subarray(Math.min(first, end), Math.max(first, end)));
  };
  const rise = (inner: [number, number], outer: [number, number]): number[] =>
    [
      meanOver(run.onset, inner[0], inner[1]) - meanOver(run.onset, -outer[0], -outer[1]),
      meanOver(endOf(run), -inner[0], -inner[1]) - meanOver(endOf(run), outer[0], outer[1]),
    ].filter((step) => !Number.isNaN(step));
  const beside: [number, number] = [STEP_SECONDS.near, STEP_SECONDS.far];
  const steps = rise(beside, beside);
  const level = mean(rise([LEVEL_SECONDS, 2 * LEVEL_SECONDS], [STEP_SECONDS.near, LEVEL_SECONDS]));
  const step = mean(steps);
  const agrees = (other: number): boolean => Math.abs(other - step) < STEP_TOLERANCE * Math.abs(step);
  if (!(Math.abs(step) > SMALLEST_STEP_UV && [level, ...steps].every(agrees))) return;
  const size = (step + level) / 2;
  const [from, to] = [run.onset * rateHz, endOf(run) * rateHz];
  for (let i = Math.max(0, Math.floor(from)); i <= to + 1 && i < signal.length; i++) {
    signal[i] -= size * clamp(Math.min(i - from, to - i) / STEP_SAMPLES + 0.5, 0, 1);
  }
}
