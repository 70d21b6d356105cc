// Output j is the dot product of `taps` with the input from sample j × `step`: a decimating filter, or with a
// step of 1 a cross-correlation. Four outputs share each load of the taps. Counts are rounded up to fours.
export function slidingDots(
  input: usize,
  output: usize,
  count: i32,
  taps: usize,
  tapCount: i32,
  step: i32,
): void {
  const stride = (<usize>step) << 2;
  const end = taps + ((<usize>tapCount) << 2);
  for (let j = 0; j < count; j += 4, input += 4 * stride, output += 16) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = taps, at = input; tap < end; tap += 16, at += 16) {
      const weights = v128.load(tap);
      a = f32x4.add(a, f32x4.mul(weights, v128.load(at)));
      b = f32x4.add(b, f32x4.mul(weights, v128.load(at + stride)));
      c = f32x4.add(c, f32x4.mul(weights, v128.load(at + 2 * stride)));
      d = f32x4.add(d, f32x4.mul(weights, v128.load(at + 3 * stride)));
    }
    v128.store(output, pairSums(pairSums(a, b), pairSums(c, d)));
  }
}

function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}
