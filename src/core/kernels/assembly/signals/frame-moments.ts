// The mean and the powers of short frames, four samples at a time.

function total(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

// `edges` holds `count` + 1 sample numbers. For each frame it writes the mean of `signal`, its variance, and the
// mean square of `fast`. The last vector of a frame may reach past it, and is masked.
export function moments(
  signal: usize,
  fast: usize,
  edges: usize,
  count: i32,
  means: usize,
  variances: usize,
  powers: usize,
): void {
  for (let frame: usize = 0; frame < <usize>count; frame++) {
    const start = load<i32>(edges + 4 * frame);
    const end = load<i32>(edges + 4 * frame, 4);
    let sums = f32x4.splat(0);
    let squares = sums;
    let fastSquares = sums;
    for (let i = start; i < end; i += 4) {
      const inside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - i));
      const value = v128.and(inside, v128.load(signal + 4 * <usize>i));
      const fastValue = v128.and(inside, v128.load(fast + 4 * <usize>i));
      sums = f32x4.add(sums, value);
      squares = f32x4.add(squares, f32x4.mul(value, value));
      fastSquares = f32x4.add(fastSquares, f32x4.mul(fastValue, fastValue));
    }
    const share: f32 = 1 / <f32>(end - start);
    const mean = total(sums) * share;
    store<f32>(means + 4 * frame, mean);
    store<f32>(variances + 4 * frame, max<f32>(0, total(squares) * share - mean * mean));
    store<f32>(powers + 4 * frame, total(fastSquares) * share);
  }
}
