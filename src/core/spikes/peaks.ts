/** Two waves closer than this are one discharge: a spike and its after-swing, or a polyspike. */
export const REFRACTORY_SECONDS = 0.2;

export interface Peak {
  onset: number;
  score: number;
}

/** Samples above `floor` that nothing within `reach` samples exceeds. */
export function summits(values: Float32Array, floor: number, reach: number): number[] {
  const found: number[] = [];
  for (let at = 1; at < values.length - 1; at++) {
    const height = values[at];
    if (height <= floor || height <= values[at - 1] || height < values[at + 1]) continue;
    const end = Math.min(values.length, at + reach + 1);
    let other = at + 1;
    while (other < end && values[other] <= height) other++;
    if (other < end) {
      // That sample also exceeds all on the way to it.
      at = other - 1;
      continue;
    }
    const start = Math.max(0, at - reach);
    for (other = at - 1; other >= start && values[other] <= height;) other--;
    if (other < start) found.push(at);
  }
  return found;
}

/** Of peaks in time order, those with no larger one of either sign within the refractory time. */
export function strongest<P extends Peak>(peaks: readonly P[]): P[] {
  const beaten = (index: number, step: 1 | -1): boolean => {
    const { onset, score } = peaks[index];
    for (let i = index + step; peaks[i] && Math.abs(peaks[i].onset - onset) < REFRACTORY_SECONDS; i += step) {
      const lead = Math.abs(peaks[i].score) - Math.abs(score);
      if (lead > 0 || (lead === 0 && step < 0)) return true;
    }
    return false;
  };
  return peaks.filter((_, index) => !beaten(index, -1) && !beaten(index, 1));
}
