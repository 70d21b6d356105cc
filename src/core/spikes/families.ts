/** A discharge recurs with the same field and shape. Waves of the background that happen to be sharp do not. */
import { argMax, dot, mean, median, unit } from '../stats/descriptive.ts';
import type { Signals } from './eeg.ts';
import { BEAT_SECONDS } from './heartbeat.ts';
import type { Peak } from './peaks.ts';
import { SLOW_WAVE_SECONDS } from './transient.ts';

/** A member of a family that scores less is moved half way up to this. Clear waves keep their order. */
const FAMILY_SCORE = 9;
/** The product of the cosines of field and of waveform, between a member and its family's mean. */
const LEAST_LIKENESS = 0.6;
/** A family needs this many members that pass the threshold unaided. */
const FEWEST_CLEAR = 4;
/** They must be this share of it too. Of the background's own sharp waves, far fewer pass. */
const LEAST_CLEAR_SHARE = 0.15;
const MOST_TRIED = 60;
const ROUNDS = 2;
/** Against the peak. The T wave of a heartbeat is smaller. */
const LEAST_SLOW_WAVE = 0.2;

const STEP_SECONDS = 0.01;
const STEPS_BEFORE = 10;
const STEPS = 41;

/** Both are of unit length, and the waveform's peak is positive. */
export interface Looks {
  field: Float32Array;
  waveform: Float32Array;
}

export interface Candidate extends Peak {
  row: number;
  /** It recurs at a steady heart rate, and there is no ECG to ask. */
  mayBeHeartbeat: boolean;
  /** Left out when it scores too little for a family to help it. */
  looks?: Looks;
}

export function raisedScore(score: number): number {
  return Math.max(score, (score + FAMILY_SCORE) / 2);
}

/** `field` is the wave's size on each channel. */
export function looksOf(signals: Signals, field: Float32Array, at: number, rateHz: number): Looks {
  const waveform = new Float32Array(STEPS);
  for (let step = 0; step < STEPS; step++) {
    const sample = at + Math.round((step - STEPS_BEFORE) * STEP_SECONDS * rateHz);
    for (let row = 0; row < field.length; row++) waveform[step] += field[row] * (signals[row][sample] ?? 0);
  }
  return { field: unit(field), waveform: unit(waveform) };
}

function meanLooks(members: readonly Candidate[]): Looks {
  const [field, waveform] = (['field', 'waveform'] as const).map((part) => {
    const total = new Float32Array(members[0].looks![part].length);
    for (const { looks } of members) looks![part].forEach((value, index) => (total[index] += value));
    return unit(total);
  });
  return { field, waveform };
}

function areAlike(a: Looks, b: Looks): boolean {
  const field = dot(a.field, b.field);
  return field >= LEAST_LIKENESS && field * dot(a.waveform, b.waveform) >= LEAST_LIKENESS;
}

function hasSlowWave({ waveform }: Looks): boolean {
  const [from, to] = SLOW_WAVE_SECONDS.map((seconds) => STEPS_BEFORE + Math.round(seconds / STEP_SECONDS));
  const baseline = mean(waveform.subarray(0, STEPS_BEFORE / 2));
  return (
    mean(waveform.subarray(from, to)) - baseline >= LEAST_SLOW_WAVE * (waveform[STEPS_BEFORE] - baseline)
  );
}

/** Most of its members are steady, or some are and the rest come as often, as in sinus arrhythmia. */
function keepsHeartRate(members: readonly Candidate[]): boolean {
  const steady = members.filter(({ mayBeHeartbeat }) => mayBeHeartbeat).length / members.length;
  const onsets = Float64Array.from(members, ({ onset }) => onset).sort();
  const interval = median(onsets.subarray(1).map((onset, index) => onset - onsets[index]));
  return steady > (interval <= BEAT_SECONDS[1] ? 0.2 : 0.5);
}

/** Groups of look-alikes, each grown from the best candidate that is not yet in one. */
function familiesOf(candidates: readonly Candidate[], threshold: number): Candidate[][] {
  const free = new Set(candidates.filter(({ looks }) => looks).sort((a, b) => b.score - a.score));
  const families: Candidate[][] = [];
  let tried = 0;
  for (const founder of free) {
    if (founder.score < threshold || tried++ >= MOST_TRIED) break;
    let members = [founder];
    for (let round = 0; round < ROUNDS && members.length > 0; round++) {
      const typical = meanLooks(members);
      members = [...free].filter(({ looks }) => areAlike(looks!, typical));
    }
    const clear = members.filter(({ score }) => score >= threshold).length;
    if (clear < Math.max(FEWEST_CLEAR, LEAST_CLEAR_SHARE * members.length)) continue;
    families.push(members);
    for (const member of members) free.delete(member);
  }
  return families;
}

/**
 * Gives the members of a family its electrode and higher scores, and takes out the heartbeats. Periodic
 * discharges are as steady as a heart, and are told from it by the slow wave of their family's mean.
 */
export function weighedByFamily(
  candidates: readonly Candidate[],
  threshold: number,
): { kept: Candidate[]; heartbeats: Candidate[] } {
  const verdicts = new Map<Candidate, { isHeartbeat: boolean; row: number }>();
  for (const members of familiesOf(candidates, threshold)) {
    const typical = meanLooks(members);
    const verdict = {
      isHeartbeat: keepsHeartRate(members) && !hasSlowWave(typical),
      row: argMax(typical.field.map(Math.abs)),
    };
    for (const member of members) verdicts.set(member, verdict);
  }
  const isHeartbeat = (one: Candidate): boolean => verdicts.get(one)?.isHeartbeat ?? one.mayBeHeartbeat;
  return {
    kept: candidates
      .filter((one) => !isHeartbeat(one))
      .map((one) =>
        verdicts.has(one) ? { ...one, row: verdicts.get(one)!.row, score: raisedScore(one.score) } : one,
      ),
    heartbeats: candidates.filter(isHeartbeat),
  };
}
