/** Blink counting after BLINKER (Kleifges 2017), as Varatharajah 2021 used it. */
import {
  argMax,
  correlation,
  MAD_TO_SD,
  mean,
  medianAbsoluteDeviation,
  standardDeviation,
} from '../stats/descriptive.ts';
import { RATE_HZ } from './signals.ts';

export interface Blink {
  /** Of the peak, in samples. */
  peak: number;
  /** Both strokes are straight, and it stands clear of the background. */
  strict: boolean;
}

const THRESHOLD_SD = 1.5;
const SHORTEST_SECONDS = 0.05;
const LEAST_STRAIGHTNESS = 0.9;
/** Beyond the paper: where nobody blinks, ordinary waves pass both of its tests. */
const LEAST_ROBUST_SD = 4;

/** `frontal` is about a minute of the frontal poles, in which a blink is positive. */
export function findBlinks(frontal: Float32Array): Blink[] {
  const threshold = mean(frontal) + THRESHOLD_SD * standardDeviation(frontal);
  const clear = LEAST_ROBUST_SD * MAD_TO_SD * medianAbsoluteDeviation(frontal);
  const blinks: Blink[] = [];
  for (let end = 0; end < frontal.length; end++) {
    const start = end;
    while (end < frontal.length && frontal[end] > threshold) end++;
    if (end - start <= SHORTEST_SECONDS * RATE_HZ) continue;
    const peak = start + argMax(frontal.subarray(start, end));
    const straight = [-1, 1].every(
      (direction) => straightness(frontal, peak, direction) > LEAST_STRAIGHTNESS,
    );
    blinks.push({ peak, strict: straight && frontal[peak] > clear });
  }
  return blinks;
}

/** R² of a line through the middle 80% of the stroke from the peak down to zero. */
function straightness(frontal: Float32Array, peak: number, direction: number): number {
  const stroke: number[] = [];
  for (let at = peak; frontal[at] > 0.1 * frontal[peak]; at += direction) {
    if (frontal[at] < 0.9 * frontal[peak]) stroke.push(frontal[at]);
  }
  return stroke.length < 3 ? 0 : correlation(stroke, [...stroke.keys()]) ** 2;
}
