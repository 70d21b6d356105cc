/** The 96 categories of Hu 2023 (section 5.2.7). */
import { argMax, median } from '../stats/descriptive.ts';
import { type BurstFeatures, FEATURES, POWER_BANDS } from './features.ts';

const SPLITS = [
  ['heightHz', 'h'],
  ['lengthSeconds', 'l'],
  ['spread', 's'],
  ['density', 'd'],
] as const;

export type Medians = Record<(typeof SPLITS)[number][0], number>;

/** Of 11,708 events in the sleep of 40 children (section 5.3.4). */
export const THESIS_MEDIANS: Medians = { heightHz: 7, lengthSeconds: 0.36, spread: 0.263, density: 0.064 };

/** The 16 endings of a category, from `hlsd` to `HLSD`. */
export const SHAPES = SPLITS.reduce(
  (shapes, [, letter]) => shapes.flatMap((shape) => [shape + letter, shape + letter.toUpperCase()]),
  [''],
);

export function mediansOf(bursts: readonly { features: BurstFeatures }[]): Medians {
  const middles = SPLITS.map(([key]) => [key, median(bursts.map(({ features }) => features[key]))]);
  return Object.fromEntries(middles);
}

/** The strongest band, then a capital for each of height, length, spread and density above its median: `αHlSd`. */
export function categoryOf(features: BurstFeatures, medians: Medians): string {
  const band = POWER_BANDS[argMax(POWER_BANDS.map(({ key }) => features[key]))];
  const letters = SPLITS.map(([key, letter]) =>
    features[key] > medians[key] ? letter.toUpperCase() : letter,
  );
  return FEATURES[band.key].letter + letters.join('');
}
