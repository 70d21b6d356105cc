/** The record of one cleaning: what was found, what was done and what remains. */
import { byOnset, type EegEvent, LABELS } from '../eeg/events.ts';
import type { Beats } from './heartbeats/find-beats.ts';
import type { CleanParameters } from './parameters.ts';
import type { Quality } from './quality.ts';
import type { ScanRun } from './volumes/run.ts';
import { DUMMY_VOLUME, SAME_TR } from './volumes/markers.ts';

export interface Cleaning {
  parameters: CleanParameters;
  originalRateHz: number;
  /** Where the copy's low-pass halves a wave. */
  lowPassHz: number;
  runs: ScanRun[];
  /** Marked volumes from which nothing was subtracted. */
  untreatedVolumes: number[];
  beats: Beats;
  isPulseRemoved: boolean;
  /** When the gradient artefact changed shape on many channels at once, in seconds. */
  movements: number[];
  motionLoops: string[];
  clipped: string[];
  quality: Quality;
  warnings: string[];
}

/** The parameters as they took effect: a step that was allowed but had nothing to work on shows as not done. */
export function appliedParameters(cleaning: Cleaning): Partial<CleanParameters> {
  const { parameters, runs, isPulseRemoved, motionLoops, beats } = cleaning;
  const { tr, inScanner, rate, gradientMethod, averagedVolumes, pulseMethod, averagedBeats } = parameters;
  return {
    ...(runs.some(({ trSeconds }) => tr && Math.abs(trSeconds / tr - 1) < SAME_TR) && { tr }),
    ...(inScanner && beats.source === 'eeg' && { inScanner }),
    rate,
    ...(runs.length > 0 && { gradientMethod, averagedVolumes }),
    pulse: isPulseRemoved,
    ...(isPulseRemoved && { pulseMethod }),
    ...(isPulseRemoved && pulseMethod !== 'components' && { averagedBeats }),
    motionLoops: motionLoops.length > 0,
  };
}

export function volumeEvents({ runs, untreatedVolumes }: Cleaning): EegEvent[] {
  const mark = (onset: number, label: string): EegEvent => ({
    onset: Math.max(0, onset),
    duration: 0,
    label,
  });
  return [
    ...runs.flatMap(({ onsets, dummies }) =>
      onsets.map((onset, index) => mark(onset, index < dummies ? DUMMY_VOLUME : LABELS.volume)),
    ),
    ...untreatedVolumes.map((onset) => mark(onset, LABELS.volume)),
  ].sort(byOnset);
}

export function heartbeatEvents({ beats }: Cleaning): EegEvent[] {
  return beats.times.map((onset) => ({ onset, duration: 0, label: LABELS.heartbeat }));
}

/** The events of the cleaned copy: the original's, with volumes and heartbeats in place of any it had. */
export function cleanedEvents(cleaning: Cleaning, original: readonly EegEvent[]): EegEvent[] {
  const added = [...volumeEvents(cleaning), ...heartbeatEvents(cleaning)];
  const replaced = new Set(added.map(({ label }) => label));
  return [...original.filter(({ label }) => !replaced.has(label)), ...added].sort(byOnset);
}
