/**
 * Upper tails and their inverses. Each tail is worked out directly, never as 1 − CDF, so that the very small
 * probabilities of corrected tests keep their digits.
 */

const TINY = 1e-300;
const PRECISION = 1e-15;
const MOST_TERMS = 5000;
/** Stirling's series is exact to double precision from here up. */
const STIRLING_FROM = 15;
const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** The natural logarithm of Γ(x), for x > 0. */
export function logGamma(x: number): number {
  let z = x;
  let shifted = 1;
  while (z < STIRLING_FROM) shifted *= z++;
  const w = 1 / (z * z);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / z;
  return (z - 0.5) * Math.log(z) - z + LOG_ROOT_TWO_PI + series - Math.log(shifted);
}

/** P(Z > z) for a standard normal Z. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  if (!Number.isFinite(z)) return z > 0 ? 0 : NaN;
  if (z > 3) return normalDensity(z) / continuedFraction(z, (n) => [n, z]);
  let total = z;
  for (let n = 3, term = z; term > PRECISION * total; n += 2) {
    term *= (z * z) / n;
    total += term;
  }
  return 0.5 - normalDensity(z) * total;
}

/** P(T > t) for Student's t. */
export function tTail(t: number, df: number): number {
  const half = fTail(t * t, 1, df) / 2;
  return t < 0 ? 1 - half : half;
}

/** P(F > f). */
export function fTail(f: number, effectDf: number, errorDf: number): number {
  if (f <= 0) return 1;
  return incompleteBeta(errorDf / (errorDf + effectDf * f), errorDf / 2, effectDf / 2);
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

/** The regularised incomplete beta function (DLMF 8.17.22). */
function incompleteBeta(x: number, a: number, b: number): number {
  if (!(x > 0)) return x === 0 ? 0 : NaN;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  const logFront = logGamma(a + b) - logGamma(a) - logGamma(b) + a * Math.log(x) + b * Math.log1p(-x);
  const fraction = continuedFraction(1, (n) => {
    const m = Math.floor(n / 2);
    const top = n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    return [(top * x) / ((a + n - 1) * (a + n)), 1];
  });
  return Math.exp(logFront) / (a * fraction);
}

/** first + a₁ ÷ (b₁ + a₂ ÷ (b₂ + …)), by Lentz's method. */
function continuedFraction(first: number, term: (n: number) => [a: number, b: number]): number {
  let [value, upper, lower] = [first, first, 0];
  for (let n = 1; n < MOST_TERMS; n++) {
    const [a, b] = term(n);
    lower = 1 / (b + a * lower || TINY);
    upper = b + a / upper || TINY;
    value *= upper * lower;
    if (Math.abs(upper * lower - 1) < PRECISION) break;
  }
  return value;
}

function integrate(from: number, to: number, steps: number, integrand: (x: number) => number): number {
  const step = (to - from) / steps;
  let total = 0;
  for (let i = 0; i <= steps; i++) total += integrand(from + i * step);
  return total * step;
}
