import type { Task } from '../analysis.ts';
import { correlation, mean, standardDeviation } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { STREAMS } from './connectivity.ts';
import { type Epoch, type EpochShape, linkValues } from './coupling.ts';
import { nullDraws, nullValues, significantCounts, thresholdsOf } from './significance.ts';

/** Over the placings of the discharges. */
interface Spread {
  mean: number;
  sd: number;
}

/** A network against the one without simulated discharges. */
export interface Change {
  correlation: Spread;
  meanLink: Spread;
}

export interface ControlLevel {
  /** The discharge's own range over the background's. */
  ratio: number;
  /** The share of epochs that hold one. */
  burden: number;
  all: Change;
  /** Null when no epoch holds one. */
  discharge: Change | null;
}

interface LevelInput {
  shape: EpochShape;
  epochs: Epoch[];
  /** A discharge whose ratio is 1. */
  discharge: Epoch;
  /** Each link's share without simulated discharges. */
  control: Float64Array;
  ratio: number;
  burden: number;
  permutations: number;
  seed: number;
}

const PLACINGS = 50;

/** The same draws serve the control and every level, so that only the discharges differ between them. */
export function pooledThresholds(
  shape: EpochShape,
  pool: readonly Epoch[],
  permutations: number,
  seed: number,
): Float32Array {
  return thresholdsOf(
    nullValues(shape, pool, nullDraws(pool.length, permutations, new Random(seed, STREAMS.draws))),
  );
}

export function sharesOf(rows: readonly Float32Array[], thresholds: Float32Array): Float64Array {
  return significantCounts(rows, thresholds).byLink.map((count) => count / rows.length);
}

function changeOf(networks: readonly Float64Array[], control: Float64Array): Change {
  const spread = (values: number[]): Spread => ({ mean: mean(values), sd: standardDeviation(values, 1) });
  return {
    correlation: spread(networks.map((links) => correlation(links, control))),
    meanLink: spread(networks.map(mean)),
  };
}

/**
 * Each epoch is measured once with a discharge and once without, after which any placing is only a choice of
 * rows. The null is that of the first placing.
 */
const networkControlLevel: Task<LevelInput, ControlLevel> = {
  name: 'network-control-level',
  run({ shape, epochs, discharge, control, ratio, burden, permutations, seed }) {
    const planted = epochs.map((epoch) => epoch.map((value, index) => value + ratio * discharge[index]));
    const random = new Random(seed, STREAMS.planting);
    const count = Math.round(burden * epochs.length);
    const placings = Array.from(
      { length: PLACINGS },
      () => new Set(random.shuffled(epochs.keys()).slice(0, count)),
    );
    const pool = epochs.map((epoch, index) => (placings[0].has(index) ? planted[index] : epoch));
    const thresholds = pooledThresholds(shape, pool, permutations, seed);
    const [without, within] = [epochs, planted].map((set) => linkValues(shape, set));
    const whole = placings.map((placing) =>
      without.map((row, index) => (placing.has(index) ? within[index] : row)),
    );
    const during = placings.map((placing) => [...placing].map((index) => within[index]));
    const change = (sets: Float32Array[][]): Change =>
      changeOf(
        sets.map((rows) => sharesOf(rows, thresholds)),
        control,
      );
    return { ratio, burden, all: change(whole), discharge: count > 0 ? change(during) : null };
  },
};

export default networkControlLevel;
