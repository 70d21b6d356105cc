// target += weight × source. The count is rounded up to 16, so rows need slack at their ends.
export function addScaled(target: usize, source: usize, weight: f32, count: i32): void {
  const weights = f32x4.splat(weight);
  for (const end = target + ((<usize>count) << 2); target < end; target += 64, source += 64) {
    v128.store(target, f32x4.add(v128.load(target), f32x4.mul(weights, v128.load(source))));
    v128.store(target, f32x4.add(v128.load(target, 16), f32x4.mul(weights, v128.load(source, 16))), 16);
    v128.store(target, f32x4.add(v128.load(target, 32), f32x4.mul(weights, v128.load(source, 32))), 32);
    v128.store(target, f32x4.add(v128.load(target, 48), f32x4.mul(weights, v128.load(source, 48))), 48);
  }
}

// Writes the sum of the squares of `count` samples, a multiple of 8, and then the largest square, as f32.
// A NaN shows in the sum alone.
export function squares(samples: usize, count: i32, to: usize): void {
  let even = f32x4.splat(0);
  let odd = even;
  let most = even;
  for (const end = samples + ((<usize>count) << 2); samples < end; samples += 32) {
    const a = f32x4.mul(v128.load(samples), v128.load(samples));
    const b = f32x4.mul(v128.load(samples, 16), v128.load(samples, 16));
    even = f32x4.add(even, a);
    odd = f32x4.add(odd, b);
    most = f32x4.pmax(most, f32x4.pmax(f32x4.pmax(f32x4.splat(0), a), b));
  }
  v128.store(to, f32x4.add(even, odd));
  store<f32>(to, load<f32>(to) + load<f32>(to, 4) + load<f32>(to, 8) + load<f32>(to, 12));
  v128.store(to, most, 4);
  store<f32>(to, max(max(load<f32>(to, 4), load<f32>(to, 8)), max(load<f32>(to, 12), load<f32>(to, 16))), 4);
}

// Writes three frames: each lane's sum, least and greatest of `count` samples, a multiple of 4. A NaN shows in
// the sum alone.
export function extent(samples: usize, count: i32, to: usize): void {
  let total = f32x4.splat(0);
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  for (const end = samples + ((<usize>count) << 2); samples < end; samples += 16) {
    const four = v128.load(samples);
    total = f32x4.add(total, four);
    low = f32x4.pmin(low, four);
    high = f32x4.pmax(high, four);
  }
  v128.store(to, total);
  v128.store(to, low, 16);
  v128.store(to, high, 32);
}
