// The root mean square and the largest size of each bin of `size` samples. The first bin is `lead` samples short.
export function binSizes(
  signal: usize,
  length: i32,
  size: i32,
  lead: i32,
  rootMeanSquares: usize,
  largest: usize,
): void {
  for (let start = -lead, out: usize = 0; start < length; start += size, out += 4) {
    const first = max(0, start);
    const end = min(length, start + size);
    let squares = f32x4.splat(0);
    let highs = squares;
    let at = first;
    for (; at + 4 <= end; at += 4) {
      const values = v128.load(signal + ((<usize>at) << 2));
      squares = f32x4.add(squares, f32x4.mul(values, values));
      highs = f32x4.pmax(highs, f32x4.abs(values));
    }
    for (; at < end; at++) {
      const value = v128.load32_zero(signal + ((<usize>at) << 2));
      squares = f32x4.add(squares, f32x4.mul(value, value));
      highs = f32x4.pmax(highs, f32x4.abs(value));
    }
    squares = f32x4.add(squares, f32x4.shuffle(squares, squares, 2, 3, 0, 1));
    highs = f32x4.pmax(highs, f32x4.shuffle(highs, highs, 2, 3, 0, 1));
    const total = f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1);
    store<f32>(rootMeanSquares + out, sqrt(total / <f32>(end - first)));
    store<f32>(largest + out, max(f32x4.extract_lane(highs, 0), f32x4.extract_lane(highs, 1)));
  }
}

// The mean square of each of `count` bins of `size` samples. Four are taken at a time, so the count is rounded up.
export function binPowers(signal: usize, count: i32, size: i32, powers: usize): void {
  const step = (<usize>size) << 2;
  const share = f32x4.splat(1 / <f32>size);
  for (let bin = 0; bin < count; bin += 4, signal += 4 * step, powers += 16) {
    let total = f32x4.splat(0);
    for (let at = signal; at < signal + step; at += 4) {
      const values = f32x4(
        load<f32>(at),
        load<f32>(at + step),
        load<f32>(at + 2 * step),
        load<f32>(at + 3 * step),
      );
      total = f32x4.relaxed_madd(values, values, total);
    }
    v128.store(powers, f32x4.mul(total, share));
  }
}

// The height from peak to peak of each of `count` bins of `size` samples, which is at least 4.
export function binHeights(signal: usize, count: i32, size: i32, heights: usize): void {
  const step = (<usize>size) << 2;
  for (let bin = 0; bin < count; bin++, signal += step, heights += 4) {
    let low = v128.load(signal + step - 16);
    let high = low;
    for (let at = signal; at < signal + step - 16; at += 16) {
      low = f32x4.pmin(low, v128.load(at));
      high = f32x4.pmax(high, v128.load(at));
    }
    low = f32x4.pmin(low, f32x4.shuffle(low, low, 2, 3, 0, 1));
    high = f32x4.pmax(high, f32x4.shuffle(high, high, 2, 3, 0, 1));
    low = f32x4.pmin(low, f32x4.shuffle(low, low, 1, 0, 3, 2));
    high = f32x4.pmax(high, f32x4.shuffle(high, high, 1, 0, 3, 2));
    v128.store32_lane(heights, f32x4.sub(high, low), 0);
  }
}
