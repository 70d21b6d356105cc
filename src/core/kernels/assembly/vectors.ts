// Arithmetic on rows of f32. Counts are rounded up to whole vectors, so rows need slack at their ends.

// target += weight × source
export function addScaled(target: usize, source: usize, weight: f32, count: i32): void {
  const weights = f32x4.splat(weight);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(weights, v128.load(source + at))));
  }
}

// Output j is the dot product of the input from floor(position) with the row of `bank` nearest to the fraction
// of position, which is `first` + j × `step`. The bank has `phases` + 1 rows of `taps` (a multiple of 8).
export function polyphase(
  input: usize,
  output: usize,
  count: i32,
  bank: usize,
  taps: i32,
  phases: i32,
  first: f64,
  step: f64,
): void {
  const rowBytes = (<usize>taps) << 2;
  for (let j = 0; j < count; j++) {
    const position = first + step * <f64>j;
    const whole = <i32>position;
    const row = bank + rowBytes * <usize>(<i32>((position - <f64>whole) * <f64>phases + 0.5));
    const from = input + ((<usize>whole) << 2);
    let even = f32x4.splat(0);
    let odd = f32x4.splat(0);
    for (let at: usize = 0; at < rowBytes; at += 32) {
      even = f32x4.add(even, f32x4.mul(v128.load(from + at), v128.load(row + at)));
      odd = f32x4.add(odd, f32x4.mul(v128.load(from + at, 16), v128.load(row + at, 16)));
    }
    const four = f32x4.add(even, odd);
    const two = f32x4.add(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
    store<f32>(output + ((<usize>j) << 2), f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1));
  }
}
