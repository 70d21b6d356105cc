/** Discharges that belong together, however their fields differ. */
import { LABELS } from '../../eeg/events.ts';
import type { MeasuredEvent } from '../../eeg/reading.ts';
import { holders } from '../rates.ts';
import { isAcrossFrom } from './parts.ts';
import type { Candidate } from './scan.ts';

const RUNS: readonly string[] = [LABELS.lpd, LABELS.gpd, LABELS.spikeAndWave, LABELS.seizure];
/** A train is candidates at 2 Hz or quicker, of which this many repeat as complexes. It needs no reading. */
const TRAIN = { longestGapSeconds: 0.5, fewestComplexes: 3 };

/** Whether two of the candidates, which are in time order, share a train, or a run or seizure that was found. */
export function kinshipOf(
  candidates: readonly Candidate[],
  patterns: readonly MeasuredEvent[],
  names: readonly string[],
): (a: Candidate, b: Candidate) => boolean {
  const runs = holders(
    candidates.map(({ onset }) => onset),
    patterns.filter(({ label }) => RUNS.includes(label)),
  );
  const runAt = new Map<number, MeasuredEvent>();
  candidates.forEach(({ onset, channel }, index) => {
    const run = runs[index];
    if (run && !isAcrossFrom(run, names[channel])) runAt.set(onset, run);
  });
  const trainAt = new Map(trainsOf(candidates).flatMap((train) => train.map(({ onset }) => [onset, train])));
  return (a, b) => [runAt, trainAt].some((at) => at.has(a.onset) && at.get(a.onset) === at.get(b.onset));
}

function trainsOf(candidates: readonly Candidate[]): Candidate[][] {
  const trains: Candidate[][] = [];
  candidates.forEach((one, index) => {
    if (one.onset - candidates[index - 1]?.onset <= TRAIN.longestGapSeconds) trains.at(-1)!.push(one);
    else trains.push([one]);
  });
  return trains.filter((train) => train.filter(({ isInRun }) => isInRun).length >= TRAIN.fewestComplexes);
}
