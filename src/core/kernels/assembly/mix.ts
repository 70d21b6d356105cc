// target += weight × source. The count is rounded up to whole vectors, so rows need slack at their ends.
export function addScaled(target: usize, source: usize, weight: f32, count: i32): void {
  const weights = f32x4.splat(weight);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(weights, v128.load(source + at))));
  }
}
