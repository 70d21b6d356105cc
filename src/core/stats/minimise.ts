const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Where a function with one minimum between `low` and `high` has it, by golden-section search. */
export function minimiseBetween(
  cost: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
): number {
  let inner = low + GOLDEN * (high - low);
  let innerCost = cost(inner);
  // `inner` is always the best point so far, and lies nearer to `near` than to `far`.
  let [near, far] = [high, low];
  while (Math.abs(far - near) > tolerance) {
    const probe = far + GOLDEN * (inner - far);
    const probeCost = cost(probe);
    if (probeCost < innerCost) [near, inner, innerCost] = [inner, probe, probeCost];
    else [near, far] = [probe, near];
    if (Math.abs(inner - near) > Math.abs(inner - far)) [near, far] = [far, near];
  }
  return inner;
}
