/**
 * Two look-alikes that the simulated trials did not teach the fitted weights. Their limits were set by eye on the
 * false detections in the public monitoring recordings (Detti et al. 2020).
 */
import { type ArtefactMap, artefactOn } from '../eeg/artefact-map.ts';
import type { Span } from '../eeg/events.ts';
import { clamp, mean } from '../stats/descriptive.ts';
import type { GpfaTraits } from './traits.ts';

type Ramp = readonly [from: number, to: number];

/** Spindles and arousals stay near the background's size; GPFA at their frequencies stands above it. */
const ABOVE_BACKGROUND: Ramp = [0.1, 0.4];
/** Small GPFA exists, so this doubt never takes more than this share. */
const MOST_SLEEP_DOUBT = 0.6;
/** The share of channels with muscle. */
const MUSCLE_SHARE: Ramp = [0.08, 0.25];
/** Muscle raises all frequencies. GPFA with muscle on it still has a peak that stands clear of them. */
const CLEAR_PEAK: Ramp = [0.6, 1];
/** A field this unlike the quiet EEG's lifts both doubts. */
const NEW_FIELD: Ramp = [0.9, 1.3];

function along(value: number, [from, to]: Ramp): number {
  return clamp((value - from) / (to - from), 0, 1);
}

/** From 0 to 1, by which a candidate's evidence is multiplied. */
export function credenceOf(candidate: Span & { traits: GpfaTraits }, artefacts?: ArtefactMap): number {
  const { size, beyondSigma, prominence, novelty } = candidate.traits;
  const inMuscle = artefacts?.channels.map((name) =>
    Number(artefactOn(artefacts, name, candidate, ['muscle']) !== null),
  );
  const sleepRhythm = MOST_SLEEP_DOUBT * (1 - beyondSigma) * (1 - along(size, ABOVE_BACKGROUND));
  const muscle = along(inMuscle ? mean(inMuscle) : 0, MUSCLE_SHARE) * (1 - along(prominence, CLEAR_PEAK));
  return 1 - Math.max(sleepRhythm || 0, muscle || 0) * (1 - along(novelty || 0, NEW_FIELD));
}
