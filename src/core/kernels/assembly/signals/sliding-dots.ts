// Output j is the dot product of `taps` with the input from sample j × `step`: a decimating filter, or with a
// step of 1 a cross-correlation. Eight outputs, or the last four, share each load of the taps.
// Counts are rounded up to fours.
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
  let j = 0;
  // A sum must wait for its last step, so it takes eight of them to keep the processor busy.
  for (; j + 4 < count; j += 8, input += 8 * stride, output += 32) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let tap = taps, at = input, far = input + 4 * stride; tap < end; tap += 16, at += 16, far += 16) {
      const weights = v128.load(tap);
      a = f32x4.relaxed_madd(weights, v128.load(at), a);
      b = f32x4.relaxed_madd(weights, v128.load(at + stride), b);
      c = f32x4.relaxed_madd(weights, v128.load(at + 2 * stride), c);
      d = f32x4.relaxed_madd(weights, v128.load(at + 3 * stride), d);
      e = f32x4.relaxed_madd(weights, v128.load(far), e);
      f = f32x4.relaxed_madd(weights, v128.load(far + stride), f);
      g = f32x4.relaxed_madd(weights, v128.load(far + 2 * stride), g);
      h = f32x4.relaxed_madd(weights, v128.load(far + 3 * stride), h);
    }
    v128.store(output, pairSums(pairSums(a, b), pairSums(c, d)));
    v128.store(output, pairSums(pairSums(e, f), pairSums(g, h)), 16);
  }
  if (j < count) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = taps, at = input; tap < end; tap += 16, at += 16) {
      const weights = v128.load(tap);
      a = f32x4.relaxed_madd(weights, v128.load(at), a);
      b = f32x4.relaxed_madd(weights, v128.load(at + stride), b);
      c = f32x4.relaxed_madd(weights, v128.load(at + 2 * stride), c);
      d = f32x4.relaxed_madd(weights, v128.load(at + 3 * stride), d);
    }
    v128.store(output, pairSums(pairSums(a, b), pairSums(c, d)));
  }
}

export function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}
