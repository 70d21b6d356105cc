/** The largest absolute difference; NaN when the lengths differ or either side holds a NaN. */
export function largestDifference(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  let largest = actual.length === expected.length ? 0 : NaN;
  for (let i = 0; i < actual.length; i++) largest = Math.max(largest, Math.abs(actual[i] - expected[i]));
  return largest;
}
