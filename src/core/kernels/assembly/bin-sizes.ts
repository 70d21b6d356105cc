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
