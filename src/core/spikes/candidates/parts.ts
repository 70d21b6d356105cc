/** One discharge is one proposal, though several of its waves may each pass for one. */
import { electrodeSide } from '../../eeg/electrodes.ts';
import { LABELS } from '../../eeg/events.ts';
import type { MeasuredEvent } from '../../eeg/reading.ts';
import { dot } from '../../stats/descriptive.ts';
import { holders } from '../rates.ts';
import { likeness } from './appearance.ts';
import { CANDIDATE_THRESHOLD } from './model.ts';
import type { Candidate } from './scan.ts';

/** A lesser wave this near to a discharge, with its field and another waveform, is a part of it. */
const COMPLEX_SECONDS = 0.4;
const LEAST_FIELD_COSINE = 0.6;
const MOST_LIKENESS_OF_A_PART = 0.5;
/** The longest that a periodic discharge lasts, in the terms of the ACNS (Hirsch et al. 2021). */
const PERIODIC_DISCHARGE_SECONDS = 0.5;
const PERIODIC: readonly string[] = [LABELS.lpd, LABELS.gpd];
/** A wave at the run's own electrodes counts as this much larger. Chosen on the clips of Jing et al. 2023. */
const AT_THE_FOCUS = 1.5;
const OTHER_SIDE: Partial<Record<string, string>> = { left: 'right', right: 'left' };

type Scored = Candidate & { score: number };

export function isPartOfAnother(scored: readonly Scored[], index: number): boolean {
  const { onset, score, appearance } = scored[index];
  return [scored[index - 1], scored[index + 1]].some(
    (other) =>
      other?.score > score &&
      Math.abs(other.onset - onset) < COMPLEX_SECONDS &&
      Math.abs(dot(other.appearance.field, appearance.field)) > LEAST_FIELD_COSINE &&
      likeness(other.appearance, appearance) < MOST_LIKENESS_OF_A_PART,
  );
}

/** Whether a channel lies on the other side from a lateralised run. */
export function isAcrossFrom({ side }: MeasuredEvent, channelName: string): boolean {
  return electrodeSide(channelName.split('-')[0]) === OTHER_SIDE[side ?? ''];
}

/**
 * Periodic discharges come once a cycle, and their later waves may have any field and be the sharper. So in a run
 * whose rate was measured, the largest wave within half a cycle stands for them. The other side may have a focus of
 * its own, and is left alone.
 */
export function oneForEachCycle<S extends Scored>(
  scored: readonly S[],
  patterns: readonly MeasuredEvent[],
  names: readonly string[],
): S[] {
  const periodic = patterns.filter(({ label, frequencyHz }) => frequencyHz && PERIODIC.includes(label));
  const runs = holders(
    scored.map(({ onset }) => onset),
    periodic,
  );
  return scored.filter((wave, index) => {
    const run = runs[index];
    if (!run) return true;
    const isOfRun = ({ channel }: S): boolean => !isAcrossFrom(run, names[channel]);
    const weightOf = ({ channel, sizeUv }: S): number =>
      names[channel].split('-').some((name) => run.channels?.includes(name)) ? AT_THE_FOCUS * sizeUv : sizeUv;
    const reach = Math.min(PERIODIC_DISCHARGE_SECONDS, 0.5 / run.frequencyHz!);
    const isOutdoneBy = (other: S): boolean =>
      Math.abs(other.onset - wave.onset) < reach &&
      weightOf(other) > weightOf(wave) &&
      other.score >= CANDIDATE_THRESHOLD &&
      isOfRun(other);
    // Candidates are 0.2 s apart or more, so no third one is within reach.
    return !(isOfRun(wave) && scored.slice(Math.max(0, index - 2), index + 3).some(isOutdoneBy));
  });
}
