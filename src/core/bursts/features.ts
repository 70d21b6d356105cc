/** What is measured of each burst (Hu 2023, equations 4.6 and 5.4 to 5.9). */
import type { EegEvent } from '../eeg/events.ts';

/** Both edges of a band are included, as in equation 5.9. */
export const POWER_BANDS = [
  { key: 'delta', lowHz: 2, highHz: 4 },
  { key: 'theta', lowHz: 4, highHz: 7 },
  { key: 'alpha', lowHz: 8, highHz: 12 },
  { key: 'sigma', lowHz: 12, highHz: 15 },
  { key: 'beta', lowHz: 15, highHz: 30 },
  { key: 'gamma', lowHz: 30, highHz: 50 },
] as const;

/** Spread and density are shares from 0 to 1. Powers are on the scale of the threshold. */
export type BurstFeatures = Record<
  'heightHz' | 'lengthSeconds' | 'spread' | 'density' | 'peakHz' | (typeof POWER_BANDS)[number]['key'],
  number
>;

export interface MeasuredBurst extends EegEvent {
  features: BurstFeatures;
  /** Of the points above the threshold. Chapter 4 uses it in place of the six band powers. */
  meanPower: number;
}

export type FeatureKey = keyof BurstFeatures | 'meanPower';

export const FEATURES: Record<FeatureKey, { title: string; letter: string; unit: string }> = {
  heightHz: { title: 'Height', letter: 'H', unit: 'Hz' },
  lengthSeconds: { title: 'Length', letter: 'L', unit: 's' },
  spread: { title: 'Spread', letter: 'S', unit: '' },
  density: { title: 'Density', letter: 'D', unit: '' },
  peakHz: { title: 'Peak frequency', letter: 'F', unit: 'Hz' },
  delta: { title: 'Delta power', letter: 'δ', unit: '' },
  theta: { title: 'Theta power', letter: 'θ', unit: '' },
  alpha: { title: 'Alpha power', letter: 'α', unit: '' },
  sigma: { title: 'Sigma power', letter: 'σ', unit: '' },
  beta: { title: 'Beta power', letter: 'β', unit: '' },
  gamma: { title: 'Gamma power', letter: 'γ', unit: '' },
  meanPower: { title: 'Mean power', letter: 'P', unit: '' },
};

const SHAPE = ['heightHz', 'lengthSeconds', 'spread', 'density', 'peakHz'] as const;

/** The features that chapters 5 and 4 cluster on. */
export const FEATURE_SETS = {
  eleven: [...SHAPE, ...POWER_BANDS.map(({ key }) => key)],
  six: [...SHAPE, 'meanPower'],
} satisfies Record<string, FeatureKey[]>;

export function featureOf(burst: MeasuredBurst, key: FeatureKey): number {
  return key === 'meanPower' ? burst.meanPower : burst.features[key];
}
