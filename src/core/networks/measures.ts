/** The five ways of measuring a link in Hu 2023, section 2.2.3. */

export const METHODS = ['cc', 'wpli'] as const;
export const BANDS = ['delta', 'theta', 'alpha', 'beta'] as const;

/** Broadband cross-correlation, or the weighted phase lag index in one band. */
export const MEASURE_NAMES = ['cc', ...BANDS] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];

interface Measure {
  title: string;
  lowHz: number;
  highHz: number;
  epochSeconds: number;
}

export const MEASURES: Record<MeasureName, Measure> = {
  cc: { title: 'Cross-correlation', lowHz: 0.5, highHz: 55, epochSeconds: 1 },
  delta: { title: 'Delta wPLI', lowHz: 2, highHz: 4, epochSeconds: 2 },
  theta: { title: 'Theta wPLI', lowHz: 4.5, highHz: 7.5, epochSeconds: 2 },
  alpha: { title: 'Alpha wPLI', lowHz: 8, highHz: 12.5, epochSeconds: 2 },
  beta: { title: 'Beta wPLI', lowHz: 13, highHz: 30, epochSeconds: 2 },
};

export const MOST_LAG_SECONDS = 0.2;

export function epochLength(measure: MeasureName, rateHz: number): number {
  return Math.round(MEASURES[measure].epochSeconds * rateHz);
}
