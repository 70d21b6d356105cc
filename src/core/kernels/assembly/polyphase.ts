// Reads a signal between its samples. It has a memory of its own, in which a bank stays from one call to the next.
import { pairSums } from './signals/sliding-dots';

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
