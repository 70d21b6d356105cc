/** How often a finding occurs, in the words of SCORE (Beniczky et al. 2017). */

export function incidenceTerm(perHour: number): string {
  if (perHour < 1) return 'rare';
  if (perHour <= 12) return 'uncommon';
  if (perHour <= 60) return 'occasional';
  return perHour <= 360 ? 'frequent' : 'abundant';
}

/** For bursts, by the share of the recording that they fill. */
export function prevalenceTerm(share: number): string {
  if (share < 0.01) return 'rare';
  if (share < 0.1) return 'occasional';
  if (share < 0.5) return 'frequent';
  return share < 0.9 ? 'abundant' : 'continuous';
}

/** The terms that a reader may choose for each facet of a finding. */
export const SCORE_TERMS = {
  morphology: [
    'spike',
    'sharp wave',
    'spike-and-wave',
    'sharp-and-slow-wave',
    'polyspike',
    'polyspike-and-wave',
  ],
  band: ['delta', 'theta', 'delta and theta'],
  side: ['left', 'right', 'midline', 'bilateral', 'independent left and right', 'generalised'],
  region: [
    'frontopolar',
    'frontal',
    'anterior temporal',
    'temporal',
    'posterior temporal',
    'central',
    'parietal',
    'occipital',
  ],
  incidence: ['rare', 'uncommon', 'occasional', 'frequent', 'abundant'],
  prevalence: ['rare', 'occasional', 'frequent', 'abundant', 'continuous'],
  modulator: [
    'only in sleep',
    'increased in sleep',
    'only when awake',
    'increased by hyperventilation',
    'provoked by photic stimulation',
    'provoked by eye closure',
  ],
  symmetry: [
    'symmetrical',
    'lower on the left',
    'lower on the right',
    'slower on the left',
    'slower on the right',
  ],
  reactivity: [
    'reactive to eye opening',
    'less reactive on the left',
    'less reactive on the right',
    'not reactive to eye opening',
  ],
  manifestation: [
    'with no visible signs',
    'with motor signs',
    'with impaired awareness',
    'with retained awareness',
    'with no clinical observation',
  ],
  response: [
    'no change',
    'physiological slowing',
    'photic driving',
    'a photoparoxysmal response',
    'epileptiform discharges provoked',
    'focal slowing provoked',
  ],
} as const;

export type Facet = keyof typeof SCORE_TERMS;
/** An empty term is one that is not stated. */
export type Terms = Partial<Record<Facet, string>>;

/** Less than this gives a count, and neither a rate nor a term of incidence. */
export const SHORTEST_FOR_RATE_SECONDS = 300;

/** Null from less than a minute of EEG, which would have to be stretched to give one. */
export function minuteRate(count: number, seconds: number): number | null {
  return Math.round(seconds) >= 60 ? (60 * count) / seconds : null;
}

/** Null where a rate would mislead: from a few minutes of EEG, or from one event in under an hour. */
export function hourlyRate(count: number, seconds: number): number | null {
  const isTelling = seconds >= (count > 1 ? SHORTEST_FOR_RATE_SECONDS : 3600);
  return isTelling ? (3600 * count) / seconds : null;
}
