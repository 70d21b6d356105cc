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

// Output j is the dot product of the input from floor(position) with the row of `bank` nearest to the fraction
// of position, which is `first` + j × `step`. The bank has `phases` + 1 rows of `taps` (a multiple of 8).
// Up to three outputs past `count` are written.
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
  // Four outputs at a time keep the processor busy. The last is repeated, so that nothing is read past the input.
  for (let j = 0; j < count; j += 4, output += 16) {
    const at = i32x4.min_s(i32x4.add(i32x4.splat(j), i32x4(0, 1, 2, 3)), i32x4.splat(count - 1));
    const low = positions(at, first, step);
    const high = positions(i64x2.shuffle(at, at, 1, 1), first, step);
    const samples = i32x4.shl(joined(low, high), 2);
    const rows = i32x4.mul(joined(phase(low, phases), phase(high, phases)), i32x4.splat(<i32>rowBytes));
    const fromA = input + i32x4.extract_lane(samples, 0);
    const fromB = input + i32x4.extract_lane(samples, 1);
    const fromC = input + i32x4.extract_lane(samples, 2);
    const fromD = input + i32x4.extract_lane(samples, 3);
    const rowA = bank + i32x4.extract_lane(rows, 0);
    const rowB = bank + i32x4.extract_lane(rows, 1);
    const rowC = bank + i32x4.extract_lane(rows, 2);
    const rowD = bank + i32x4.extract_lane(rows, 3);
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap: usize = 0; tap < rowBytes; tap += 32) {
      a = f32x4.add(a, eightProducts(fromA + tap, rowA + tap));
      b = f32x4.add(b, eightProducts(fromB + tap, rowB + tap));
      c = f32x4.add(c, eightProducts(fromC + tap, rowC + tap));
      d = f32x4.add(d, eightProducts(fromD + tap, rowD + tap));
    }
    v128.store(output, pairSums(pairSums(a, b), pairSums(c, d)));
  }
}

function positions(outputs: v128, first: f64, step: f64): v128 {
  return f64x2.add(f64x2.splat(first), f64x2.mul(f64x2.splat(step), f64x2.convert_low_i32x4_s(outputs)));
}

function phase(at: v128, phases: i32): v128 {
  return f64x2.add(f64x2.mul(f64x2.sub(at, f64x2.floor(at)), f64x2.splat(<f64>phases)), f64x2.splat(0.5));
}

// The whole parts of two pairs of f64.
function joined(low: v128, high: v128): v128 {
  return i64x2.shuffle(i32x4.trunc_sat_f64x2_s_zero(low), i32x4.trunc_sat_f64x2_s_zero(high), 0, 2);
}

function eightProducts(a: usize, b: usize): v128 {
  return f32x4.relaxed_madd(v128.load(a), v128.load(b), f32x4.mul(v128.load(a, 16), v128.load(b, 16)));
}

export function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}
