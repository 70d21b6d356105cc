/** The permutation test that each link faces in each epoch (Hu 2023, section 3.2.5). */
import { quantileOfSorted } from '../stats/descriptive.ts';
import type { Random } from '../stats/random.ts';
import { crossedValues, type Epoch, type EpochShape } from './coupling.ts';

const NULL_QUANTILE = 0.95;
/** The mean of the top tenth of a standard normal distribution. */
const TOP_TENTH_SDS = 1.755;

/** Two different epochs of a pool, by their places in it. */
export type NullDraw = readonly [first: number, second: number];

/**
 * Epochs are shuffled into a ring and paired with their next neighbour, then the next but one, and so on. Each
 * is used equally often and no pair comes twice before all have, so thresholds vary less with the seed.
 */
export function nullDraws(poolSize: number, count: number, random: Random): NullDraw[] {
  const ring = random.shuffled(Array(poolSize).keys());
  return Array.from({ length: count }, (_, draw) => {
    const step = 1 + (Math.floor(draw / poolSize) % (poolSize - 1));
    return [ring[draw % poolSize], ring[(draw + step) % poolSize]];
  });
}

export function nullValues(
  shape: EpochShape,
  pool: readonly Epoch[],
  draws: readonly NullDraw[],
): Float32Array[] {
  return crossedValues(
    shape,
    draws.map((draw) => draw.map((place) => pool[place])),
  );
}

/** Each link's 95th percentile. Under the null, a peak at lag zero counts like any other. */
export function thresholdsOf(nullRows: readonly Float32Array[]): Float32Array {
  const column = new Float32Array(nullRows.length);
  return nullRows[0].map((_, link) => {
    for (let draw = 0; draw < column.length; draw++) column[draw] = Math.abs(nullRows[draw][link]);
    return quantileOfSorted(column.sort(), NULL_QUANTILE);
  });
}

/** A peak at lag zero has a negative value, so it is never counted. */
export function significantCounts(rows: readonly Float32Array[], thresholds: Float32Array): Float64Array {
  const counts = new Float64Array(thresholds.length);
  for (const row of rows) {
    for (let link = 0; link < counts.length; link++) if (row[link] > thresholds[link]) counts[link]++;
  }
  return counts;
}

/** About what strength unrelated channels show: the luckiest tenth of links, each significant 5% of the time. */
export function chanceStrength(epochs: number): number {
  const rate = 1 - NULL_QUANTILE;
  return rate + TOP_TENTH_SDS * Math.sqrt((rate * NULL_QUANTILE) / epochs);
}
