/** The permutation test that each link faces in each epoch (Hu 2023, section 3.2.5). */
import { clamp } from '../stats/descriptive.ts';
import type { Random } from '../stats/random.ts';
import { selectQuantile } from '../stats/select.ts';
import { crossedValues, type Epoch, type EpochShape } from './coupling.ts';
import { linkCount } from './links.ts';
import { epochLength } from './measures.ts';

const NULL_QUANTILE = 0.95;
/** The mean of the top tenth of a standard normal distribution. */
const TOP_TENTH_SDS = 1.755;
/** The product of two signals of one band varies no faster than the band is wide, and beta's is 17 Hz. */
const LOWEST_NULL_RATE_HZ = 50;
/** Links of the wPLI differ little from each other, so its thresholds must be steadier to tell them apart. */
const WPLI_DRAWS_PER_PERMUTATION = 4;
/** The further draws stop at this many values, 64 MB, which 64 channels reach. */
const MOST_NULL_VALUES = 16e6;

/** Two different epochs of a pool, by their places in it. */
export type NullDraw = readonly [first: number, second: number];

/** How a null is made: from every `stride`th sample of each epoch, which then has this `shape`. */
export interface NullPlan {
  shape: EpochShape;
  stride: number;
  draws: number;
}

/** A wPLI's null needs only some of the samples, and spends what that saves on more draws. */
export function nullPlan(shape: EpochShape, permutations: number): NullPlan {
  const { measure, channels, rateHz } = shape;
  if (measure === 'cc') return { shape, stride: 1, draws: permutations };
  let stride = Math.floor(rateHz / LOWEST_NULL_RATE_HZ);
  while (epochLength(measure, rateHz) % stride !== 0) stride--;
  const affordable = Math.floor(MOST_NULL_VALUES / (2 * linkCount(channels)));
  return {
    shape: { ...shape, rateHz: rateHz / stride },
    stride,
    draws: clamp(affordable, permutations, WPLI_DRAWS_PER_PERMUTATION * permutations),
  };
}

export function thinned(epoch: Epoch, stride: number): Epoch {
  const kept = new Float32Array(epoch.length / stride);
  for (let index = 0; index < kept.length; index++) kept[index] = epoch[index * stride];
  return kept;
}

/**
 * Epochs are shuffled into a ring and paired with their next neighbour, then the next but one, and so on. Each
 * is used equally often and no pair comes twice, so thresholds vary less with the seed. Once every pair has been
 * drawn the null is exact, and the draws end.
 */
export function nullDraws(poolSize: number, count: number, random: Random): NullDraw[] {
  const ring = random.shuffled(Array(poolSize).keys());
  return Array.from({ length: Math.min(count, linkCount(poolSize)) }, (_, draw) => {
    const step = 1 + Math.floor(draw / poolSize);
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
    return selectQuantile(column, NULL_QUANTILE);
  });
}

/** The epochs in which each link is significant, and the links that are in each epoch. */
export interface SignificantCounts {
  byLink: Float64Array;
  byEpoch: number[];
}

/** A peak at lag zero has a negative value, so it is never counted. */
export function significantCounts(
  rows: readonly Float32Array[],
  thresholds: Float32Array,
): SignificantCounts {
  const byLink = new Float64Array(thresholds.length);
  const byEpoch = rows.map((row) => {
    let links = 0;
    for (let link = 0; link < byLink.length; link++) {
      if (!(row[link] > thresholds[link])) continue;
      byLink[link]++;
      links++;
    }
    return links;
  });
  return { byLink, byEpoch };
}

/** About what strength unrelated channels show: the luckiest tenth of links, each significant 5% of the time. */
export function chanceStrength(epochs: number): number {
  const rate = 1 - NULL_QUANTILE;
  return rate + TOP_TENTH_SDS * Math.sqrt((rate * NULL_QUANTILE) / epochs);
}
