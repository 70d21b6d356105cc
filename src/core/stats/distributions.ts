/**
 * Upper tails and their inverses. Each tail is worked out directly, never as 1 − CDF, so that the very small
 * probabilities of corrected tests keep their digits.
 */
import betainc from '@stdlib/math-base-special-betainc';
import erfc from '@stdlib/math-base-special-erfc';
import gammaln from '@stdlib/math-base-special-gammaln';

const PRECISION = 1e-15;
const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** The natural logarithm of Γ(x), for x > 0. */
export const logGamma: (x: number) => number = gammaln;

/** P(Z > z) for a standard normal Z. */
export function normalTail(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

/** P(T > t) for Student's t. */
export function tTail(t: number, df: number): number {
  const half = fTail(t * t, 1, df) / 2;
  return t < 0 ? 1 - half : half;
}

/** P(F > f). */
export function fTail(f: number, effectDf: number, errorDf: number): number {
  if (f <= 0) return 1;
  return betainc(errorDf / (errorDf + effectDf * f), errorDf / 2, effectDf / 2);
}

/** The z whose upper tail is `p`: 0.025 gives 1.96. */
export function normalCritical(p: number): number {
  return p > 0.5 ? -normalCritical(1 - p) : invertTail(normalTail, p);
}

/** The t whose upper tail is `p`. */
export function tCritical(p: number, df: number): number {
  return p > 0.5 ? -tCritical(1 - p, df) : invertTail((t) => tTail(t, df), p);
}

/** The F whose upper tail is `p`. */
export function fCritical(p: number, effectDf: number, errorDf: number): number {
  return invertTail((f) => fTail(f, effectDf, errorDf), p);
}

/** P(Q > q) for the range of `means` normal values over a standard deviation with `df` degrees of freedom. */
export function studentisedRangeTail(q: number, means: number, df: number): number {
  if (!Number.isFinite(q)) return q > 0 ? 0 : NaN;
  // Both integrands are smooth and vanish at their ends, where the trapezium rule converges very fast.
  const rangeTail = (width: number): number =>
    integrate(-8, 8 + width / 2, 80, (top) => {
      const below = normalTail(-top);
      const within = below - normalTail(width - top);
      return means * normalDensity(top) * (below ** (means - 1) - within ** (means - 1));
    });
  const logScale = Math.LN2 + (df / 2) * Math.log(df / 2) - logGamma(df / 2);
  const reach = 6 / Math.sqrt(df);
  const tail = integrate(-reach - 24 / df, reach, 200, (logSd) => {
    const density = Math.exp(logScale + df * (logSd - Math.exp(2 * logSd) / 2));
    return density < PRECISION ? 0 : density * rangeTail(q * Math.exp(logSd));
  });
  return Math.min(1, tail);
}

/** Where a tail that falls from x = 0 onward reaches `p`, by bisection. */
function invertTail(tail: (x: number) => number, p: number): number {
  if (!(p > 0)) return p === 0 ? Infinity : NaN;
  let [low, high] = [0, 1];
  while (tail(high) > p) [low, high] = [high, 2 * high];
  while (high - low > 1e-12 * (1e-3 + high)) {
    const middle = (low + high) / 2;
    if (tail(middle) > p) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z - LOG_ROOT_TWO_PI);
}

function integrate(from: number, to: number, steps: number, integrand: (x: number) => number): number {
  const step = (to - from) / steps;
  let total = 0;
  for (let i = 0; i <= steps; i++) total += integrand(from + i * step);
  return total * step;
}
