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
