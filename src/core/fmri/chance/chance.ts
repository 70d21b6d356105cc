/** The run's own null: what the highest point of a map would be if the same events had come at other times. */
import type { JobContext } from '../../analysis.ts';
import { Random } from '../../stats/random.ts';
import { mapsOf, STATISTICS, type StatisticMap } from '../maps/maps.ts';
import type { ChancePeaks, Fit, ModelRun } from '../model/fit.ts';
import { REFITS } from '../parameters.ts';
import { type BrainSignal, brainSignalOf } from './brain-signal.ts';
import { highestValues } from './highest.ts';
import { type Refit, refitter } from './refits.ts';

/** Columns refitted at once, whose weights then stay in the processor's cache. */
const BATCH_COLUMNS = 750;
/** When this share of the refits explains over half of the true response, other times are no other times. */
const MOST_REPEATS = { share: 0.1, likeness: 0.5 };

/** The refits of one F map's test, drawn as they are needed. */
export interface NullTest {
  draw(count: number): Refit[];
  highestOf(refits: readonly Refit[]): ChancePeaks['peaks'];
}

export function nullTest(
  { fit, tested, values, field }: StatisticMap,
  runs: ModelRun[],
  brain: BrainSignal,
  highPassSeconds: number,
  random: Random,
): NullTest {
  const timings = runs.map(({ prepared, trSeconds }) => ({ scans: prepared.scans, trSeconds }));
  const refit = refitter(fit, timings, tested, highPassSeconds);
  const totalSquares = brain.residualSquares.map(
    (squares, place) => squares * (1 + (field.effectDf! * values[place]) / fit.errorDf),
  );
  return {
    draw: (count) => Array.from({ length: count }, () => refit(random)),
    highestOf: (refits) => highestValues(brain, totalSquares, refits, fit.errorDf),
  };
}

/** Null when the events are so regular, or fill so much of the run, that shuffling brings them back. */
function chancePeaksOf(
  test: NullTest,
  rank: number,
  progress: (share: number) => void,
): ChancePeaks['peaks'] | null {
  const peaks = {
    F: new Float32Array(REFITS),
    'T+': new Float32Array(REFITS),
    'T-': new Float32Array(REFITS),
  };
  const batch = Math.ceil(BATCH_COLUMNS / rank);
  let repeats = 0;
  for (let done = 0; done < REFITS; done += batch) {
    progress(done / REFITS);
    const refits = test.draw(Math.min(batch, REFITS - done));
    repeats += refits.filter(({ likeness }) => likeness > MOST_REPEATS.likeness).length;
    if (repeats > MOST_REPEATS.share * REFITS) return null;
    const highest = test.highestOf(refits);
    for (const statistic of STATISTICS) peaks[statistic].set(highest[statistic], done);
  }
  return peaks;
}

/** The fit with a null for each condition and for all together, or a warning where none can be made. */
export function withChance(fit: Fit, runs: ModelRun[], highPassSeconds: number, context: JobContext): Fit {
  const brain = brainSignalOf(fit, runs);
  const maps = mapsOf(fit).filter(({ statistic }) => statistic === 'F');
  const chance: ChancePeaks[] = [];
  const warnings = [...fit.warnings];
  maps.forEach((map, index) => {
    const test = nullTest(map, runs, brain, highPassSeconds, new Random(context.seed, index));
    const peaks = chancePeaksOf(test, map.field.effectDf!, (share) =>
      context.progress((index + share) / maps.length, 'Refitting with the events at other times'),
    );
    if (peaks) chance.push({ tested: map.tested.map(({ name }) => name), peaks });
    else {
      warnings.push(
        `“${map.condition}” cannot be tested against chance in this run: its events are so regular, or so long, that other times repeat them. Its clusters are judged by random field theory, which passes chance clusters more often than it says.`,
      );
    }
  });
  return { ...fit, chance, warnings };
}
